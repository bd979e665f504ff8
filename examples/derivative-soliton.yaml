title: A solitary wave of the derivative NLS
description: >-
  Two of the terms hold derivatives, so a Runge-Kutta step takes them. The wave keeps its shape. From Muslu and
  Erbay, "Higher-order split-step Fourier schemes for the generalized nonlinear Schrödinger equation".
equation: i*u_t + u_xx + q1*|u|^2*u + q2*|u|^4*u + i*q3*dx(|u|^2)*u + i*q4*|u|^2*u_x = 0
parameters:
  { q1: 0.5, q2: -1.75, q3: -1, q4: -2, s: x - 2*t - 15, wave: sqrt(4/(4 + 3*sinh(s)^2))*exp(i*(2*atanh(tanh(s)/2) + x - 15)) }
domain:
  x: { range: [-20, 60], points: 512 }
initial: wave
exact: wave
time: { end: 3, step: 0.01 }
method: yoshida4
output: { frames: 100 }
