title: A moving soliton
description: >-
  The exact solution is given, so the summary reports the error. Halve the step, and it falls four times.
equation: i*u_t + u_xx + 2*|u|^2*u = 0
parameters:
  k: 1
  soliton: sech(x + 5 - 2*k*t)*exp(i*(k*x + (1 - k^2)*t))
domain:
  x: { range: [-20, 20], points: 512 }
initial: soliton
exact: soliton
time: { end: 5, step: 0.001 }
method: strang
output: { frames: 100, samples: 200 }
