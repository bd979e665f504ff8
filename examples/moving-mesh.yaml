title: The nodes follow two solitons
description: >-
  The marks along the top are the nodes. They gather on each soliton, and follow it through the collision. From
  Sangaré, "A moving mesh method for the nonlinear Shrödinger equation".
equation: i*u_t + u_xx + |u|^2*u = 0
domain:
  x: { range: [-20, 80], points: 320, boundary: dirichlet }
initial: sqrt(0.4)*exp(i*x/2)*sech(sqrt(0.2)*x) + exp(-0.1i*(x - 25))*sech(sqrt(0.5)*(x - 25))
time: { end: 45, step: 0.01 }
method: moving-mesh
output: { frames: 90 }
