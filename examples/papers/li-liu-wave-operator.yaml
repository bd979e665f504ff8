citation: Li and Liu, "An efficient and accurate sine pseudo-spectral method for the nonlinear Schrödinger equation with wave operator"
precision: double
runs:
  forced: [wave-operator, equation=u_tt - lap(u) + i*u_t + |u|^4*u = (2 + mode^4)*mode*exp(-i*t), exact=mode*exp(-i*t), 'domain.x.range=[0, pi]', 'domain.y.range=[0, pi]', time.end=1, 'output={frames: 1, samples: 1}']
  forced-0.01: [forced, time.step=0.01]
  forced-0.02: [forced, time.step=0.02]
  forced-0.04: [forced, time.step=0.04]
  tiny-steps: [forced, domain.x.points=8, domain.y.points=8, time.step=1e-4]
  free: [wave-operator, 'domain.x={range: [0, 2*pi], points: 16}', 'domain.y={range: [0, 2*pi], points: 16}', time.step=0.1, 'output={frames: 1, samples: every-step}']
  free-halved: [free, time.step=0.05]
checks:
  - { label: 'Table 1, step 0.01', quantity: [forced-0.01, summary, error.absolute], expected: 6.2864e-5, within: 0.1%, published: true, single: { within: 2% } }
  - { label: 'Table 1, step 0.02', quantity: [forced-0.02, summary, error.absolute], expected: 0.00025014, within: 0.1%, published: true, single: { within: 2% } }
  - { label: 'Table 1, step 0.04', quantity: [forced-0.04, summary, error.absolute], expected: 0.00098973, within: 0.1%, published: true, single: { within: 2% }, quick: true }
  - { label: '8 points, step 1e-4', quantity: [tiny-steps, summary, error.absolute], expected: 6.318e-9, within: 1% }
  - { label: 'Unforced: the discrete energy', quantity: [free, first, discrete_energy], expected: 30.89822875, within: 1e-7 }
  - { label: Its relative drift, quantity: a/30.89822875, of: { a: [free, drift, discrete_energy] }, below: 1e-12, single: { below: 0.0001 } }
  - { label: 'Unforced: the charge', quantity: [free, first, charge], expected: -10.23431713, within: 1e-7 }
  - { label: Its relative drift, quantity: a/10.23431713, of: { a: [free, drift, charge] }, below: 1e-12, single: { below: 0.0001 } }
  - { label: 'Drift of the plain energy, step 0.1', quantity: a/b, of: { a: [free, drift, energy], b: [free, first, energy] }, expected: 0.00119, within: 5% }
  - { label: 'Drift of the plain energy, step 0.05', quantity: a/b, of: { a: [free-halved, drift, energy], b: [free-halved, first, energy] }, expected: 0.000314, within: 5% }
