title: A packet leaves through a transparent end
description: >-
  The boundary remembers its whole past, and so acts as the rest of the line would. The column "absorbed" counts
  what has left. From Sun, "The stability and convergence of an explicit difference scheme for the Schrödinger
  equation on an infinite domain by using artificial boundary conditions".
equation: i*u_t = -u_xx/2 + V*u
parameters: { V: 3, U: exp((-x^2 + 5i*x - 12.5i*t)/(1 + 2i*t) - i*V*t)/sqrt(1 + 2i*t) }
domain:
  x: { range: [-5, 5], points: 400, boundary: transparent }
initial: U
exact: U
time: { end: 2, step: 1/6400 }
method: leapfrog
output: { frames: 100 }
