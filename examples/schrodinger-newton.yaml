title: A cloud falls under its own gravity
description: >-
  The potential solves Poisson's equation in open space. The cloud contracts, bounces and breaks into fringes, and
  the step follows. From Lovisetto, Clamond and Marcos, "Optimized integrating factor technique for Schrödinger-like
  equations".
equation: i*u_t + lap(u)/2 - g*invlap(|u|^2, open)*u = 0
parameters: { g: 500 }
domain:
  x: { range: [-10, 10], points: 2048 }
initial: pi^(-1/4)*exp(-x^2/2)
time: { end: 0.2, step: 0.001, tolerance: 1e-6 }
method: integrating-factor
output: { frames: 100 }
