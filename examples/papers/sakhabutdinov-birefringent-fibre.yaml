citation: Sakhabutdinov, Anfinogentov, Morozov, Burdin, Bourdine, Gabdulkhakov and Kuznetsov, "Original solution of coupled nonlinear Schrödinger equations for simulation of ultrashort optical pulse propagation in a birefringent fiber"
precision: double
scenarios:
  chirped:
    equation: u_t = -0.1*u - u_x - 0.5i*u_xx
    parameters: { n: 400, w: 1 - i*(1 + 0.5i)*t, U: exp(-t/10 - (1 + 0.5i)*(x - t)^2/(2*w))/sqrt(w) }
    domain: { x: { range: [-30, 30], points: n, boundary: dirichlet } }
    initial: U
    exact: U
    time: { end: 1, step: 8/n }
    method: eight-point
    output: { frames: 1, samples: 1 }
runs:
  vector: [chirped, 'equation=[u_t = 0.5i*u_xx + b*u_xxx + i*(|u|^2 + 2/3*|v|^2)*u, v_t = 0.5i*v_xx + b*v_xxx + i*(|v|^2 + 2/3*|u|^2)*v]', 'parameters={n: 400, b: 0, U: sqrt(0.6)*sech(x)*exp(i*t/2)}', 'initial={u: U, v: U}', 'exact={u: U, v: U}']
  chirped-400: [chirped, parameters.n=400]
  vector-400: [vector, parameters.n=400]
  chirped-800: [chirped, parameters.n=800]
  vector-800: [vector, parameters.n=800]
  pulse: [birefringent-fibre, 'output={frames: 1, samples: 1}', 'diagnostics={first: T*|A|^2, second: T*|B|^2, shift: -im(conj(A)*(A_T - 0.25^2/6*A_TTT) + conj(B)*(B_T - 0.25^2/6*B_TTT))}']
  split-step: [birefringent-fibre, backend=cpu, 'output={frames: 1, samples: 1}', domain.x.boundary=periodic, method=blanes-moan]
  pulse-512: [pulse, domain.x.points=512, time.step=0.25/32]
  once-512: [pulse-512, method.solves=once]
  once: [pulse, method.solves=once]
  negative: [vector, parameters.b=-0.01]
  negative-split: [negative, backend=cpu, domain.x.boundary=periodic, method=blanes-moan]
checks:
  - { label: 'Chirped Gaussian, 400 cells', quantity: [chirped-400, summary, error.max], expected: 0.003637, within: 1%, single: {}, quick: true }
  - { label: 'Its ratio of energies, less exp(-0.2)', quantity: b/a - exp(-0.2), of: { a: [chirped-400, first, mass], b: [chirped-400, last, mass] }, expected: 0, within: 2e-5, single: {} }
  - { label: 'Vector soliton, 400 cells', quantity: [vector-400, summary, error.max], expected: 0.00219, within: 1%, single: {} }
  - { label: 'Chirped Gaussian, 800 cells', quantity: [chirped-800, summary, error.max], expected: 0.0009034, within: 1%, single: {} }
  - { label: 'Its ratio of energies, less exp(-0.2)', quantity: b/a - exp(-0.2), of: { a: [chirped-800, first, mass], b: [chirped-800, last, mass] }, expected: 0, within: 2e-5, single: {} }
  - { label: 'Vector soliton, 800 cells', quantity: [vector-800, summary, error.max], expected: 0.0005374, within: 1%, single: {} }
  - { label: 'The pulse: peak power of A', quantity: [pulse, largest, '|A|^2'], expected: 69865, within: 0.02%, single: {} }
  - { label: The centroid of A, quantity: [pulse, last, first/mass_A], expected: 0.819, within: 0.001, single: {} }
  - { label: 'The pulse: peak power of B', quantity: [pulse, largest, '|B|^2'], expected: 71421, within: 0.02%, single: {} }
  - { label: The centroid of B, quantity: [pulse, last, second/mass_B], expected: -0.1771, within: 0.001, single: {} }
  - { label: The mean shift of frequency, quantity: [pulse, last, shift/mass], expected: -0.04018, within: 0.5%, single: {} }
  - { label: 'Against split-step: the fall from 512 to 1024 cells', quantity: a/b, of: { a: [pulse-512, largest, 'max(|A - A_other|, |B - B_other|)', split-step], b: [pulse, largest, 'max(|A - A_other|, |B - B_other|)', split-step] }, expected: 4, within: 0.2, single: {} }
  - { label: The same with one pass, quantity: a/b, of: { a: [once-512, largest, 'max(|A - A_other|, |B - B_other|)', split-step], b: [once, largest, 'max(|A - A_other|, |B - B_other|)', split-step] }, expected: 2.2, within: 0.1, single: {} }
  - { label: 'Negative third-order dispersion, against split-step', quantity: [negative, largest, '|u - u_other|', negative-split], below: 0.003, single: {} }
