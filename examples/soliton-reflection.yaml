title: A bright soliton reflects from a wall
description: >-
  The soliton strikes the left wall at t = 1.25 and comes back whole, to x = 2.3465 at t = 3.
  From Katsaounis and Mitsotakis, "On the reflection of solitons of the nonlinear Schrödinger equation".
equation: i*u_t + lap(u) + 2*|u|^2*u = 0
domain:
  x: { range: [-5, 5], points: 512, boundary: neumann }
  # A ripple across y would grow like exp(5t). The transforms keep this data exactly uniform in y.
  y: { range: [-1, 1], points: 32, boundary: neumann }
initial: 2*sech(2*x)*exp(-2i*x)
time: { end: 3, step: 0.001 }
method: strang
output: { frames: 24, samples: 120 }
