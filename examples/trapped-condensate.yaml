title: A condensate sloshes in its trap
description: >-
  The ground state of the Gross-Pitaevskii equation is given a push. By Kohn's theorem it swings as a rigid body,
  and its centre follows sin(t) whatever the interaction.
equation: i*u_t + lap(u)/2 - (x^2 + 2*y^2)/2*u - g*|u|^2*u = 0
parameters: { g: 200 }
domain:
  x: { range: [-10, 10], points: 128 }
  y: { range: [-7.5, 7.5], points: 96 }
initial:
  ground-state: { mass: 1, times: exp(i*x) }
time: { end: 2*pi, step: 0.004 }
method: strang
diagnostics: { centre: x*|u|^2 }
