citation: Sun, "The stability and convergence of an explicit difference scheme for the Schrödinger equation on an infinite domain by using artificial boundary conditions"
precision: double
scenarios:
  arch:
    equation: i*u_t = -u_xx/2
    parameters: { n: 8 }
    domain: { x: { range: [0, 1], points: n, boundary: transparent } }
    initial: x*(1 - x)
    # The solution at t = 1, which is an integral over the data, by Gauss's rule.
    exact: >-
      exp(-i*pi/4)/sqrt(2*pi)*(
      0.0009849965727784554*exp(0.5i*(x - 0.019855071751231912)^2) +
      0.010155100093007368*exp(0.5i*(x - 0.10166676129318664)^2) +
      0.02838322389110883*exp(0.5i*(x - 0.2372337950418355)^2) +
      0.04381001277643863*exp(0.5i*(x - 0.4082826787521751)^2) +
      0.04381001277643863*exp(0.5i*(x - 0.5917173212478248)^2) +
      0.02838322389110883*exp(0.5i*(x - 0.7627662049581645)^2) +
      0.010155100093007368*exp(0.5i*(x - 0.8983332387068134)^2) +
      0.0009849965727784557*exp(0.5i*(x - 0.9801449282487681)^2))
    time: { end: 1, step: 0.25/n^2 }
    method: leapfrog
    output: { frames: 1, samples: every-step }
runs:
  half-8: [arch, parameters.n=8, method.start=0.5, 'output={frames: 1, samples: 1}']
  half-16: [arch, parameters.n=16, method.start=0.5, 'output={frames: 1, samples: 1}']
  half-32: [arch, parameters.n=32, method.start=0.5, 'output={frames: 1, samples: 1}']
  whole-8: [arch, parameters.n=8]
  whole-16: [arch, parameters.n=16]
  unstable: [arch, time.step=1/127]
  marginal: [arch, time.step=1/128]
  gaussian: [transparent-ends, domain.x.points=200, 'time={end: 1, step: 1/1600}', 'output={frames: 1, samples: 1}']
checks:
  - { label: 'Table 2, half start, 8 cells', quantity: [half-8, summary, error.absolute], expected: 0.001951271, within: 1e-8, published: true, quick: true }
  - { label: 'Table 2, half start, 16 cells', quantity: [half-16, summary, error.absolute], expected: 0.0004987582, within: 1e-8, published: true }
  - { label: 'Table 2, half start, 32 cells', quantity: [half-32, summary, error.absolute], expected: 0.0001243734, within: 1e-8, published: true, single: { within: 2% } }
  - { label: 'Printed start, 8 cells', quantity: [whole-8, summary, error.absolute], expected: 0.001748837, within: 1e-8 }
  - { label: 'Table 3: the growth ratio', quantity: a/b, of: { a: [whole-8, highest, two_levels], b: [whole-8, first, two_levels] }, expected: 1.002829, within: 1e-6, published: true }
  - { label: The bound never rises, quantity: a/b - 1, of: { a: [whole-8, highest, bound], b: [whole-8, first, bound] }, below: 1e-12 }
  - { label: 'Printed start, 16 cells', quantity: [whole-16, summary, error.absolute], expected: 0.000413687, within: 1e-8 }
  - { label: 'Table 3: the growth ratio', quantity: a/b, of: { a: [whole-16, highest, two_levels], b: [whole-16, first, two_levels] }, expected: 1.000345, within: 1e-6, published: true }
  - { label: The bound never rises, quantity: a/b - 1, of: { a: [whole-16, highest, bound], b: [whole-16, first, bound] }, below: 1e-12 }
  - { label: 'Table 10: the mass after 127 steps', quantity: [unstable, last, mass], expected: 113.676, within: 0.002, published: true }
  - { label: That step is warned of, quantity: [unstable, says, stability limit], expected: 1 }
  - { label: So is one at the limit, quantity: [marginal, says, stability limit], expected: 1 }
  - { label: 'A Gaussian leaves, with V = 3', quantity: [gaussian, summary, error.absolute], expected: 0.038956, within: 0.1%, single: {} }
