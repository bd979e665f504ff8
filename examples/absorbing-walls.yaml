title: A beam leaves through absorbing walls
description: >-
  The beam crosses a corner of the box and is gone; the mass that left is counted. The walls are those of Bruneau,
  Di Menza and Lehner, "Numerical resolution of some nonlinear Schrödinger-like equations in plasmas".
equation: i*u_t + lap(u) + |u|^2*u = 0
domain:
  x: { range: [-4, 4], points: 128, boundary: absorbing }
  y: { range: [-4, 4], points: 128, boundary: absorbing }
initial: exp(-r^2 + 3i*x + 2i*y)
time: { end: 1.5, step: 0.0025 }
method: adi
