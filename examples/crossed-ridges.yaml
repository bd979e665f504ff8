title: Two ridges cross
description: >-
  Each field is a soliton along one axis. Where they cross, they draw each other into a growing peak. From Aljohani
  and Ben Mabrouk, "On a mixed cubic-superlinear non radially symmetric Schrödinger system - Part II: numerical
  solutions".
equation:
  - i*u_t + lap(u) + (|u|^1.5 + |v|^2)*u = G1
  - i*v_t + lap(v) + (|v|^1.5 + |u|^2)*v = G2
parameters:
  G1: 0
  G2: 0
  U: (0.28/9)^(2/3)*exp(i*((0.16/9 - 0.0025)*t + x/20))*sech((x - t/10)/10)^(4/3)
  V: (0.28/9)^(2/3)*exp(i*((0.16/9 - 0.0025)*t - y/20))*sech((y - t/10)/10)^(4/3)
domain:
  x: { range: [-80, 100], points: 128, boundary: neumann }
  y: { range: [-80, 100], points: 128, boundary: neumann }
initial: { u: U, v: V }
time: { end: 40, step: 0.25 }
method: { name: three-level, grid: nodes }
