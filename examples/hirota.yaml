title: Two solitons of the Hirota equation
description: >-
  They pass through each other and beat as they do. The mass is kept to rounding. From Cavalcanti, Corrêa, Sepúlveda
  and Véjar Asem, "Study of stability and conservative numerical methods for a high order nonlinear Schrödinger
  equation".
equation: i*u_t + alpha*u_xx + i*beta*u_xxx + gamma*|u|^2*u + i*delta*|u|^2*u_x + i*epsilon*u*dx(|u|^2) = 0
parameters:
  alpha: 0.5
  beta: -1
  gamma: 1
  delta: -6
  epsilon: 0
  a: exp(-x + (0.5i - 1)*t + 1)
  b: exp(x/2 + (0.125i + 0.125)*t - 1)
  U: (a + b + 9*a*b*(conj(a)/4 + conj(b)))/(1 + |a|^2/4 + 8*re(a*conj(b)) + |b|^2 + 20.25*|a*b|^2)
domain:
  x: { range: [-60, 60], points: 2048 }
initial: U
exact: U
time: { start: -8, end: 8, step: 0.01 }
method: midpoint
output: { frames: 100 }
