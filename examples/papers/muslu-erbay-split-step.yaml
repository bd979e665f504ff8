citation: Muslu and Erbay, "Higher-order split-step Fourier schemes for the generalized nonlinear Schrödinger equation"
precision: double
scenarios:
  focusing:
    equation: i*u_t + u_xx - 2*|u|^2*u + 20*|u|^4*u = 0
    domain: { x: { range: [-7.5, 7.5], points: 432 } }
    initial: exp(-x^2)
    time: { end: 0.06, step: 0.01/376 }
    method: yoshida4
    output: { frames: 1, samples: 1 }
runs:
  order-4: [derivative-soliton, method.nyquist=zero, 'output={frames: 1, samples: 1}']
  order-2: [order-4, method.name=strang]
  order-1: [order-4, method.name=lie, diagnostics.I2=|u_x|^2 - (2*q3 + q4)/2*|u|^2*im(u*conj(u_x)) - q1*|u|^4/2 + (q3*(2*q3 + q4) - 2*q2)/6*|u|^6]
  long-steps: [order-2, time.step=0.05]
  finer: [order-4, time.step=0.005]
  coarse: [finer, domain.x.points=128]
  dropped: [focusing, method.nyquist=zero]
  kept: [focusing, domain.x.points=1024]
checks:
  - { label: 'Table 1, order 1, step 0.01: largest error', quantity: [order-1, summary, error.max], expected: 0.0031096, within: 0.2%, published: true }
  - { label: 'Table 2, order 1, step 0.01: L² error', quantity: a*sqrt(2*pi/80), of: { a: [order-1, summary, error.absolute] }, expected: 0.0020172, within: 0.2%, published: true }
  - { label: 'Table 1, order 2, step 0.01: largest error', quantity: [order-2, summary, error.max], expected: 7.9753e-5, within: 0.2%, published: true, quick: true }
  - { label: 'Table 2, order 2, step 0.01: L² error', quantity: a*sqrt(2*pi/80), of: { a: [order-2, summary, error.absolute] }, expected: 3.0471e-5, within: 0.2%, published: true }
  - { label: 'Table 1, order 4, step 0.01: largest error', quantity: [order-4, summary, error.max], expected: 1.0982e-6, within: 0.2%, published: true }
  - { label: 'Table 2, order 4, step 0.01: L² error', quantity: a*sqrt(2*pi/80), of: { a: [order-4, summary, error.absolute] }, expected: 2.9009e-7, within: 0.2%, published: true }
  - { label: 'Order 1: relative change of the energy', quantity: '|b/a - 1|', of: { a: [order-1, first, I2], b: [order-1, last, I2] }, expected: 5.99e-5, within: 1% }
  - { label: 'Table 1, order 2, step 0.05: largest error', quantity: [long-steps, summary, error.max], expected: 0.0020792, within: 0.2%, published: true, single: { within: 5% } }
  - { label: 'Table 1, order 4, step 0.005', quantity: [finer, summary, error.max], expected: 7.18e-8, within: 0.5%, published: true }
  - { label: 'Table 3, 128 points', quantity: [coarse, summary, error.max], expected: 0.05005, within: 0.5%, published: true }
  - { label: 'Blow-up, 432 points, finest mode dropped: |u(0)|', quantity: [dropped, modulus, 0.06, 0], expected: 1.526254, within: 1e-6, published: true }
  - { label: 'Blow-up, 1024 points, finest mode kept: |u(0)|', quantity: [kept, modulus, 0.06, 0], expected: 1.526254, within: 1e-6, published: true }
  - { label: 'Blow-up: the energy at t = 0.06', quantity: [dropped, last, energy], expected: -2.684467, within: 1e-6, published: true }
