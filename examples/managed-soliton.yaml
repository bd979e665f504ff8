title: A soliton under changing dispersion
description: >-
  The coefficients swing through zero, and the soliton widens and narrows with them. The step is chosen for a
  tolerance. From Kosti, Colreavy-Donnelly, Caraffini and Anastassi, "Efficient computation of the nonlinear
  Schrödinger equation with time-dependent coefficients".
equation: i*u_t + cos(t)/2*u_xx + cos(t)/s*|u|^2*u = 0
parameters: { s: sin(t) + 3, U: sech(x/s)*exp(i*(x^2 - 1)/(2*s))/sqrt(s) }
domain:
  x: { range: [-50, 50], points: 1024 }
initial: U
exact: U
time: { end: 2*pi, step: 0.001, tolerance: 1e-6 }
method: { name: runge-kutta, operator: 20 }
output: { frames: 100 }
