citation: Cavalcanti, Corrêa, Sepúlveda and Véjar Asem, "Study of stability and conservative numerical methods for a high order nonlinear Schrödinger equation"
precision: double
runs:
  base: [hirota, 'output={frames: 1, samples: every-step}', 'time={end: 2, step: 0.01}', method.tolerance=1e-13, diagnostics.E=-alpha/2*re(conj(u)*u_xx) - gamma/4*|u|^4]
  sech: [base, 'parameters={alpha: 0.5, beta: 0.5, gamma: 1, delta: 0, epsilon: 1, U: sqrt(1.5)*exp(i*(317*t/432 - x/6))*sech(x - 7*t/24)}', 'domain.x.range=[-7*pi, 7*pi]', time.end=1]
  sech-512: [sech, domain.x.points=512, time.step=10.24/512]
  sech-1024: [sech, domain.x.points=1024, time.step=10.24/1024]
  sech-2048: [sech, domain.x.points=2048, time.step=10.24/2048]
  sech-paper: [sech, domain.x.points=16384]
  mkdv: [base, 'parameters={alpha: 0, beta: 1, gamma: 0, delta: 6, epsilon: 0, U: 2*sech(2*x - 8*t)}', 'domain.x.range=[-7.5*pi, 7.5*pi]', time.end=1]
checks:
  - { label: 'Soliton, 512 points', quantity: [sech-512, summary, error.absolute], expected: 0.0020843, within: 1%, quick: true }
  - { label: The spread of its norm, quantity: [sech-512, spread, sqrt(mass)], below: 1e-11 }
  - { label: 'Soliton, 1024 points', quantity: [sech-1024, summary, error.absolute], expected: 0.00052008, within: 1%, single: { within: 5% } }
  - { label: The spread of its norm, quantity: [sech-1024, spread, sqrt(mass)], below: 1e-11, single: { below: 0.0001 } }
  - { label: 'Soliton, 2048 points', quantity: [sech-2048, summary, error.absolute], expected: 0.00012995, within: 1% }
  - { label: The spread of its norm, quantity: [sech-2048, spread, sqrt(mass)], below: 1e-11 }
  - { label: 'The paper''s grid: twice the spread of the energy', quantity: [sech-paper, spread, 2*E], expected: 1.34465e-6, within: 0.1%, published: true }
  - { label: Modified Korteweg-de Vries, quantity: [mkdv, summary, error.absolute], expected: 0.011177, within: 1% }
  - { label: The spread of its norm, quantity: [mkdv, spread, sqrt(mass)], below: 1e-11 }
  - { label: 'Hirota: error', quantity: [base, summary, error.absolute], expected: 0.00030414, within: 1% }
  - { label: 'Hirota: the spread of the energy', quantity: [base, spread, E], expected: 7.63e-6, within: 2% }
