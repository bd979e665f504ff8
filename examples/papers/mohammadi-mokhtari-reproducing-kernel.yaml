citation: Mohammadi and Mokhtari, "A new algorithm for solving one-dimensional Schrödinger equations in the reproducing kernel space"
precision: double
runs:
  soliton: [reproducing-kernel, 'output={frames: 1, samples: 1}']
  linear: [soliton, equation=i*u_t + u_xx + u/2 = 0, parameters.U=exp(i*(0.5 - 4*pi^2)*t)*sin(2*pi*x), 'domain.x.range=[0, 1]']
  linear-8: [linear, method.cells=8, 'time={end: 0.02, step: 0.02/8}']
  linear-16: [linear, method.cells=16, 'time={end: 0.02, step: 0.02/16}']
  linear-32: [linear, method.cells=32, 'time={end: 0.02, step: 0.02/32}']
  soliton-20: [soliton, method.cells=20, time.step=0.025]
  published: [soliton, 'domain.x.range=[-20, 20]', 'method={name: reproducing-kernel, cells: 20, iterations: 6}', 'time={end: 1, step: 0.05}']
  head-on: [soliton, exact=null, initial=sech(x + 10)*exp(2i*(x + 10)) + sech(x - 10)*exp(-2i*(x - 10)), 'domain.x={range: [-60, 60], points: 2048}', method=blanes-moan, 'time={end: 5, step: 0.01}']
checks:
  - { label: 'The kernel at (0.3, 0.6): plain', quantity: [fact, space-kernel, plain, 0.3, 0.6], expected: 0.05075964, within: 1e-12 }
  - { label: 'The kernel at (0.3, 0.6): yy', quantity: [fact, space-kernel, yy, 0.3, 0.6], expected: -0.4244055, within: 1e-12 }
  - { label: 'The kernel at (0.3, 0.6): xxyy', quantity: [fact, space-kernel, xxyy, 0.3, 0.6], expected: 3.969, within: 1e-12 }
  - { label: The Gram matrix is Hermitian, quantity: [fact, gram-asymmetry], below: 1e-13 }
  - { label: 'Linear, 8 × 8', quantity: [linear-8, summary, error.l2], expected: 0.18091, within: 1%, quick: true }
  - { label: 'Linear, 16 × 16', quantity: [linear-16, summary, error.l2], expected: 0.084473, within: 1% }
  - { label: 'Linear, 32 × 32', quantity: [linear-32, summary, error.l2], expected: 0.027151, within: 1% }
  - { label: 'Soliton, 20 × 4', quantity: [soliton-20, summary, error.l2], expected: 0.10489, within: 1% }
  - { label: 'Soliton, 40 × 8', quantity: [soliton, summary, error.l2], expected: 0.060692, within: 1% }
  - { label: The published case reports its divergence, quantity: [published, says, diverged, Picard], expected: 1 }
  - { label: 'Head-on, by split-step: mass', quantity: [head-on, last, mass], expected: 4, within: 1e-6, published: true }
  - { label: Its energy, quantity: [head-on, last, energy], expected: 14.666666666666666, within: 1e-6 }
  - { label: The place of the right peak, quantity: [head-on, crest-beyond, 0], expected: 10.2, within: 0.06 }
