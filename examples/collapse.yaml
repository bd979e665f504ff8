title: Collapse of a Gaussian beam
description: >-
  The beam holds twice the critical mass and blows up at t = 0.14544. The run stops at five times the
  first peak, while the grid still resolves it. From Bruneau, Di Menza and Lehner, "Numerical
  resolution of some nonlinear Schrödinger-like equations in plasmas".
equation: i*u_t + lap(u) + |u|^2*u = 0
parameters: { A: 4 }
domain:
  x: { range: [-4, 4], points: 256 }
  y: { range: [-4, 4], points: 256 }
initial: A*exp(-r^2)
time: { end: 0.2, step: 0.02/peak^2 }
method: strang
stop: { growth: 5 }
