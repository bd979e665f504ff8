title: A dark soliton strikes a diagonal wall
description: >-
  The trough comes back tilted, with ripples on both sides, and survives. From Katsaounis and Mitsotakis,
  "On the reflection of solitons of the nonlinear Schrödinger equation".
equation: i*u_t + lap(u) - 2*|u|^2*u = 0
domain:
  x: { range: [-8, 8], points: 256 }
  y: { range: [-1, 1], points: 32 }
  polygon: { vertices: [[-8, -1], [-7, 1], [8, 1], [8, -1]], boundary: neumann }
initial: (1 + i*tanh(x/sqrt(2)))/sqrt(2)
time: { end: 15, step: 0.025 }
method: relaxation
output: { frames: 30, samples: 150 }
