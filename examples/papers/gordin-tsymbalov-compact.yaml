citation: Gordin and Tsymbalov, "Compact difference schemes for weakly-nonlinear parabolic and Schrödinger-type equations and systems"
precision: double
scenarios:
  soliton:
    equation: i*u_t + u_xx + |u|^2*u = 0
    parameters: { n: 128, U: sqrt(2)*sech(x - t)*exp(i*(x/2 + 0.75*t)) }
    domain: { x: { range: [-20, 20], points: n, boundary: { dirichlet: U } } }
    initial: U
    exact: U
    time: { end: 1.25, step: 0.2*(40/n)^2 }
    method: compact
    output: { frames: 1, samples: 1 }
  nerve:
    equation: [u_t = u_xx + 2*(w - 2*u - 1), w_t = w_xx + 2*w - u - w^3]
    parameters: { n: 16, nu: 0.1 }
    domain: { x: { range: [0, 2*pi], points: n, boundary: dirichlet } }
    initial: { u: sin(x), w: sin(x)^2 }
    time: { end: pi^2/40, step: nu*(2*pi/n)^2 }
    method: compact
    output: { frames: 1, samples: 1 }
runs:
  cells-64: [soliton, parameters.n=64]
  cells-128: [soliton, parameters.n=128]
  cells-256: [soliton, parameters.n=256]
  extrapolated-64: [cells-64, method.richardson=both]
  extrapolated-128: [cells-128, method.richardson=both]
  relaxed: [cells-128, 'method={name: compact, solver: red-black, tolerance: 3e-7}']
  front: [fisher-front, 'output={frames: 1, samples: 1}', domain.x.points=32, time.step=10*(pi/64)^2]
  front-reference: [front, backend=cpu, domain.x.points=256, time.step=160*(pi/512)^2, method.richardson=both]
  nerve-16: [nerve]
  nerve-reference: [nerve, backend=cpu, 'parameters={n: 256, nu: 1.6}', method.richardson=both]
checks:
  - { label: 'Table 5, 64 cells', quantity: [cells-64, summary, error.max], expected: 0.0325, within: 1%, published: true, single: { within: 3% } }
  - { label: 'Table 5, 128 cells', quantity: [cells-128, summary, error.max], expected: 0.00149, within: 1%, published: true, single: { within: 3% }, quick: true }
  - { label: 'Table 5, 256 cells', quantity: [cells-256, summary, error.max], expected: 9.01e-5, within: 1%, published: true, single: { within: 3% } }
  - { label: 'Table 6, extrapolated, 64 cells', quantity: [extrapolated-64, summary, error.max], expected: 0.000576, within: 1%, published: true, single: {}, quick: true }
  - { label: 'Table 6, extrapolated, 128 cells', quantity: [extrapolated-128, summary, error.max], expected: 5.19e-6, within: 1%, published: true }
  - { label: Relative change of the mass, quantity: [cells-128, summary, drift.mass], below: 1e-6 }
  - { label: Red-black sweeps to a correction of 1e-8, quantity: [relaxed, summary, iterations.nonlinear], below: 10 }
  - { label: Their result, quantity: [relaxed, summary, error.max], expected: 0.00149, within: 1%, published: true }
  - { label: 'Table 1, Fisher, 32 cells', quantity: [front, largest, '|u - u_other|', front-reference], expected: 3.23e-5, within: 1%, published: true }
  - { label: 'Table 3, FitzHugh-Nagumo, u', quantity: [nerve-16, largest, '|u - u_other|', nerve-reference], expected: 0.0003, within: 1%, published: true }
  - { label: 'Table 3, FitzHugh-Nagumo, w', quantity: [nerve-16, largest, '|w - w_other|', nerve-reference], expected: 0.000581, within: 1%, published: true }
