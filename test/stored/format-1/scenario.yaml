format: 1
equation: i*u_t + u_xx + (2*|u|^2 + V)*u = 0
parameters:
  V:
    file: run-inputs/1-parameters.V.npz
domain:
  x:
    range:
      - -8
      - 8
    points: 64
initial: exp(-x^2/2)
time:
  end: 0.1
  step: 0.01
method: relaxation
output:
  frames: 2
  samples: 2
