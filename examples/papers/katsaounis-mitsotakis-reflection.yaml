citation: Katsaounis and Mitsotakis, "On the reflection of solitons of the nonlinear Schrödinger equation"
scenarios:
  manufactured:
    equation: i*u_t + lap(u) - 2*|u|^2*u = i*w + lap(w) - 2*w^3
    parameters: { w: exp(t)*x*(1 - x)*y*(0.5 - y) }
    domain:
      x: { range: [0, 1], points: 48, boundary: dirichlet }
      y: { range: [0, 0.5], points: 24, boundary: dirichlet }
    initial: w
    exact: w
    time: { end: 4, step: 0.5 }
    method: relaxation
runs:
  step-0.5: [manufactured, time.step=0.5]
  step-0.25: [manufactured, time.step=0.25]
  step-0.08: [manufactured, time.step=0.08]
  step-0.0625: [manufactured, time.step=0.0625]
  step-0.03125: [manufactured, time.step=0.03125]
  wall: [diagonal-wall, output.frames=3]
  wall-f64: [wall, backend=cpu]
  coarse-wall: [wall, domain.x.points=128, domain.y.points=16, time.step=0.05]
  bright: [soliton-reflection, domain.y=null, domain.x.points=1024, time.step=2.5e-3, method=relaxation, output=null]
  dark: [dark-reflection, domain.y=null, domain.x.points=640, time.step=0.0125, method=relaxation, output=null]
  # For the solver's checks the soliton starts against the wall.
  solver-256: [diagonal-wall, method.tolerance=1e-6, 'initial=(1 + i*tanh((x + 6.5)/sqrt(2)))/sqrt(2)', time.end=0.2, 'output={frames: 1, samples: 1}']
  solver-512: [solver-256, domain.x.points=512, domain.y.points=64, time.step=0.0125, time.end=0.1]
  solver-1024: [solver-256, domain.x.points=1024, domain.y.points=128, time.step=0.00625, time.end=0.025]
  solver-2048: [solver-256, domain.x.points=2048, domain.y.points=256, time.step=0.003125, time.end=0.00625]
  solver-long-step: [solver-1024, time.step=0.05, time.end=0.2]
  solver-slivers: [solver-1024, domain.polygon.vertices.1.0=-7.00007]
checks:
  - { label: 'Table 1: error at step 0.5', quantity: [step-0.5, summary, error.absolute], expected: 9.02e-3, within: 1%, published: true }
  - { label: 'Table 1: error at step 0.25', quantity: [step-0.25, summary, error.absolute], expected: 2.27e-3, within: 1%, published: true, quick: true }
  - { label: 'Table 1: error at step 0.08', quantity: [step-0.08, summary, error.absolute], expected: 2.35e-4, within: 1%, published: true }
  - { label: 'Table 1: error at step 0.0625', quantity: [step-0.0625, summary, error.absolute], expected: 1.43e-4, within: 1%, published: true }
  - { label: 'Table 1: error at step 0.03125', quantity: [step-0.03125, summary, error.absolute], expected: 3.49e-5, within: 1%, published: true }
  - { label: 'Trapezoid: mass', quantity: [wall, first, mass], expected: 28.171683, within: 2e-6, published: true, single: { within: 0.001% } }
  - { label: 'Trapezoid: energy, as the paper halves it', quantity: E/2, of: { E: [wall, first, energy] }, expected: 13.61443, within: 1e-5, single: { within: 0.001% } }
  - { label: 'Trapezoid: drift of the mass', quantity: [wall, summary, drift.mass], below: 1e-10, single: { below: 1e-5 } }
  - { label: 'Trapezoid: drift of the energy', quantity: [wall, summary, drift.energy], below: 1e-10, single: { below: 1e-5 } }
  - { label: 'Trapezoid: distance from the CPU', quantity: [wall, distance, wall-f64], below: 2e-4, only: gpu }
  - { label: '|u| at (-7, -0.5), t = 5', quantity: [wall, modulus, 5, -7, -0.5], expected: 0.489092, within: 4e-3 }
  - { label: '|u| at (-6, 0.5), t = 5', quantity: [wall, modulus, 5, -6, 0.5], expected: 0.748084, within: 4e-3 }
  - { label: '|u| at (-4, -0.75), t = 5', quantity: [wall, modulus, 5, -4, -0.75], expected: 0.977427, within: 4e-3 }
  - { label: '|u| at (-1, 0.75), t = 5', quantity: [wall, modulus, 5, -1, 0.75], expected: 0.999688, within: 4e-3 }
  - { label: '|u| at (0, -0.5), t = 5', quantity: [wall, modulus, 5, 0, -0.5], expected: 0.999924, within: 4e-3 }
  - { label: '|u| at (6, 0), t = 5', quantity: [wall, modulus, 5, 6, 0], expected: 1.000004, within: 4e-3 }
  - { label: '|u| at (-7, -0.5), t = 10', quantity: [wall, modulus, 10, -7, -0.5], expected: 1.006885, within: 4e-3 }
  - { label: '|u| at (-6, 0.5), t = 10', quantity: [wall, modulus, 10, -6, 0.5], expected: 0.985431, within: 4e-3 }
  - { label: '|u| at (-4, -0.75), t = 10', quantity: [wall, modulus, 10, -4, -0.75], expected: 1.012281, within: 4e-3 }
  - { label: '|u| at (-1, 0.75), t = 10', quantity: [wall, modulus, 10, -1, 0.75], expected: 0.798486, within: 4e-3 }
  - { label: '|u| at (0, -0.5), t = 10', quantity: [wall, modulus, 10, 0, -0.5], expected: 0.784775, within: 4e-3 }
  - { label: '|u| at (6, 0), t = 10', quantity: [wall, modulus, 10, 6, 0], expected: 0.983807, within: 4e-3 }
  - { label: '|u| at (-7, -0.5), t = 15', quantity: [wall, modulus, 15, -7, -0.5], expected: 1.009589, within: 4e-3 }
  - { label: '|u| at (-6, 0.5), t = 15', quantity: [wall, modulus, 15, -6, 0.5], expected: 0.984332, within: 4e-3 }
  - { label: '|u| at (-4, -0.75), t = 15', quantity: [wall, modulus, 15, -4, -0.75], expected: 1.02535, within: 4e-3 }
  - { label: '|u| at (-1, 0.75), t = 15', quantity: [wall, modulus, 15, -1, 0.75], expected: 0.960463, within: 4e-3 }
  - { label: '|u| at (0, -0.5), t = 15', quantity: [wall, modulus, 15, 0, -0.5], expected: 0.978387, within: 4e-3 }
  - { label: '|u| at (6, 0), t = 15', quantity: [wall, modulus, 15, 6, 0], expected: 0.781408, within: 4e-3 }
  - label: 'Fall of the worst probe error at t = 10, as h halves'
    quantity: >-
      max(max(max(max(max(|c0 - 1.006885|, |c1 - 0.985431|), |c2 - 1.012281|), |c3 - 0.798486|), |c4 - 0.784775|), |c5 - 0.983807|)
      / max(max(max(max(max(|f0 - 1.006885|, |f1 - 0.985431|), |f2 - 1.012281|), |f3 - 0.798486|), |f4 - 0.784775|), |f5 - 0.983807|)
    of:
      c0: [coarse-wall, modulus, 10, -7, -0.5]
      c1: [coarse-wall, modulus, 10, -6, 0.5]
      c2: [coarse-wall, modulus, 10, -4, -0.75]
      c3: [coarse-wall, modulus, 10, -1, 0.75]
      c4: [coarse-wall, modulus, 10, 0, -0.5]
      c5: [coarse-wall, modulus, 10, 6, 0]
      f0: [wall, modulus, 10, -7, -0.5]
      f1: [wall, modulus, 10, -6, 0.5]
      f2: [wall, modulus, 10, -4, -0.75]
      f3: [wall, modulus, 10, -1, 0.75]
      f4: [wall, modulus, 10, 0, -0.5]
      f5: [wall, modulus, 10, 6, 0]
    expected: 4.1
    within: 0.6
  - { label: 'Bright soliton: height at t = 3', quantity: [bright, crest-height], expected: 2.0008, within: 2e-4, quick: true }
  - { label: 'Bright soliton: place', quantity: [bright, crest-place], expected: 2.3438, within: 5e-4, quick: true }
  - { label: 'Dark soliton: depth at t = 15', quantity: [dark, trough-height], expected: 0.7067, within: 5e-4 }
  - { label: 'Dark soliton: place', quantity: [dark, trough-place], expected: -2.191, within: 3e-3 }
  - { label: 'COCG iterations to 1e-6: 256 × 32', quantity: [solver-256, summary, iterations.linear], below: 15 }
  - { label: 'COCG iterations to 1e-6: 512 × 64', quantity: [solver-512, summary, iterations.linear], below: 15 }
  - { label: 'COCG iterations to 1e-6: 1024 × 128', quantity: [solver-1024, summary, iterations.linear], below: 15 }
  - { label: 'COCG iterations to 1e-6: 2048 × 256', quantity: [solver-2048, summary, iterations.linear], below: 15 }
  - { label: 'COCG iterations to 1e-6: 1024 × 128, step 0.05', quantity: [solver-long-step, summary, iterations.linear], below: 15 }
  - { label: 'COCG iterations to 1e-6: 1024 × 128, sliver cells', quantity: [solver-slivers, summary, iterations.linear], below: 15 }
