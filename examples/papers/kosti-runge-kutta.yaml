citation: Kosti, Colreavy-Donnelly, Caraffini and Anastassi, "Efficient computation of the nonlinear Schrödinger equation with time-dependent coefficients"
precision: double
runs:
  fixed: [managed-soliton, 'domain.x={range: [-150.05, 150.05], points: 3001, boundary: dirichlet}', 'time={end: 1, step: 0.005}', 'output={frames: 1, samples: 1}']
  coarse-0.1: [fixed, 'domain.x.range=[-60.2, 60.2]', domain.x.points=301, time.step=0.1]
  coarse-0.05: [fixed, 'domain.x.range=[-60.2, 60.2]', domain.x.points=301, time.step=0.05]
  coarse-0.025: [fixed, 'domain.x.range=[-60.2, 60.2]', domain.x.points=301, time.step=0.025]
  coarse-0.0125: [fixed, 'domain.x.range=[-60.2, 60.2]', domain.x.points=301, time.step=0.0125]
  standard: [fixed, method.estimate=standard, 'time={end: 2*pi, step: 0.001, tolerance: 1e-10}']
  kosti: [fixed, method.estimate=kosti, 'time={end: 2*pi, step: 0.001, tolerance: 1e-14}']
  unstable: [fixed, 'time={end: 2*pi, step: 2*pi/600}']
checks:
  - { label: 'Tableau: the rows sum to their nodes', quantity: '|a - 1/3| + |b - 2/5| + |c - 3/5| + |d - 4/5| + |f - 1/15| + |g - 1/5| + |h - 1|', of: { a: [fact, kosti-node, 4], b: [fact, kosti-node, 5], c: [fact, kosti-node, 6], d: [fact, kosti-node, 7], f: [fact, kosti-node, 2], g: [fact, kosti-node, 3], h: [fact, kosti-node, 8] }, below: 1e-14 }
  - { label: 'Tableau: order 8 on a linear equation', quantity: [fact, kosti-polynomial], below: 1e-14 }
  - { label: 'Table 2: the real stability limit', quantity: [fact, kosti-reach, -1, 0], expected: 4.314, within: 0.005, published: true }
  - { label: 'Table 2: the imaginary stability limit', quantity: [fact, kosti-reach, 0, 1], expected: 3.395, within: 0.005, published: true }
  - { label: 'The paper''s grid, step 0.005: error', quantity: [fixed, summary, error.max], expected: 6.59e-10, within: 3% }
  - { label: 'The paper''s grid, step 0.005: drift of the mass', quantity: [fixed, drift, mass], below: 1e-13 }
  - { label: From step 0.1 to 0.05, quantity: [coarse-0.1, largest, '|u - u_other|', coarse-0.05], expected: 2.181e-5, within: 3% }
  - { label: From step 0.05 to 0.025, quantity: [coarse-0.05, largest, '|u - u_other|', coarse-0.025], expected: 1.008e-7, within: 3%, quick: true }
  - { label: From step 0.025 to 0.0125, quantity: [coarse-0.025, largest, '|u - u_other|', coarse-0.0125], expected: 9.59e-10, within: 3% }
  - { label: 'Estimate standard: steps', quantity: [standard, summary, steps], expected: 470, within: 30 }
  - { label: 'Estimate standard: error', quantity: [standard, summary, error.max], below: 1e-8 }
  - { label: 'Estimate standard: drift of the mass', quantity: 2*a, of: { a: [standard, summary, drift.mass] }, below: 1e-10 }
  - { label: 'Estimate kosti: steps', quantity: [kosti, summary, steps], expected: 470, within: 30 }
  - { label: 'Estimate kosti: error', quantity: [kosti, summary, error.max], below: 1e-8 }
  - { label: 'Estimate kosti: drift of the mass', quantity: 2*a, of: { a: [kosti, summary, drift.mass] }, below: 1e-10 }
  - { label: 'A step of 2π/600 is warned of, and diverges', quantity: [unstable, says, diverged, stability limit], expected: 1 }
