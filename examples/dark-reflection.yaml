title: A dark soliton reflects from both walls
description: >-
  A dip in a uniform background bounces twice and keeps its depth; at t = 15 it lies at x = -2.195.
  From Katsaounis and Mitsotakis, "On the reflection of solitons of the nonlinear Schrödinger equation".
equation: i*u_t + lap(u) - 2*|u|^2*u = 0
domain:
  x: { range: [-5, 5], points: 128, boundary: neumann }
  y: { range: [-1, 1], points: 32, boundary: neumann }
initial: (1 + i*tanh(x/sqrt(2)))/sqrt(2)
# On a background, split-step is stable while step·kmax² < π.
time: { end: 15, step: 0.00125 }
method: strang
output: { frames: 30, samples: 150 }
