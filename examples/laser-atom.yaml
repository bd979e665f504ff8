title: An atom in a laser field
description: >-
  The field shakes the bound electron, and part of it escapes in rings. Show the phase to see them. The cusp is
  softened here, so that the grid resolves it. From Qian, Chen and Song, "Novel conservative methods for Schrödinger
  equations with variable coefficients over long time".
equation: i*u_t + lap(u)/2 + (1/sqrt(r^2 + 0.3) - field*x)*u = 0
parameters: { E: 2, field: 'E*sin(pi*min(t, 4)/8)*cos(2*t)' }
domain:
  x: { range: [-25, 25], points: 256 }
  y: { range: [-25, 25], points: 256 }
initial: { ground-state: { mass: 1 } }
time: { end: 8, step: 0.005 }
method: { name: strang, operator: wavelet, linear: cayley }
