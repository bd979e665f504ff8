title: A supercontinuum in a photonic crystal fibre
description: >-
  A 5 kW pulse at 835 nm breaks into solitons, which the delayed Raman response shifts to the red. Show the
  spectrum. The units are ps, m and W.
variables: { time: z, space: [T] }
equation: A_z + i*beta2/2*A_TT - beta3/6*A_TTT - i*beta4/24*A_TTTT = i*gamma*(P + i*dT(P)/omega)
parameters:
  beta2: -1.183e-2
  beta3: 8.1e-5
  beta4: -9.5e-8
  gamma: 0.11
  omega: 2256
  fR: 0.18
  raman: (0.0122^2 + 0.032^2)/(0.0122*0.032^2)*exp(-|T|/0.032)*sin(T/0.0122)*step(T)
  P: A*((1 - fR)*|A|^2 + fR*convolve(raman, |A|^2))
domain:
  T: { range: [-1, 2], points: 4096 }
initial: sqrt(5000)*sech(T/0.0284)
time: { end: 0.04, step: 1e-6, tolerance: 1e-5 }
output: { frames: 100 }
