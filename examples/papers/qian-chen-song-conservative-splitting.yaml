citation: Qian, Chen and Song, "Novel conservative methods for Schrödinger equations with variable coefficients over long time"
precision: double
scenarios:
  lattice:
    equation: i*u_t + u_xx/2 - cos(x)^2*u - |u|^2*u = 0
    domain: { x: { range: [0, 2*pi], points: 64 } }
    initial: sin(x)
    exact: sin(x)*exp(-1.5i*t)
    time: { end: 5, step: 0.005 }
    method: { name: strang, linear: cayley, coefficients: averaged, nyquist: zero }
    output: { frames: 1, samples: 1 }
  chirped:
    equation: i*u_t + rate/2*u_xx + rate/s*|u|^2*u = 0
    parameters: { s: sin(t) + 3, rate: cos(t), U: sech(x/s)*exp(i*(x^2 - 1)/(2*s))/sqrt(s) }
    domain: { x: { range: [-64, 64], points: 1024 } }
    initial: U
    exact: U
    time: { end: 2, step: 0.02 }
    method: { name: strang, operator: wavelet, linear: cayley, coefficients: averaged }
    output: { frames: 1, samples: 1 }
runs:
  fourier: [lattice]
  wavelet: [lattice, method.operator=wavelet, method.nyquist=keep]
  fourier-midpoint: [fourier, method.local=midpoint]
  wavelet-midpoint: [wavelet, method.local=midpoint, time.step=0.001]
  chirped-0.02: [chirped, time.step=0.02]
  chirped-0.01: [chirped, time.step=0.01]
  chirped-0.005: [chirped, time.step=0.005]
  frozen: [chirped, parameters.s=sin(t) + sin(sqrt(2)*t) + 5, parameters.rate=cos(t) + sqrt(2)*cos(sqrt(2)*t), method.coefficients=frozen, domain.x.points=512, 'time={end: 5, step: 0.001}']
checks:
  - { label: 'Wavelet stencil: its centre', quantity: [fact, wavelet-centre], expected: -3.4232942072261894, within: 1e-13 }
  - { label: 'Wavelet stencil: its second moment', quantity: [fact, wavelet-moment], expected: 1, within: 1e-13 }
  - { label: 'Table 3, Fourier: re part, largest error', quantity: [fourier-midpoint, largest, '|re(u - exact)|'], expected: 8.98e-6, within: 1%, published: true }
  - { label: 'Table 3, Fourier: re part, L² error', quantity: [fourier-midpoint, norm, re(u - exact)], expected: 1.59e-5, within: 1%, published: true }
  - { label: 'Table 3, Fourier: im part, largest error', quantity: [fourier-midpoint, largest, '|im(u - exact)|'], expected: 3.165e-6, within: 1%, published: true }
  - { label: 'Table 3, Fourier: im part, L² error', quantity: [fourier-midpoint, norm, im(u - exact)], expected: 5.884e-6, within: 1%, published: true }
  - { label: 'Table 3, wavelets: re part, largest error', quantity: [wavelet-midpoint, largest, '|re(u - exact)|'], expected: 3.599e-7, within: 1%, published: true }
  - { label: 'Table 3, wavelets: re part, L² error', quantity: [wavelet-midpoint, norm, re(u - exact)], expected: 6.362e-7, within: 1%, published: true }
  - { label: 'Table 3, wavelets: im part, largest error', quantity: [wavelet-midpoint, largest, '|im(u - exact)|'], expected: 1.267e-7, within: 1%, published: true }
  - { label: 'Table 3, wavelets: im part, L² error', quantity: [wavelet-midpoint, norm, im(u - exact)], expected: 2.353e-7, within: 1%, published: true }
  - { label: 'As printed, fourier: re part', quantity: [fourier, norm, re(u - exact)], expected: 2.165e-6, within: 1% }
  - { label: 'As printed, fourier: im part', quantity: [fourier, norm, im(u - exact)], expected: 8e-7, within: 1% }
  - { label: 'As printed, fourier: drift of the charge', quantity: [fourier, drift, mass], below: 1e-11 }
  - { label: 'As printed, wavelet: re part', quantity: [wavelet, norm, re(u - exact)], expected: 2.165e-6, within: 1%, quick: true }
  - { label: 'As printed, wavelet: im part', quantity: [wavelet, norm, im(u - exact)], expected: 8e-7, within: 1% }
  - { label: 'As printed, wavelet: drift of the charge', quantity: [wavelet, drift, mass], below: 1e-11 }
  - { label: 'Chirped soliton, step 0.02', quantity: [chirped-0.02, norm, re(u - exact)], expected: 0.00127, within: 2%, single: { within: 5% } }
  - { label: 'Chirped soliton, step 0.01', quantity: [chirped-0.01, norm, re(u - exact)], expected: 0.0003305, within: 2%, single: { within: 5% } }
  - { label: 'Chirped soliton, step 0.005', quantity: [chirped-0.005, norm, re(u - exact)], expected: 8.338e-5, within: 2%, single: { within: 5% } }
  - { label: 'Table 2, frozen: re part, largest error', quantity: [frozen, largest, '|re(u - exact)|'], expected: 0.0001373, within: 5%, published: true }
  - { label: 'Table 2, frozen: re part, L² error', quantity: [frozen, norm, re(u - exact)], expected: 0.0004821, within: 5%, published: true }
  - { label: 'Table 2, frozen: im part, largest error', quantity: [frozen, largest, '|im(u - exact)|'], expected: 0.0001341, within: 5%, published: true }
  - { label: 'Table 2, frozen: im part, L² error', quantity: [frozen, norm, im(u - exact)], expected: 0.0004791, within: 5%, published: true }
