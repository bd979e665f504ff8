citation: Bruneau, Di Menza and Lehner, "Numerical resolution of some nonlinear Schrödinger-like equations in plasmas"
scenarios:
  spreading:
    equation: i*u_t + u_xx = 0
    domain:
      x: { range: [-5, 5], points: 100, boundary: absorbing }
    initial: exp(-x^2)
    time: { end: 5, step: 0.05 }
    method: crank-nicolson
    output: { frames: 100 }
runs:
  # Stationary states are always computed by the CPU.
  profile: [townes-blow-up, backend=cpu, initial=townes(r), time.end=1e-3]
  bullet: [light-bullet, backend=cpu, 'domain.x={range: [-32, 32], points: 256}', 'domain.y={range: [-32, 32], points: 256}', time.end=0.02]
  lens: [townes-blow-up, time.step=0.005, output=null]
  finer-lens: [lens, time.step=0.0025]
  lens-differences:
    - lens
    - method=crank-nicolson
    - 'domain.x={range: [-8, 8], points: 160, boundary: dirichlet}'
    - 'domain.y={range: [-8, 8], points: 160, boundary: dirichlet}'
  zoom-4: [collapse-zoom, stop.growth=210, output.frames=1]
  zoom-6: [zoom-4, parameters.A=6, stop.growth=110]
  arrested:
    - arrested-collapse
    - parameters.b=0.035
    - method=crank-nicolson
    - 'domain.x={range: [-5, 5], points: 100, boundary: dirichlet}'
    - 'domain.y={range: [-5, 5], points: 100, boundary: dirichlet}'
    - 'time={end: 0.2, step: 0.001}'
    - 'output={frames: 1, samples: every-step}'
  filaments: [relativistic-filaments, method.tolerance=1e-7]
  open-line: [spreading, 'domain.x={range: [-150, 150], points: 3000, boundary: dirichlet}']
  table-1:
    - spreading
    - >-
      domain.x.boundary={absorbing: {coefficients: {a0: 0.0144, a: [3.23, 0.39, 0.19, 0.11, 0.0691, 0.0399],
      d: [7.06, 0.88, 0.26, 0.0784, 0.0188, 0.00292]}}}
  wide-band: [spreading, 'domain.x.boundary={absorbing: {order: 6, band: [0.25, 8]}}']
checks:
  - { label: 'Townes profile: Q(0)', quantity: [profile, first, peak], expected: 2.2062008647, within: 1e-8, quick: true }
  - { label: 'Townes profile: critical mass', quantity: [profile, first, mass], expected: 11.7008965246, within: 1e-8, quick: true }
  # The paper gives the height and not the frequency. A frequency within 1e-6 is a height within 1.3e-5.
  - { label: 'Relativistic state of frequency ½: height', quantity: [bullet, first, peak], expected: 4.61536, within: 1.3e-5, published: true }
  - { label: 'Exact blow-up: Strang error, step 0.005', quantity: [lens, summary, error.l2], expected: 1.60e-3, within: 5% }
  - { label: 'Exact blow-up: Strang error, step 0.0025', quantity: [finer-lens, summary, error.l2], expected: 4.01e-4, within: 5% }
  - { label: 'Exact blow-up: Crank-Nicolson error', quantity: [lens-differences, summary, error.l2], expected: 2.70e-2, within: 5% }
  - { label: 'Gaussian of height 4: time of 2×', quantity: [zoom-4, crossing, 8], expected: 0.106126, within: 0.05% }
  - { label: 'Gaussian of height 4: time of 5×', quantity: [zoom-4, crossing, 20], expected: 0.137283, within: 0.05% }
  - { label: 'Gaussian of height 4: time of 10×', quantity: [zoom-4, crossing, 40], expected: 0.14309, within: 0.05% }
  - { label: 'Gaussian of height 4: time of 20×', quantity: [zoom-4, crossing, 80], expected: 0.144785, within: 0.05% }
  - { label: 'Gaussian of height 4: time of 100×', quantity: [zoom-4, crossing, 400], expected: 0.145411, within: 0.05% }
  - { label: 'Gaussian of height 4: blow-up time', quantity: [zoom-4, summary, blowUpTime], expected: 0.145443, within: 0.05% }
  - { label: 'Gaussian of height 6: time of 2×', quantity: [zoom-6, crossing, 12], expected: 0.053857, within: 0.05% }
  - { label: 'Gaussian of height 6: time of 5×', quantity: [zoom-6, crossing, 30], expected: 0.064242, within: 0.05% }
  - { label: 'Gaussian of height 6: time of 10×', quantity: [zoom-6, crossing, 60], expected: 0.066235, within: 0.05% }
  - { label: 'Gaussian of height 6: time of 20×', quantity: [zoom-6, crossing, 120], expected: 0.066849, within: 0.05% }
  - { label: 'Gaussian of height 6: time of 100×', quantity: [zoom-6, crossing, 600], expected: 0.067088, within: 0.05% }
  - { label: 'Gaussian of height 6: blow-up time', quantity: [zoom-6, summary, blowUpTime], expected: 0.067101, within: 0.05% }
  - { label: 'Gaussian of height 4: scaled doubling time at 100×', quantity: 400^2*(b - a), of: { a: [zoom-4, crossing, 400], b: [zoom-4, crossing, 800] }, expected: 3.725, within: 1% }
  - { label: 'Arrested collapse: first maximum', quantity: [arrested, first-maximum], expected: 4.3157, within: 2e-3 }
  - { label: 'Arrested collapse: its time', quantity: [arrested, first-maximum-time], expected: 0.19, within: 2e-3 }
  - { label: 'Filaments: energy', quantity: [filaments, first, energy], expected: -43.3428, within: 0.001% }
  - { label: 'Filaments: drift of the mass', quantity: [filaments, summary, drift.mass], below: 1e-7, single: { below: 1e-5 }, quick: true }
  - { label: 'Filaments: drift of the energy', quantity: [filaments, summary, drift.energy], below: 1e-7, single: { below: 1e-5 }, quick: true }
  - { label: 'Absorbing wall, Table I: reflected mass', quantity: [table-1, reflected, open-line], expected: 3.65e-4, within: 10%, quick: true }
  - { label: 'Absorbing wall, order 6 on [0.25, 8]: reflected mass', quantity: [wide-band, reflected, open-line], below: 2e-6, quick: true }
