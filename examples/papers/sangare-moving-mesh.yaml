citation: Sangaré, "A moving mesh method for the nonlinear Shrödinger equation"
precision: double
runs:
  soliton: [moving-mesh, 'output={frames: 1, samples: 1}', parameters.U=sqrt(2)*exp(i*(x/2 + 0.75*t))*sech(x - t), initial=U, exact=U, 'domain.x={range: [-30, 70], points: 100, boundary: dirichlet}', 'time={end: 5, step: 0.005}']
  fixed: [soliton, method.mesh=fixed, domain.x.points=1000]
  cells-100: [soliton, domain.x.points=100, 'time={end: 2, step: 0.4/100}']
  cells-200: [soliton, domain.x.points=200, 'time={end: 2, step: 0.4/200}']
  cells-400: [soliton, domain.x.points=400, 'time={end: 2, step: 0.4/400}']
  collision: [moving-mesh, domain.x.points=200, 'output={frames: 1, samples: 1}']
  reference: [collision, backend=cpu, 'domain.x={range: [-70, 130], points: 1024}', method=strang, time.step=0.0025]
checks:
  - { label: 'A fixed mesh of 1,000 cells', quantity: [fixed, summary, error.max], expected: 0.025, within: 2%, single: {} }
  - { label: A moving mesh of 100 cells, quantity: [soliton, summary, error.max], expected: 0.02005, within: 5%, single: {}, quick: true }
  - { label: Its smallest cell, quantity: [soliton, least-spacing], expected: 0.064, within: 0.003, single: {} }
  - { label: Its relative change of mass, quantity: '|b/a - 1|', of: { a: [soliton, first, mass], b: [soliton, last, mass] }, below: 0.0001, single: {} }
  - { label: 'To t = 2, 100 cells', quantity: [cells-100, summary, error.max], expected: 0.00829, within: 10%, single: {} }
  - { label: 'To t = 2, 200 cells', quantity: [cells-200, summary, error.max], expected: 0.00235, within: 10%, single: {} }
  - { label: 'To t = 2, 400 cells', quantity: [cells-400, summary, error.max], expected: 0.000677, within: 10%, single: {} }
  - { label: '1.7, less the observed order', quantity: 1.7 - log(a/b)/log(4), of: { a: [cells-100, summary, error.max], b: [cells-400, summary, error.max] }, below: 0, single: {} }
  - { label: 'Collision: error at t = 45', quantity: [collision, largest, '|u - u_other|', reference], below: 0.03, single: {} }
  - { label: The tall peak, quantity: [collision, crest-height], expected: 1, within: 0.01, single: {} }
  - { label: Its place, quantity: [collision, crest-place], expected: 14.05, within: 0.15, single: {} }
  - { label: Its relative change of mass, quantity: '|b/a - 1|', of: { a: [collision, first, mass], b: [collision, last, mass] }, below: 0.001, single: {} }
