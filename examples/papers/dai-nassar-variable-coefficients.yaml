citation: Dai and Nassar, "A finite difference scheme for the generalized nonlinear Schrödinger equation with variable coefficients"
precision: double
runs:
  linear: [damped-soliton, 'parameters={A: x^2 + 1, B: 0, p: 3, F: 0.01*t, U: x*exp(-0.005*t^2 - 2i*t)}', initial=U, exact=U, 'domain.x={range: [0, 5], points: 50, boundary: {dirichlet: U}}', 'time={end: 20, step: 0.01}', 'output={frames: 1, samples: 1}']
  linear-halved: [linear, time.step=0.005]
  shifted: [linear, parameters.A=(x + 0.1)^2 + 1]
  soliton-600: [damped-soliton, parameters.F=0, exact=1.5*exp(i*(2*x + 1.75*t))*sech(1.5*(x + 5 + 4*t)), domain.x.points=600, 'time={end: 1, step: 12/600}', 'output={frames: 1, samples: 1}']
  soliton-1200: [damped-soliton, parameters.F=0, exact=1.5*exp(i*(2*x + 1.75*t))*sech(1.5*(x + 5 + 4*t)), domain.x.points=1200, 'time={end: 1, step: 12/1200}', 'output={frames: 1, samples: 1}']
  soliton-2400: [damped-soliton, parameters.F=0, exact=1.5*exp(i*(2*x + 1.75*t))*sech(1.5*(x + 5 + 4*t)), domain.x.points=2400, 'time={end: 1, step: 12/2400}', 'output={frames: 1, samples: 1}']
  damped: [damped-soliton, domain.x.points=600, time.step=0.02, method.tolerance=1e-13, 'output={frames: 1, samples: every-step}', diagnostics.P=B*|u|^(p + 1)/(p + 1)]
  quintic: [damped, 'parameters={A: 2 + sin(x), B: 1, p: 5, F: 0.1}', initial=exp(-x^2 + i*x), time.end=2]
checks:
  - { label: 'Linear case, step 0.01', quantity: [linear, summary, error.max], expected: 9.72e-6, within: 2%, single: { below: 0.0001 }, quick: true }
  - { label: 'Linear case, step 0.005', quantity: [linear-halved, summary, error.max], expected: 2.53e-6, within: 2% }
  - { label: 'Table 1, with A a cell too far: |u(0.5)|', quantity: [shifted, modulus, 20, 0.5], expected: 0.073845, within: 2e-5, published: true }
  - { label: 'Table 1: the error there', quantity: [shifted, largest, step(0.01 - |x - 0.5|)*|u - exact|], expected: 0.00868, within: 0.5%, published: true }
  - { label: 'Table 1, with A a cell too far: |u(1.0)|', quantity: [shifted, modulus, 20, 1.0], expected: 0.143663, within: 2e-5, published: true }
  - { label: 'Table 1: the error there', quantity: [shifted, largest, step(0.01 - |x - 1.0|)*|u - exact|], expected: 0.01127, within: 0.5%, published: true }
  - { label: 'Table 1, with A a cell too far: |u(1.5)|', quantity: [shifted, modulus, 20, 1.5], expected: 0.211746, within: 2e-5, published: true }
  - { label: 'Table 1: the error there', quantity: [shifted, largest, step(0.01 - |x - 1.5|)*|u - exact|], expected: 0.011416, within: 0.5%, published: true }
  - { label: 'Table 1, with A a cell too far: |u(2.0)|', quantity: [shifted, modulus, 20, 2.0], expected: 0.278616, within: 2e-5, published: true }
  - { label: 'Table 1: the error there', quantity: [shifted, largest, step(0.01 - |x - 2.0|)*|u - exact|], expected: 0.010523, within: 0.5%, published: true }
  - { label: 'Table 1, with A a cell too far: |u(2.5)|', quantity: [shifted, modulus, 20, 2.5], expected: 0.34523, within: 2e-5, published: true }
  - { label: 'Table 1: the error there', quantity: [shifted, largest, step(0.01 - |x - 2.5|)*|u - exact|], expected: 0.00906, within: 0.5%, published: true }
  - { label: 'Table 1, with A a cell too far: |u(3.0)|', quantity: [shifted, modulus, 20, 3.0], expected: 0.411777, within: 2e-5, published: true }
  - { label: 'Table 1: the error there', quantity: [shifted, largest, step(0.01 - |x - 3.0|)*|u - exact|], expected: 0.007422, within: 0.5%, published: true }
  - { label: 'Table 1, with A a cell too far: |u(3.5)|', quantity: [shifted, modulus, 20, 3.5], expected: 0.478219, within: 2e-5, published: true }
  - { label: 'Table 1: the error there', quantity: [shifted, largest, step(0.01 - |x - 3.5|)*|u - exact|], expected: 0.005689, within: 0.5%, published: true }
  - { label: 'Table 1, with A a cell too far: |u(4.0)|', quantity: [shifted, modulus, 20, 4.0], expected: 0.544464, within: 2e-5, published: true }
  - { label: 'Table 1: the error there', quantity: [shifted, largest, step(0.01 - |x - 4.0|)*|u - exact|], expected: 0.003808, within: 0.5%, published: true }
  - { label: 'Table 1, with A a cell too far: |u(4.5)|', quantity: [shifted, modulus, 20, 4.5], expected: 0.610593, within: 2e-5, published: true }
  - { label: 'Table 1: the error there', quantity: [shifted, largest, step(0.01 - |x - 4.5|)*|u - exact|], expected: 0.001891, within: 0.5%, published: true }
  - { label: 'Undamped soliton, 600 cells', quantity: [soliton-600, summary, error.max], expected: 0.1136, within: 1%, single: {} }
  - { label: 'Undamped soliton, 1200 cells', quantity: [soliton-1200, summary, error.max], expected: 0.027727, within: 1%, single: {} }
  - { label: 'Undamped soliton, 2400 cells', quantity: [soliton-2400, summary, error.max], expected: 0.0068943, within: 1%, single: {} }
  - { label: 'Damped: drift of the rescaled mass', quantity: a/b, of: { a: [damped, drift, mass*exp(0.2*t)], b: [damped, first, mass] }, below: 1e-11, single: { below: 0.0001 } }
  - { label: 'Damped: the summed energy balance', quantity: '|a|', of: { a: [damped, summed, (-energy/2 - P)*exp(0.2*t) - (-energy_before/2 - P_before)*exp(0.2*t_before) + exp(-0.1*(t + t_before))*(P*exp(0.4*t) - P_before*exp(0.4*t_before))] }, below: 1e-10, single: { below: 0.0001 } }
  - { label: 'Quintic: drift of the rescaled mass', quantity: a/b, of: { a: [quintic, drift, mass*exp(0.2*t)], b: [quintic, first, mass] }, below: 1e-11, single: { below: 0.0001 } }
  - { label: 'Quintic: the summed energy balance', quantity: '|a|', of: { a: [quintic, summed, (-energy/2 - P)*exp(0.2*t) - (-energy_before/2 - P_before)*exp(0.2*t_before) + exp(-0.2*(t + t_before))*(P*exp(0.6*t) - P_before*exp(0.6*t_before))] }, below: 1e-11, single: { below: 0.0001 } }
  - { label: 'Damped: the peak at t = 4', quantity: [damped, summary, peak], expected: 0.68536, within: 0.0001, single: {} }
