title: A damped soliton
description: >-
  The dispersion A may be any formula of x. The damping is applied exactly, so the mass falls as exp(−2Ft). From Dai
  and Nassar, "A finite difference scheme for the generalized nonlinear Schrödinger equation with variable
  coefficients".
equation: i*u_t - dx(A*u_x) + i*F*u + B*|u|^(p - 1)*u = 0
parameters: { A: 1, B: -2, p: 3, F: 0.1 }
domain:
  x: { range: [-30, 30], points: 1200, boundary: dirichlet }
initial: 1.5*exp(2i*x)*sech(1.5*(x + 5))
time: { end: 4, step: 0.01 }
method: { name: crank-nicolson, damping: exact }
output: { frames: 100 }
