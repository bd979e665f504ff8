title: Filaments of a relativistic laser beam
description: >-
  A slightly uneven beam breaks into rings and filaments. This is the paper's grid, which does not resolve them,
  and the verdict says so. From Bruneau, Di Menza and Lehner, "Numerical resolution of some nonlinear
  Schrödinger-like equations in plasmas".
equation: i*u_t + lap(u) + (kp2*(1 - 1/gamma) - lap(gamma)/gamma)*u = 0
parameters:
  kp2: 522
  d: 0.25
  gamma: sqrt(1 + d*|u|^2)
  theta: atan2(y, x)
domain:
  x: { range: [-2, 2], points: 40, boundary: dirichlet }
  y: { range: [-2, 2], points: 40, boundary: dirichlet }
initial: (1 + 0.01*r^2*(cos(theta) + cos(2*theta) + cos(3*theta) + cos(4*theta)))*exp(-r^6)
time: { end: 0.054, step: 5.4e-4 }
method: crank-nicolson
