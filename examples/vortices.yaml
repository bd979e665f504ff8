title: Vortices enter a rotating condensate
description: >-
  The trap turns, and is slightly oval. Damping lets vortices in from the edge, and they settle into a lattice. The
  phase shows each as a pinwheel.
equation: (i - damping)*u_t = -lap(u)/2 + ((1.05*x^2 + 0.95*y^2)/2 + |u|^2 - mu)*u + i*Omega*(x*u_y - y*u_x)
parameters: { Omega: 0.75, mu: 9, damping: 0.2 }
domain:
  x: { range: [-10, 10], points: 128 }
  y: { range: [-10, 10], points: 128 }
initial: 3*exp(-(r^2/14)^2)*(1 + 0.02*x + 0.01i*x*y^2)
time: { end: 50, step: 0.01 }
