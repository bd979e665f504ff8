title: A rogue wave from nowhere
description: >-
  Peregrine's solution rises from a calm background to three times its height at t = 0, and vanishes again.
equation: i*u_t + u_xx/2 + |u|^2*u = 0
parameters: { wave: (1 - 4*(1 + 2i*t)/(1 + 4*x^2 + 4*t^2))*exp(i*t) }
domain:
  x: { range: [-100, 100], points: 2048 }
initial: wave
exact: wave
time: { start: -3, end: 3, step: 0.002 }
output: { frames: 100 }
