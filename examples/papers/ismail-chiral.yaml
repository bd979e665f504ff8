citation: Ismail, Al-Basyouni and Aydin, "Conservative finite difference schemes for the chiral nonlinear Schrödinger equation"
precision: double
runs:
  base: [chiral-solitons, 'output={frames: 1, samples: 1}', 'diagnostics={I2: 2*im(conj(u)*u_x), I3: lambda*|u|^4 + 4*im(conj(u)*u_x), I4: lambda*|u_x|^2 + 4*im(conj(u)*u_x) + lambda^2*|u|^6}']
  bright: [base, 'parameters={lambda: 0.5, U: 0.5*sech(0.5*sqrt(0.5)*(x - t/2))*exp(i*(x/2 - t/16))}', initial=U, exact=U, 'domain.x={range: [-25, 25], points: 1000, boundary: dirichlet}', 'time={end: 5, step: 0.01}']
  dark: [bright, parameters.U=0.5*tanh(0.5*sqrt(0.5)*(x + t/2))*exp(-i*(x/2 + t/4)), 'domain.x.boundary={left: {robin: 0.5i}, right: {robin: -0.5i}}', time.step=0.001, 'output={frames: 1, samples: every-step}', 'diagnostics={ends: (step(x - 24.99) - step(-24.99 - x))*|u|^2/0.025}']
  dark-iterated: [dark, method=crank-nicolson]
  dark-three-level: [dark, 'method={name: three-level, weights: [0.5, 0, 0.5]}']
  dark-extrapolated: [dark, method=extrapolated]
  bright-iterated: [bright, method=crank-nicolson]
  bright-three-level: [bright, 'method={name: three-level, weights: [0.5, 0, 0.5]}']
  bright-extrapolated: [bright, method=extrapolated]
  collision: [base, 'time={end: 10, step: 0.001}']
  wide-iterated-500: [bright-iterated, 'domain.x={range: [-50, 50], points: 500, boundary: dirichlet}', time.step=20/500]
  wide-iterated-1000: [bright-iterated, 'domain.x={range: [-50, 50], points: 1000, boundary: dirichlet}', time.step=20/1000]
  wide-iterated-2000: [bright-iterated, 'domain.x={range: [-50, 50], points: 2000, boundary: dirichlet}', time.step=20/2000]
  wide-three-level-500: [bright-three-level, 'domain.x={range: [-50, 50], points: 500, boundary: dirichlet}', time.step=20/500]
  wide-three-level-1000: [bright-three-level, 'domain.x={range: [-50, 50], points: 1000, boundary: dirichlet}', time.step=20/1000]
  wide-three-level-2000: [bright-three-level, 'domain.x={range: [-50, 50], points: 2000, boundary: dirichlet}', time.step=20/2000]
  wide-extrapolated-500: [bright-extrapolated, 'domain.x={range: [-50, 50], points: 500, boundary: dirichlet}', time.step=20/500]
  wide-extrapolated-1000: [bright-extrapolated, 'domain.x={range: [-50, 50], points: 1000, boundary: dirichlet}', time.step=20/1000]
  wide-extrapolated-2000: [bright-extrapolated, 'domain.x={range: [-50, 50], points: 2000, boundary: dirichlet}', time.step=20/2000]
  risky: [dark-extrapolated, 'time={end: 0.1, step: 0.01}']
checks:
  - { label: 'Dark, iterated: largest error', quantity: [dark-iterated, summary, error.max], expected: 0.0001032, within: 0.5%, published: true }
  - { label: 'Dark, iterated: L2', quantity: sqrt(a), of: { a: [dark-iterated, total, '|u - exact|^2'] }, expected: 0.001784, within: 0.5%, published: true }
  - { label: 'Dark, iterated: mass, with what crossed the ends', quantity: a - b/4, of: { a: [dark-iterated, last, mass], b: [dark-iterated, summed, (ends + ends_before)*(t - t_before)] }, expected: 11.0857865, within: 1e-7, published: true }
  - { label: 'Dark, three-level: largest error', quantity: [dark-three-level, summary, error.max], expected: 0.0001032, within: 0.5%, published: true }
  - { label: 'Dark, three-level: L2', quantity: sqrt(a), of: { a: [dark-three-level, total, '|u - exact|^2'] }, expected: 0.001784, within: 0.5%, published: true }
  - { label: 'Dark, three-level: mass, with what crossed the ends', quantity: a - b/4, of: { a: [dark-three-level, last, mass], b: [dark-three-level, summed, (ends + ends_before)*(t - t_before)] }, expected: 11.0857865, within: 1e-7, published: true }
  - { label: 'Dark, extrapolated: largest error', quantity: [dark-extrapolated, summary, error.max], expected: 0.0001032, within: 0.5%, published: true, single: { below: 0.0005 } }
  - { label: 'Dark, extrapolated: L2', quantity: sqrt(a), of: { a: [dark-extrapolated, total, '|u - exact|^2'] }, expected: 0.001784, within: 0.5%, published: true }
  - { label: 'Dark, extrapolated: mass, with what crossed the ends', quantity: a - b/4, of: { a: [dark-extrapolated, last, mass], b: [dark-extrapolated, summed, (ends + ends_before)*(t - t_before)] }, expected: 11.0857865, within: 1e-7, published: true }
  - { label: 'Bright, iterated: I2', quantity: [bright-iterated, last, I2], expected: 1.413988, within: 3e-6, published: true }
  - { label: 'Bright, iterated: I3', quantity: [bright-iterated, last, I3], expected: 2.945829, within: 3e-6, published: true }
  - { label: 'Bright, iterated: I4', quantity: [bright-iterated, last, I4], expected: 3.045923, within: 3e-6, published: true }
  - { label: 'Bright, iterated: largest error', quantity: [bright-iterated, largest, step(24.99 - |x|)*|u - exact|], expected: 0.00034, within: 5%, published: true, single: {} }
  - { label: 'Bright, iterated: L2', quantity: sqrt(a), of: { a: [bright-iterated, total, step(24.99 - |x|)*|u - exact|^2] }, expected: 0.00202, within: 5%, published: true, single: {} }
  - { label: 'Bright, iterated: drift of the mass', quantity: [bright-iterated, drift, mass], below: 1e-10 }
  - { label: 'Bright, three-level: I2', quantity: [bright-three-level, last, I2], expected: 1.413988, within: 3e-6, published: true }
  - { label: 'Bright, three-level: I3', quantity: [bright-three-level, last, I3], expected: 2.945829, within: 3e-6, published: true }
  - { label: 'Bright, three-level: I4', quantity: [bright-three-level, last, I4], expected: 3.045923, within: 3e-6, published: true, quick: true }
  - { label: 'Bright, three-level: largest error', quantity: [bright-three-level, largest, step(24.99 - |x|)*|u - exact|], expected: 0.00034, within: 5%, published: true, single: {} }
  - { label: 'Bright, three-level: L2', quantity: sqrt(a), of: { a: [bright-three-level, total, step(24.99 - |x|)*|u - exact|^2] }, expected: 0.00202, within: 5%, published: true, single: {} }
  - { label: 'Bright, three-level: drift of the mass', quantity: [bright-three-level, drift, mass], below: 1e-10 }
  - { label: 'Bright, extrapolated: I2', quantity: [bright-extrapolated, last, I2], expected: 1.413988, within: 3e-6, published: true }
  - { label: 'Bright, extrapolated: I3', quantity: [bright-extrapolated, last, I3], expected: 2.945829, within: 3e-6, published: true }
  - { label: 'Bright, extrapolated: I4', quantity: [bright-extrapolated, last, I4], expected: 3.045923, within: 3e-6, published: true }
  - { label: 'Bright, extrapolated: largest error', quantity: [bright-extrapolated, largest, step(24.99 - |x|)*|u - exact|], expected: 0.00034, within: 5%, published: true, single: {} }
  - { label: 'Bright, extrapolated: L2', quantity: sqrt(a), of: { a: [bright-extrapolated, total, step(24.99 - |x|)*|u - exact|^2] }, expected: 0.00202, within: 5%, published: true, single: {} }
  - { label: 'Bright, extrapolated: drift of the mass', quantity: [bright-extrapolated, drift, mass], below: 1e-10 }
  - { label: 'Collision at t = 10: mass', quantity: [collision, last, mass], expected: 5.164771, within: 5e-6, published: true }
  - { label: 'Collision at t = 10: I2', quantity: [collision, last, I2], expected: 4.637349, within: 5e-6, published: true }
  - { label: 'Collision at t = 10: I3', quantity: [collision, last, I3], expected: 10.198182, within: 5e-6, published: true }
  - { label: 'Collision at t = 10: I4', quantity: [collision, last, I4], expected: 10.913261, within: 5e-6, published: true }
  - { label: 'Wide box, iterated, 500 cells', quantity: [wide-iterated-500, summary, error.max], expected: 0.0008371, within: 1% }
  - { label: 'Wide box, iterated, 1000 cells', quantity: [wide-iterated-1000, summary, error.max], expected: 0.0002094, within: 1% }
  - { label: 'Wide box, iterated, 2000 cells', quantity: [wide-iterated-2000, summary, error.max], expected: 5.236e-5, within: 1% }
  - { label: 'Wide box, three-level, 500 cells', quantity: [wide-three-level-500, summary, error.max], expected: 0.000853, within: 1% }
  - { label: 'Wide box, three-level, 1000 cells', quantity: [wide-three-level-1000, summary, error.max], expected: 0.0002135, within: 1% }
  - { label: 'Wide box, three-level, 2000 cells', quantity: [wide-three-level-2000, summary, error.max], expected: 5.337e-5, within: 1% }
  - { label: 'Wide box, extrapolated, 500 cells', quantity: [wide-extrapolated-500, summary, error.max], expected: 0.0008412, within: 1% }
  - { label: 'Wide box, extrapolated, 1000 cells', quantity: [wide-extrapolated-1000, summary, error.max], expected: 0.0002105, within: 1% }
  - { label: 'Wide box, extrapolated, 2000 cells', quantity: [wide-extrapolated-2000, summary, error.max], expected: 5.262e-5, within: 1% }
  - { label: Extrapolation is warned of at step 0.01, quantity: [risky, says, finest waves grow], expected: 1 }
