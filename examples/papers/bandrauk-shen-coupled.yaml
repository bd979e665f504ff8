citation: Bandrauk and Shen, "High-order split-step exponential methods for solving coupled nonlinear Schrödinger equations"
precision: double
scenarios:
  single:
    equation: i*u_t + u_xx + 2*|u|^2*u = 0
    parameters: { U: sech(x - 4*t)*exp(i*(2*x - 3*t + pi/2)) }
    domain: { x: { range: [-20, 240], points: 1024 } }
    initial: U
    exact: U
    time: { end: 50, step: 0.05 }
    method: { name: strang, first: linear }
    output: { frames: 1, samples: 1 }
runs:
  single-strang: [single, method.name=strang, time.step=0.0125]
  single-yoshida4: [single, method.name=yoshida4, time.step=0.05]
  single-yoshida6: [single, method.name=yoshida6, time.step=0.05]
  yoshida4-0.04: [coupled-soliton, method.name=yoshida4, time.step=0.04, 'output={frames: 1, samples: 1}']
  yoshida4-0.02: [coupled-soliton, method.name=yoshida4, time.step=0.02, 'output={frames: 1, samples: 1}']
  yoshida4-0.01: [coupled-soliton, method.name=yoshida4, time.step=0.01, 'output={frames: 1, samples: 1}']
  yoshida6-0.05: [coupled-soliton, method.name=yoshida6, time.step=0.05, 'output={frames: 1, samples: 1}']
  yoshida6-0.025: [coupled-soliton, method.name=yoshida6, time.step=0.025, 'output={frames: 1, samples: 1}']
  yoshida8-0.025: [coupled-soliton, method.name=yoshida8, time.step=0.025, 'output={frames: 1, samples: 1}']
  yoshida8-0.0125: [coupled-soliton, method.name=yoshida8, time.step=0.0125, 'output={frames: 1, samples: 1}']
checks:
  - { label: 'One soliton, strang, step 0.0125', quantity: [single-strang, summary, error.l2], expected: 0.00555, within: 1%, published: true }
  - { label: 'One soliton, yoshida4, step 0.05', quantity: [single-yoshida4, summary, error.l2], expected: 0.00197, within: 1%, published: true }
  - { label: 'One soliton, yoshida6, step 0.05', quantity: [single-yoshida6, summary, error.l2], expected: 5.851e-6, within: 1%, published: true }
  - { label: 'Coupled, yoshida4, step 0.04', quantity: [yoshida4-0.04, norm, u - U], expected: 0.000153, within: 1%, quick: true }
  - { label: 'Coupled, yoshida4, step 0.02', quantity: [yoshida4-0.02, norm, u - U], expected: 9.665e-6, within: 1% }
  - { label: 'Coupled, yoshida4, step 0.01', quantity: [yoshida4-0.01, norm, u - U], expected: 6.056e-7, within: 1% }
  - { label: 'Coupled, yoshida6, step 0.05', quantity: [yoshida6-0.05, norm, u - U], expected: 1.628e-6, within: 2% }
  - { label: 'Coupled, yoshida6, step 0.025', quantity: [yoshida6-0.025, norm, u - U], expected: 1.857e-8, within: 2% }
  - { label: 'Coupled, yoshida8, step 0.025', quantity: [yoshida8-0.025, norm, u - U], expected: 1.08e-7, within: 2% }
  - { label: 'Coupled, yoshida8, step 0.0125', quantity: [yoshida8-0.0125, norm, u - U], expected: 7.16e-10, within: 2% }
  - { label: Drift of the mass of u, quantity: [yoshida6-0.05, drift, mass_u], below: 1e-11 }
  - { label: Drift of the mass of v, quantity: [yoshida6-0.05, drift, mass_v], below: 1e-11 }
  - { label: 'Order 4: the sum of the weights', quantity: [fact, yoshida-moment, 4, 1], expected: 1, within: 1e-14 }
  - { label: 'Order 4: the sum of their cubes', quantity: [fact, yoshida-moment, 4, 3], expected: 0, within: 1e-12 }
  - { label: 'Order 6: the sum of the weights', quantity: [fact, yoshida-moment, 6, 1], expected: 1, within: 1e-14 }
  - { label: 'Order 6: the sum of their cubes', quantity: [fact, yoshida-moment, 6, 3], expected: 0, within: 1e-12 }
  - { label: 'Order 8: the sum of the weights', quantity: [fact, yoshida-moment, 8, 1], expected: 1, within: 1e-14 }
  - { label: 'Order 8: the sum of their cubes', quantity: [fact, yoshida-moment, 8, 3], expected: 0, within: 1e-12 }
