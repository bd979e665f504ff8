title: A whole run in one solve
description: >-
  The method takes no steps, and is only a few per cent right even on this short run. The verdict says so. From
  Mohammadi and Mokhtari, "A new algorithm for solving one-dimensional Schrödinger equations in the reproducing
  kernel space".
equation: i*u_t + u_xx + 2*|u|^2*u = 0
parameters: { U: exp(i*(2*x - 3*t))*sech(x - 4*t) }
domain:
  x: { range: [-8, 8], points: 400, boundary: dirichlet }
initial: U
exact: U
time: { end: 0.1, step: 0.1/8 }
method: { name: reproducing-kernel, cells: 40 }
