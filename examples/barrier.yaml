title: An electron meets the corner of a barrier
description: >-
  In grid units. Most of the packet passes into the barrier, and the rest is thrown to the sides. From Moxley and
  Dai, "A G-FDTD method for solving the multi-dimensional time-dependent Schrödinger equation".
equation: i*u_t + lap(u) - height*inside*u = 0
parameters: { height: 0.262713, inside: step(x - 100.5)*step(y - 100.5) }
domain:
  x: { range: [0.5, 200.5], points: 400, boundary: dirichlet }
  y: { range: [0.5, 200.5], points: 400, boundary: dirichlet }
initial: exp(-((x - 50)^2 + (y - 50)^2)/200 + 0.2i*pi*(x + y - 100))
time: { end: 70, step: 0.125 }
method: { name: gfdtd, order: 4 }
diagnostics: { passed: inside*|u|^2 }
