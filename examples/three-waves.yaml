title: Three waves, in a medium that changes
description: >-
  A quadratic soliton holds still until t = 4. Then the cubic terms switch on, and it narrows and breathes. From
  Bao and Zheng, "A time-splitting spectral method for three-wave interactions in media with competing quadratic and
  cubic nonlinearities".
equation:
  - i*u_t + lap(u)/2 + a/2*conj(v)*w + g1*(U/4 + V/6 + W/2)*u + g1/12*v^2*conj(u) + g2/4*W*v + b*u = 0
  - i*v_t + lap(v)/2 + a/2*conj(u)*w + g1*(V/4 + U/6 + W/2)*v + g1/12*u^2*conj(v) + g2/4*W*u - b*v = 0
  - i*w_t + lap(w)/4 + a*u*v + g1*(W/2 + U + V)*w + g2*re(u*conj(v))*w - q/2*w = 0
parameters: { a: 1, g1: step(t - 4)/10, g2: g1/6, b: 0, q: -3, U: '|u|^2', V: '|v|^2', W: '|w|^2', hump: sech(x/sqrt(2))^2 }
domain:
  x: { range: [-32, 32], points: 768 }
initial: { u: 1.5*hump, v: 1.5*hump, w: 3*hump }
time: { end: 7, step: 1/256 }
method: { name: strang, first: linear, local: unitary }
output: { frames: 100 }
