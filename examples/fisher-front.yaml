title: A front of the Fisher equation
description: >-
  The equation is parabolic. The population fills the box from the left, and 64 cells give five digits. From Gordin
  and Tsymbalov, "Compact difference schemes for weakly-nonlinear parabolic and Schrödinger-type equations and
  systems".
equation: u_t = D*u_xx + u*(1 - u)
parameters: { D: 0.01 }
domain:
  x: { range: [0, pi/2], points: 64, boundary: { left: { dirichlet: 1 }, right: dirichlet } }
initial: cos(x)^2
time: { end: 15*pi^2/32, step: 0.01 }
method: compact
output: { frames: 100 }
