title: Two solitons, bound together
description: >-
  The pulse narrows and widens with period π/4. Relaxation holds its mass to rounding. From Biswas and Ketcheson,
  "Accurate solution of the nonlinear Schrödinger equation via conservative multiple-relaxation ImEx methods".
equation: i*u_t + u_xx + 8*|u|^2*u = 0
domain:
  x: { range: [-35, 35], points: 1120 }
initial: sech(x)
exact: 2*exp(i*t)*(cosh(3*x) + 3*cosh(x)*exp(8i*t))/(cosh(4*x) + 4*cosh(2*x) + 3*cos(8*t))
time: { end: 5, step: 0.005 }
method: { name: imex4, relaxation: mass }
output: { frames: 100 }
