title: Chiral solitons collide
description: >-
  The potential is the current, so solitons exist only for one direction of travel. The fast one overtakes the slow
  one. From Ismail, Al-Basyouni and Aydin, "Conservative finite difference schemes for the chiral nonlinear
  Schrödinger equation".
equation: i*u_t + u_xx/2 + 2*lambda*im(conj(u)*u_x)*u = 0
parameters: { lambda: 0.5 }
domain:
  x: { range: [-50, 150], points: 2000, boundary: dirichlet }
initial: sech(x + 20)*exp(i*x) + 0.5*sech(0.5*sqrt(0.1)*(x - 20))*exp(0.1i*x)
time: { end: 80, step: 0.02 }
method: crank-nicolson
output: { frames: 100 }
