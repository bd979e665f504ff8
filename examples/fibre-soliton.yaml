title: A femtosecond soliton in a fibre
description: >-
  Third-order dispersion and self-steepening balance. Set the Raman slope TR above zero, and the pulse slows. From
  Zheng, "Split-step Fourier method for generalized nonlinear Schrödinger equation".
variables: { time: z, space: [T] }
equation: A_z + alpha/2*A + i*beta2/2*A_TT - beta3/6*A_TTT = i*gamma*(|A|^2*A + 2i*s*dT(|A|^2*A) - TR*A*dT(|A|^2))
parameters: { alpha: 0, beta2: 0.02, beta3: 0.0012, gamma: -0.02, s: 0.01, TR: 0 }
domain:
  T: { range: [-4*pi, 4*pi], points: 512 }
initial: sech(T)
time: { end: 200, step: 0.25 }
output: { frames: 100 }
