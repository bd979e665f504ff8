title: A light bullet in a saturable medium
description: >-
  Saturation makes the ground state stable. Given a push, it crosses the box with its peak of 4.61537 unchanged.
  From Bruneau, Di Menza and Lehner, "Numerical resolution of some nonlinear Schrödinger-like equations in plasmas".
equation: i*u_t + lap(u) + (1 - 1/sqrt(1 + |u|^2))*u = 0
domain:
  x: { range: [-24, 24], points: 128 }
  y: { range: [-24, 24], points: 128 }
initial:
  ground-state: { frequency: 0.5, times: exp(i*pi*x/12) }
time: { end: 20, step: 0.02 }
method: strang
