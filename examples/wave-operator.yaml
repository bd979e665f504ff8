title: A standing wave with inertia
description: >-
  The equation is of second order in time, so the mass swings. The energy and the charge hold. From Li and Liu, "An
  efficient and accurate sine pseudo-spectral method for the nonlinear Schrödinger equation with wave operator".
equation: u_tt - lap(u) + i*u_t + |u|^4*u = 0
parameters: { mode: sin(x)*sin(y) }
domain:
  x: { range: [0, 2*pi], points: 64, boundary: dirichlet }
  y: { range: [0, 2*pi], points: 64, boundary: dirichlet }
initial: { u: mode, u_t: -i*mode }
time: { end: 10, step: 0.02 }
method: wave-operator
