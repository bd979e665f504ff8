citation: Lee and Kim, "Stability analysis of the implicit finite difference schemes for nonlinear Schrödinger equation"
precision: double
runs:
  lifted: [newton-soliton, 'output={frames: 1, samples: 1}', method.linearisation=picard, method.solves=once, parameters.B=(exp(i*(0.35*(-10) + 0.3775*t))*sech(sqrt(0.5)*(-10 - 0.7*t))*(30 - x) + exp(i*(0.35*(30) + 0.3775*t))*sech(sqrt(0.5)*(30 - 0.7*t))*(x + 10))/40, parameters.W=U - B, parameters.f=|U|^2*U - |W|^2*W + i*B_t, equation=i*u_t + u_xx + |W|^2*u + f = 0, initial=W, exact=W, domain.x.boundary=dirichlet]
  table-1-5: [lifted, method.theta=1, domain.x.points=200, time.step=0.5/5]
  table-1-10: [lifted, method.theta=1, domain.x.points=400, time.step=0.5/10]
  table-0.5-5: [lifted, method.theta=0.5, domain.x.points=200, time.step=0.5/5]
  table-0.5-10: [lifted, method.theta=0.5, domain.x.points=400, time.step=0.5/10]
  solver: [newton-soliton, 'output={frames: 1, samples: 1}', time.end=5]
  newton-iterated-5: [solver, method.linearisation=newton, method.solves=iterated, domain.x.points=200, time.step=0.5/5]
  newton-iterated-10: [solver, method.linearisation=newton, method.solves=iterated, domain.x.points=400, time.step=0.5/10]
  newton-iterated-20: [solver, method.linearisation=newton, method.solves=iterated, domain.x.points=800, time.step=0.5/20]
  newton-once-5: [solver, method.linearisation=newton, method.solves=once, domain.x.points=200, time.step=0.5/5]
  newton-once-10: [solver, method.linearisation=newton, method.solves=once, domain.x.points=400, time.step=0.5/10]
  newton-once-20: [solver, method.linearisation=newton, method.solves=once, domain.x.points=800, time.step=0.5/20]
  picard-once-5: [solver, method.linearisation=picard, method.solves=once, domain.x.points=200, time.step=0.5/5]
  picard-once-10: [solver, method.linearisation=picard, method.solves=once, domain.x.points=400, time.step=0.5/10]
  picard-once-20: [solver, method.linearisation=picard, method.solves=once, domain.x.points=800, time.step=0.5/20]
  picard: [newton-iterated-5, method.linearisation=picard]
  euler: [picard, method.theta=1]
checks:
  - { label: 'Table 2, backward Euler, h = 1/5', quantity: a + b, of: { a: [table-1-5, largest, '|re(u - exact)|'], b: [table-1-5, largest, '|im(u - exact)|'] }, expected: 0.5017, within: 5%, published: true, single: {} }
  - { label: 'The same, against the reference', quantity: a + b, of: { a: [table-1-5, largest, '|re(u - exact)|'], b: [table-1-5, largest, '|im(u - exact)|'] }, expected: 0.50735, within: 0.5%, single: { within: 2% } }
  - { label: 'Table 2, backward Euler, h = 1/10', quantity: a + b, of: { a: [table-1-10, largest, '|re(u - exact)|'], b: [table-1-10, largest, '|im(u - exact)|'] }, expected: 0.2793, within: 5%, published: true, single: {} }
  - { label: 'The same, against the reference', quantity: a + b, of: { a: [table-1-10, largest, '|re(u - exact)|'], b: [table-1-10, largest, '|im(u - exact)|'] }, expected: 0.28279, within: 0.5%, single: { within: 2% } }
  - { label: 'Table 2, Crank-Nicolson, h = 1/5', quantity: a + b, of: { a: [table-0.5-5, largest, '|re(u - exact)|'], b: [table-0.5-5, largest, '|im(u - exact)|'] }, expected: 0.04279, within: 5%, published: true, single: {} }
  - { label: 'The same, against the reference', quantity: a + b, of: { a: [table-0.5-5, largest, '|re(u - exact)|'], b: [table-0.5-5, largest, '|im(u - exact)|'] }, expected: 0.043355, within: 0.5%, single: { within: 2% } }
  - { label: 'Table 2, Crank-Nicolson, h = 1/10', quantity: a + b, of: { a: [table-0.5-10, largest, '|re(u - exact)|'], b: [table-0.5-10, largest, '|im(u - exact)|'] }, expected: 0.01059, within: 5%, published: true, single: {} }
  - { label: 'The same, against the reference', quantity: a + b, of: { a: [table-0.5-10, largest, '|re(u - exact)|'], b: [table-0.5-10, largest, '|im(u - exact)|'] }, expected: 0.010817, within: 0.5%, single: { within: 2% } }
  - { label: 'Newton, iterated, h = 1/5', quantity: a + b, of: { a: [newton-iterated-5, largest, '|re(u - exact)|'], b: [newton-iterated-5, largest, '|im(u - exact)|'] }, expected: 0.026148, within: 1%, quick: true }
  - { label: 'Newton, iterated, h = 1/10', quantity: a + b, of: { a: [newton-iterated-10, largest, '|re(u - exact)|'], b: [newton-iterated-10, largest, '|im(u - exact)|'] }, expected: 0.0064921, within: 1% }
  - { label: 'Newton, iterated, h = 1/20', quantity: a + b, of: { a: [newton-iterated-20, largest, '|re(u - exact)|'], b: [newton-iterated-20, largest, '|im(u - exact)|'] }, expected: 0.0016186, within: 1% }
  - { label: 'Newton, once, h = 1/5', quantity: a + b, of: { a: [newton-once-5, largest, '|re(u - exact)|'], b: [newton-once-5, largest, '|im(u - exact)|'] }, expected: 0.017216, within: 1%, quick: true }
  - { label: 'Newton, once, h = 1/10', quantity: a + b, of: { a: [newton-once-10, largest, '|re(u - exact)|'], b: [newton-once-10, largest, '|im(u - exact)|'] }, expected: 0.0043145, within: 1% }
  - { label: 'Newton, once, h = 1/20', quantity: a + b, of: { a: [newton-once-20, largest, '|re(u - exact)|'], b: [newton-once-20, largest, '|im(u - exact)|'] }, expected: 0.0010814, within: 1% }
  - { label: 'Picard, once, h = 1/5', quantity: a + b, of: { a: [picard-once-5, largest, '|re(u - exact)|'], b: [picard-once-5, largest, '|im(u - exact)|'] }, expected: 0.1716, within: 1%, quick: true }
  - { label: 'Picard, once, h = 1/10', quantity: a + b, of: { a: [picard-once-10, largest, '|re(u - exact)|'], b: [picard-once-10, largest, '|im(u - exact)|'] }, expected: 0.087593, within: 1% }
  - { label: 'Picard, once, h = 1/20', quantity: a + b, of: { a: [picard-once-20, largest, '|re(u - exact)|'], b: [picard-once-20, largest, '|im(u - exact)|'] }, expected: 0.044337, within: 1% }
  - { label: Iterated Picard and Newton agree, quantity: [picard, largest, '|u - u_other|', newton-iterated-5], below: 1e-8 }
  - { label: 'Newton''s solves in a step', quantity: [newton-iterated-5, summary, iterations.nonlinear], below: 5 }
  - { label: Iterated backward Euler, quantity: a + b, of: { a: [euler, largest, '|re(u - exact)|'], b: [euler, largest, '|im(u - exact)|'] }, expected: 0.37929, within: 1% }
  - { label: The share of the mass that it keeps, quantity: b/a, of: { a: [euler, first, mass], b: [euler, last, mass] }, expected: 0.91036, within: 0.0001 }
