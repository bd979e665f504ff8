title: A collapse followed to 100,000 times its height
description: >-
  The box halves round the peak whenever the grid begins to strain. The beam blows up at t = 0.145443.
  From Bruneau, Di Menza and Lehner, "Numerical resolution of some nonlinear Schrödinger-like equations in plasmas".
equation: i*u_t + lap(u) + |u|^2*u = 0
parameters: { A: 4 }
domain:
  x: { range: [-5, 5], points: 256 }
  y: { range: [-5, 5], points: 256 }
initial: A*exp(-r^2)
time: { end: 0.2, step: 0.04/peak^2 }
method: strang
zoom: true
stop: { growth: 1.1e5 }
