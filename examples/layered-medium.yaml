title: A beam crosses a dense layer
description: >-
  Part of it is reflected at each face of the layer, and the rest leaves through the edges. From Trofimov and
  Trykin, "Implicit finite-difference schemes, based on the Rosenbrock method, for nonlinear Schrödinger equation
  with artificial boundary conditions".
equation: eps*A_t + i*D*lap(A) + i*pi*(eps + psi*|A|^2)*A = 0
parameters: { D: 1/(4*pi), psi: 0.1, density: 2, eps: 1 + (density - 1)*(tanh(8*(x - 6)) - tanh(8*(x - 7.5)))/2 }
domain:
  x: { range: [0, 10], points: 300, boundary: { absorbing: { wavenumber: 2*pi } } }
  y: { range: [0, 10], points: 80, boundary: { absorbing: { wavenumber: 1 } } }
initial: exp(-(x - 3)^2 - (y - 5)^2 - 2i*pi*(x - 3))
time: { end: 8, step: 0.02 }
method: crank-nicolson
diagnostics: { weighted: eps*|A|^2 }
