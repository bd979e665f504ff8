citation: Zheng, "Split-step Fourier method for generalized nonlinear Schrödinger equation"
precision: double
runs:
  thesis: [fibre-soliton, 'method={name: lie, first: linear, local: frozen, remainder: 4}', 'output={frames: 1, samples: 1}']
  wave: [thesis, 'parameters={alpha: 0, beta2: 2, beta3: 0.1, gamma: -2, s: 0.01, TR: 0, K: 18*beta2 + 36*beta3 + gamma*(1 + 12*s)}', exact=exp(i*(K*z - 6*T)), initial=exp(-6i*T), 'domain.x={range: [-pi, pi], points: 128}', 'time={end: 1, step: 0.1}']
  three-points: [wave, method.remainder=2, parameters.TR=0.1]
  wave-256: [wave, parameters.beta3=0.12, time.step=0.01, domain.x.points=256]
  wave-512: [wave, parameters.beta3=0.12, time.step=0.01, domain.x.points=512]
  wave-1024: [wave, parameters.beta3=0.12, time.step=0.01, domain.x.points=1024]
  soliton-1: [thesis, 'time={end: 10, step: 1}', exact=sech(T + 0.0002*z)*exp(-0.01i*z)]
  soliton-0.1: [thesis, 'time={end: 10, step: 0.1}', exact=sech(T + 0.0002*z)*exp(-0.01i*z)]
  soliton-0.01: [thesis, 'time={end: 10, step: 0.01}', exact=sech(T + 0.0002*z)*exp(-0.01i*z)]
  short-box: [thesis, 'domain.x={range: [-pi, pi], points: 128}', 'time={end: 10, step: 0.1}']
  wide-box: [thesis, 'domain.x.range=[-10*pi, 10*pi]', 'time={end: 1, step: 0.01}']
  lossy: [wide-box, parameters.alpha=0.2]
  raman: [wide-box, 'parameters={alpha: 0, beta2: 0.02, beta3: 0, gamma: -0.02, s: 0, TR: 0.1}', diagnostics.shift=im(conj(A)*A_T)]
checks:
  - { label: 'Table 2, three points', quantity: [three-points, largest, 'max(|re(A - exact)|, |im(A - exact)|)'], expected: 0.0034515902, within: 0.0001%, published: true, quick: true }
  - { label: 'Table 4, five points', quantity: [wave, largest, 'max(|re(A - exact)|, |im(A - exact)|)'], expected: 5.9519327e-5, within: 0.01%, published: true, single: { within: 15% } }
  - { label: 'Table 5, 256 points', quantity: [wave-256, largest, 'max(|re(A - exact)|, |im(A - exact)|)'], expected: 3.752348e-6, within: 0.01%, published: true }
  - { label: 'Table 5, 512 points', quantity: [wave-512, largest, 'max(|re(A - exact)|, |im(A - exact)|)'], expected: 2.349763e-7, within: 0.01%, published: true }
  - { label: 'Table 5, 1024 points', quantity: [wave-1024, largest, 'max(|re(A - exact)|, |im(A - exact)|)'], expected: 1.469414e-8, within: 0.01%, published: true }
  - { label: 'Soliton, step 1', quantity: [soliton-1, summary, error.max], expected: 0.001662, within: 2% }
  - { label: 'Soliton, step 0.1', quantity: [soliton-0.1, summary, error.max], expected: 0.0001662, within: 2% }
  - { label: 'Soliton, step 0.01', quantity: [soliton-0.01, summary, error.max], expected: 1.662e-5, within: 2% }
  - { label: 'Table 8: the sum of |A|² at z = 10', quantity: [short-box, total, '|A|^2'], expected: 40.5916638, within: 1e-7, published: true }
  - { label: 'Loss: the ratio of energies, less exp(-0.2)', quantity: b/a - exp(-0.2), of: { a: [lossy, first, mass], b: [lossy, last, mass] }, expected: 0, within: 1e-8 }
  - { label: Raman shift at z = 1, quantity: [raman, last, shift], expected: -0.002133, within: 0.5% }
