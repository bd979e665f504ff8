title: A soliton, by Newton's method
description: >-
  Each step solves a block system a few times. Set theta to 1 for backward Euler, and watch the soliton lose mass.
  From Lee and Kim, "Stability analysis of the implicit finite difference schemes for nonlinear Schrödinger
  equation".
equation: i*u_t + u_xx + |u|^2*u = 0
parameters: { U: exp(i*(0.35*x + 0.3775*t))*sech(sqrt(0.5)*(x - 0.7*t)) }
domain:
  x: { range: [-10, 30], points: 400, boundary: { dirichlet: U } }
initial: U
exact: U
time: { end: 40, step: 0.05 }
method: { name: theta, theta: 0.5, linearisation: newton }
output: { frames: 100 }
