citation: Trofimov and Trykin, "Implicit finite-difference schemes, based on the Rosenbrock method, for nonlinear Schrödinger equation with artificial boundary conditions"
precision: double
scenarios:
  kerr:
    equation: A_t + i*A_xx + i*gamma*V*A + i*psi*|A|^2*A = 0
    parameters: { psi: 20, gamma: -1, V: exp(-(x - 20)^2) }
    domain: { x: { range: [0, 40], points: 4000, boundary: dirichlet } }
    initial: V
    time: { end: 1, step: 0.01 }
    output: { frames: 1, samples: 1 }
  leaving:
    equation: A_t + i*D*A_xx + i*pi*A = 0
    parameters: { D: 1/(4*pi), q: 1 - 4i*D*t, s: x - 15, U: exp(-(s - t)^2/q - 2i*pi*s)/sqrt(q) }
    domain: { x: { range: [0, 20], points: 200, boundary: { left: dirichlet, right: { absorbing: { wavenumber: 2*pi } } } } }
    initial: U
    exact: U
    time: { end: 10, step: 0.01 }
    output: { frames: 1, samples: 1 }
runs:
  complex: [kerr, method=rosenbrock]
  real: [kerr, 'method={name: rosenbrock, coefficient: real}']
  conservative: [kerr, 'method={name: crank-nicolson, tolerance: 1e-13}']
  coarse: [kerr, parameters.psi=5, parameters.gamma=1, domain.x.points=400]
  reference: [coarse, backend=cpu, method=crank-nicolson, time.step=1/3200]
  complex-100: [coarse, method=rosenbrock, time.step=1/100]
  complex-200: [coarse, method=rosenbrock, time.step=1/200]
  real-100: [coarse, 'method={name: rosenbrock, coefficient: real}', time.step=1/100]
  real-200: [coarse, 'method={name: rosenbrock, coefficient: real}', time.step=1/200]
  conservative-100: [coarse, 'method={name: crank-nicolson, tolerance: 1e-13}', time.step=1/100]
  conservative-200: [coarse, 'method={name: crank-nicolson, tolerance: 1e-13}', time.step=1/200]
  leaving-complex-200: [leaving, method=rosenbrock, domain.x.points=200]
  leaving-conservative-200: [leaving, 'method={name: crank-nicolson, tolerance: 1e-13}', domain.x.points=200]
  leaving-complex-2000: [leaving, method=rosenbrock, domain.x.points=2000]
  leaving-conservative-2000: [leaving, 'method={name: crank-nicolson, tolerance: 1e-13}', domain.x.points=2000]
  strips: [leaving, method=combined, domain.x.points=2000]
  harmonic: [conservative, 'equation=[A_t + i*A_xx + i*V*A + 20i*B*conj(A) = 0, B_t + i*B_xx + i*V*B + 20i*A^2 = 0]', 'initial={A: V, B: 0}', domain.x.points=800]
  harmonic-ends: [harmonic, method.mixing=ends]
  harmonic-real: [harmonic, 'method={name: rosenbrock, coefficient: real}']
  plane: [layered-medium, 'output={frames: 1, samples: 1}', 'parameters={D: 1/(4*pi), psi: 0, eps: 1, q: 1 - 4i*D*t, U: exp(-((x - 5 - t)^2 + (y - 5)^2)/q - 2i*pi*(x - 5))/q}', initial=U, exact=U, time.end=1, domain.x.points=100, domain.y.points=100]
  plane-finer: [plane, domain.x.points=200, domain.y.points=200, time.step=0.01]
  plane-kerr: [plane, parameters.psi=-1, domain.x.boundary=dirichlet, domain.y.boundary=dirichlet]
checks:
  - { label: 'Table 2, complex: change of the mass', quantity: [complex, drift, mass], expected: 0.152964, within: 0.1%, published: true, single: {} }
  - { label: 'Table 2, complex: change of the energy', quantity: [complex, drift, energy], expected: 4.592049, within: 0.1%, published: true, single: {} }
  - { label: 'Table 2, real: change of the mass', quantity: [real, drift, mass], expected: 0.1067, within: 0.1%, published: true, single: {} }
  - { label: 'Table 2, real: change of the energy', quantity: [real, drift, energy], expected: 2.523858, within: 0.1%, published: true, single: {} }
  - { label: 'Conservative: change of the mass', quantity: [conservative, drift, mass], below: 1e-10 }
  - { label: 'Conservative: change of the energy', quantity: [conservative, drift, energy], below: 1e-10 }
  - { label: 'Complex, 100 steps', quantity: [complex-100, largest, '|A - A_other|', reference], expected: 0.0008312, within: 2%, quick: true }
  - { label: 'Complex, 200 steps', quantity: [complex-200, largest, '|A - A_other|', reference], expected: 0.0002153, within: 2% }
  - { label: 'Real, 100 steps', quantity: [real-100, largest, '|A - A_other|', reference], expected: 0.003687, within: 2% }
  - { label: 'Real, 200 steps', quantity: [real-200, largest, '|A - A_other|', reference], expected: 0.0008967, within: 2% }
  - { label: 'Conservative, 100 steps', quantity: [conservative-100, largest, '|A - A_other|', reference], expected: 0.0004338, within: 2% }
  - { label: 'Conservative, 200 steps', quantity: [conservative-200, largest, '|A - A_other|', reference], expected: 0.0001076, within: 2% }
  - { label: 'Table 6, complex, 200 cells', quantity: [leaving-complex-200, largest, '| |A|^2 - |exact|^2 |'], expected: 0.009347, within: 0.1%, published: true }
  - { label: 'Table 6, conservative, 200 cells', quantity: [leaving-conservative-200, largest, '| |A|^2 - |exact|^2 |'], expected: 0.009351, within: 0.1%, published: true }
  - { label: 'Table 6, complex, 2000 cells', quantity: [leaving-complex-2000, largest, '| |A|^2 - |exact|^2 |'], expected: 0.000598, within: 2%, published: true, single: {} }
  - { label: 'Table 6, conservative, 2000 cells', quantity: [leaving-conservative-2000, largest, '| |A|^2 - |exact|^2 |'], expected: 0.000612, within: 2%, published: true }
  - { label: Combined over conservative, quantity: a/b, of: { a: [strips, largest, '| |A|^2 - |exact|^2 |'], b: [leaving-conservative-2000, largest, '| |A|^2 - |exact|^2 |'] }, expected: 1, within: 1% }
  - { label: 'Second harmonic, mixing in the middle: mass', quantity: [harmonic, drift, mass], below: 1e-11 }
  - { label: 'Mixing at the ends: energy', quantity: 2*a, of: { a: [harmonic-ends, drift, energy] }, below: 1e-11 }
  - { label: 'Second harmonic, real coefficient: change of the mass', quantity: [harmonic-real, drift, mass], expected: 0.006615, within: 0.1%, single: {} }
  - { label: '2D, h = 0.1', quantity: [plane, largest, '| |A|^2 - |exact|^2 |'], expected: 0.07841, within: 1%, single: {} }
  - { label: '2D, h = 0.05', quantity: [plane-finer, largest, '| |A|^2 - |exact|^2 |'], expected: 0.01973, within: 1%, single: {} }
  - { label: '2D, defocusing: the largest intensity', quantity: [plane-kerr, largest, '|A|^2'], expected: 0.42726, within: 1%, single: {} }
