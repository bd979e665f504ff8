title: Two fields travel as one soliton
description: >-
  The fields drift at different speeds, but each traps the other. Choose a field to see it. From Bandrauk and Shen,
  "High-order split-step exponential methods for solving coupled nonlinear Schrödinger equations".
equation:
  - i*u_t + i*u_x + u_xx + 2*(2*|u|^2 + |v|^2)*u = 0
  - i*v_t + 2i*v_x + v_xx + 2*(|u|^2 + 4*|v|^2)*v = 0
parameters:
  U: sqrt(3/7)*sech(x - t)*exp(i*t)
  V: sqrt(1/7)*sech(x - t)*exp(i*(1.25*t - (x - t)/2))
domain:
  x: { range: [-25, 120], points: 1024 }
initial: { u: U, v: V }
exact: { u: U, v: V }
time: { end: 10, step: 0.05 }
method: { name: yoshida6, first: linear }
output: { frames: 100 }
