citation: Lovisetto, Clamond and Marcos, "Optimized integrating factor technique for Schrödinger-like equations"
precision: double
scenarios:
  soliton:
    equation: i*u_t + u_xx/2 + |u|^2*u = 0
    domain: { x: { range: [-40, 40], points: 2048 } }
    initial: sqrt(2)*sech(sqrt(2)*x)
    exact: sqrt(2)*sech(sqrt(2)*x)*exp(i*t)
    time: { end: 1, step: 0.04 }
    method: integrating-factor
    output: { frames: 1, samples: 1 }
  potential:
    equation: [u_t = 0, 'V_t = 500*invlap(|u|^2, open)']
    domain: { x: { range: [-10, 10], points: 2048 } }
    initial: { u: pi^(-1/4)*exp(-r^2/2), V: 0 }
    time: { end: 1, step: 1 }
    method: lie
    output: { frames: 1, samples: 1 }
runs:
  one-step: [soliton, time.end=0.04]
  heun: [one-step, 'method={name: integrating-factor, tableau: heun, gauge: optimal}']
  none-0.04: [soliton, method.gauge=none, time.step=0.04]
  none-0.02: [soliton, method.gauge=none, time.step=0.02]
  none-0.01: [soliton, method.gauge=none, time.step=0.01]
  mean-0.04: [soliton, method.gauge=mean, time.step=0.04]
  mean-0.02: [soliton, method.gauge=mean, time.step=0.02]
  mean-0.01: [soliton, method.gauge=mean, time.step=0.01]
  steered-none: [soliton, method.gauge=none, 'time={end: 5, step: 0.001, tolerance: 1e-8}']
  steered-mean: [soliton, method.gauge=mean, 'time={end: 5, step: 0.001, tolerance: 1e-8}']
  line: [potential]
  plane-128: [potential, domain.x.points=128, 'domain.y={range: [-10, 10], points: 128}', initial.u=exp(-r^2/2)/sqrt(pi)]
  plane-256: [potential, domain.x.points=256, 'domain.y={range: [-10, 10], points: 256}', initial.u=exp(-r^2/2)/sqrt(pi)]
  newton: [schrodinger-newton, time.tolerance=1e-8, 'output={frames: 1, samples: 1}']
  newton-plain: [newton, method.gauge=none]
checks:
  - { label: The mean gauge, quantity: [one-step, last, gauge], expected: 1.3333333333333333, within: 1e-12 }
  - { label: 'Heun''s optimal gauge', quantity: [heun, last, gauge], expected: 2.030936, within: 1e-5, quick: true }
  - { label: 'Soliton, gauge none, step 0.04', quantity: [none-0.04, summary, error.max], expected: 1.98e-7, within: 5% }
  - { label: 'Soliton, gauge none, step 0.02', quantity: [none-0.02, summary, error.max], expected: 4.17e-9, within: 5% }
  - { label: 'Soliton, gauge none, step 0.01', quantity: [none-0.01, summary, error.max], expected: 5.95e-11, within: 5% }
  - { label: 'Soliton, gauge mean, step 0.04', quantity: [mean-0.04, summary, error.max], expected: 1.26e-7, within: 5%, quick: true }
  - { label: 'Soliton, gauge mean, step 0.02', quantity: [mean-0.02, summary, error.max], expected: 2.91e-9, within: 5% }
  - { label: 'Soliton, gauge mean, step 0.01', quantity: [mean-0.01, summary, error.max], expected: 4.71e-11, within: 5% }
  - { label: 'Tolerance 1e-8, gauge none: steps', quantity: [steered-none, summary, steps], expected: 418, within: 10% }
  - { label: 'Tolerance 1e-8, gauge none: error', quantity: [steered-none, summary, error.max], below: 2e-9 }
  - { label: 'Tolerance 1e-8, gauge mean: steps', quantity: [steered-mean, summary, steps], expected: 374, within: 10% }
  - { label: 'Tolerance 1e-8, gauge mean: error', quantity: [steered-mean, summary, error.max], below: 2e-9 }
  - { label: 'Steps with the gauge, less those without', quantity: b - a, of: { a: [steered-none, summary, steps], b: [steered-mean, summary, steps] }, below: -1 }
  - { label: 'Open potential in 1D: largest error', quantity: [line, largest, '|V - 250*(x*erf(x) + exp(-x^2)/sqrt(pi))|'], below: 1e-7 }
  - { label: 'Open potential on 128²: error at the centre, its largest', quantity: '|a - 125/pi*0.5772156649015329|', of: { a: [plane-128, largest, '-re(V)'] }, expected: 0.00147, within: 10% }
  - { label: 'Open potential on 256²: error at the centre, its largest', quantity: '|a - 125/pi*0.5772156649015329|', of: { a: [plane-256, largest, '-re(V)'] }, expected: 9.2e-5, within: 10% }
  - { label: 'Schrödinger-Newton: peak at t = 0.2', quantity: [newton, summary, peak], expected: 0.94335, within: 1e-5 }
  - { label: 'Schrödinger-Newton: steps with the gauge over those without', quantity: b/a, of: { a: [newton-plain, summary, steps], b: [newton, summary, steps] }, below: 0.769 }
  - { label: 'Schrödinger-Newton: the two gauges agree', quantity: [newton, largest, '|u - u_other|', newton-plain], below: 5e-6 }
  - { label: 'Schrödinger-Newton: drift of the mass', quantity: [newton, summary, drift.mass], below: 1e-6 }
  - { label: 'Schrödinger-Newton: drift of the energy', quantity: [newton, summary, drift.energy], below: 1e-6 }
