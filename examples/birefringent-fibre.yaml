title: A 12 fs pulse in a birefringent fibre
description: >-
  The two polarisations walk apart, spread, and shift to the red. The units are fs, mm and W. Beyond about 0.5 mm
  the model itself breaks down. From Sakhabutdinov, Anfinogentov, Morozov, Burdin, Bourdine, Gabdulkhakov and
  Kuznetsov, "Original solution of coupled nonlinear Schrödinger equations for simulation of ultrashort optical
  pulse propagation in a birefringent fiber".
variables: { time: z, space: [T] }
equation:
  - A_z = -alpha/2*A - walk*A_T - i*beta2A/2*A_TT + beta3/6*A_TTT + i*gamma*(|A|^2 + 2/3*|B|^2)*A - gamma*s*dT(RA*A) - i*gamma*TR*dT(RA)*A
  - B_z = -alpha/2*B + walk*B_T - i*beta2B/2*B_TT + beta3/6*B_TTT + i*gamma*(|B|^2 + 2/3*|A|^2)*B - gamma*s*dT(RB*B) - i*gamma*TR*dT(RB)*B
parameters:
  alpha: 4.60517e-8
  walk: 2
  beta2A: 36
  beta2B: 32.5
  beta3: 27.5
  gamma: 3.6e-5
  TR: 4
  s: 1/2.3612
  RA: '|A|^2 + |B|^2/3'
  RB: '|B|^2 + |A|^2/3'
  pulse: sqrt(87500)*exp(-(1 + 0.4579i)*T^2/(2*7.20673^2))
domain:
  T: { range: [-128, 128], points: 1024, boundary: dirichlet }
initial: { A: pulse, B: pulse }
time: { end: 0.25, step: 0.25/64 }
method: eight-point
output: { frames: 64 }
