title: Saturation arrests a collapse
description: >-
  A small quintic term stops the blow-up. The peak turns back at 8.113, at t = 0.2387, and then
  oscillates. From Bruneau, Di Menza and Lehner, "Numerical resolution of some nonlinear
  Schrödinger-like equations in plasmas".
equation: i*u_t + lap(u) + (|u|^2 - b*|u|^4)*u = 0
parameters: { A: 4, b: 0.01 }
domain:
  x: { range: [-6, 6], points: 256 }
  y: { range: [-6, 6], points: 256 }
initial: A*exp(-r^2)
time: { end: 0.5, step: 0.0005 }
method: strang
output: { frames: 20, samples: 100 }
