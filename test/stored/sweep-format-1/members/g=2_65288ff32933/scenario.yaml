format: 1
equation: i*u_t + u_xx = i*g*u
parameters:
  g: 2
domain:
  x:
    range:
      - 0
      - 8
    points: 8
initial:
  file: run-inputs/1-initial.npz
time:
  end: 0.1
  step: 0.05
output:
  frames: 1
  samples: 1
