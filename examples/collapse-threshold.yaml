title: A Gaussian beam near the threshold of collapse
description: >-
  Above A = 2.754 the beam collapses, and below it spreads. Close to that it lingers, so the run is long, and the
  walls absorb what it sheds. Find the threshold with "townes sweep collapse-threshold --vary parameters.A=2.6:3 --bisect".
equation: i*u_t + lap(u) + |u|^2*u = 0
parameters: { A: 2.76 }
domain:
  x: { range: [-8, 8], points: 192, boundary: absorbing }
  y: { range: [-8, 8], points: 192, boundary: absorbing }
initial: A*exp(-r^2)
time: { end: 10, step: '0.03/max(peak, 2)^2' }
method: strang
stop: { growth: 3 }
