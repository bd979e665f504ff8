title: The exact blow-up of the Townes soliton
description: >-
  A lens focuses the Townes profile to a point at t = 1, with exactly the critical mass. From Bruneau,
  Di Menza and Lehner, "Numerical resolution of some nonlinear Schrödinger-like equations in plasmas".
equation: i*u_t + lap(u) + |u|^2*u = 0
parameters:
  left: 1 - t
  focused: townes(r/left)/left*exp(i*(1 - r^2/4)/left)
domain:
  x: { range: [-16, 16], points: 256 }
  y: { range: [-16, 16], points: 256 }
initial: focused
exact: focused
time: { end: 0.5, step: 0.00125 }
method: strang
