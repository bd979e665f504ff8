citation: Bao and Zheng, "A time-splitting spectral method for three-wave interactions in media with competing quadratic and cubic nonlinearities"
precision: double
runs:
  base: [three-waves, parameters.g1=1, parameters.q=0, initial.w=0, 'domain.x={range: [-16, 16], points: 512}', 'time={end: 1, step: 1/128}', 'output={frames: 1, samples: 1}', 'method.matrix=[[g1*(U/4 + V/6 + W/2) + b, g1/12*conj(u)*v - g2/4*W, g2/2*conj(w)*v + a/2*conj(v)], [g1*(V/4 + U/6 + W/2) - b, g2/2*conj(w)*u + a/2*conj(u)], [g1*(W/2 + U + V) - q/2]]']
  reference: [base, backend=cpu, 'method={name: blanes-moan}', time.step=1/512]
  halved: [base, time.step=1/256]
  fine: [base, backend=cpu, time.step=1/512, domain.x.points=1024]
  points-64: [base, time.step=1/512, domain.x.points=64]
  points-128: [base, time.step=1/512, domain.x.points=128]
  points-256: [base, time.step=1/512, domain.x.points=256]
  quadratic: [base, parameters.g1=0, parameters.q=-3, initial.w=3*hump, 'exact={u: 1.5*hump*exp(i*t), v: 1.5*hump*exp(i*t), w: 3*hump*exp(2i*t)}']
  kerr: [base, parameters.g1=8, parameters.b=1, parameters.q=1, parameters.Su=sech(sqrt(2)*(x - t))*exp(i*(x + 1.5*t)), parameters.Sv=Su*exp(-2i*t), parameters.Sw=sech(2*sqrt(2)*(x - t/2))*exp(i*(x + 1.25*t))]
  kerr-u: [kerr, 'initial={u: Su, v: 0, w: 0}', 'exact={u: Su, v: 0, w: 0}']
  kerr-v: [kerr, 'initial={u: 0, v: Sv, w: 0}', 'exact={u: 0, v: Sv, w: 0}']
  kerr-w: [kerr, 'initial={u: 0, v: 0, w: Sw}', 'exact={u: 0, v: 0, w: Sw}']
  plane: [base, domain.x.points=128, 'domain.y={range: [-16, 16], points: 128}', parameters.hump=(exp(-(x - 1.5)^2 - y^2) + exp(-(x + 1.5)^2 - y^2))/1.5, 'time={end: 3, step: 1/32}']
  wrong: [base, method.matrix.0.1=g1/12*conj(u)*v + g2/4*W]
checks:
  - { label: 'Table 2, step 1/128', quantity: sqrt(a/b), of: { a: [base, total, '|u - u_other|^2 + |v - v_other|^2 + |w - w_other|^2', reference], b: [base, total, '|u_other|^2 + |v_other|^2 + |w_other|^2', reference] }, expected: 6.806e-5, within: 1%, published: true }
  - { label: 'Table 2, step 1/256', quantity: sqrt(a/b), of: { a: [halved, total, '|u - u_other|^2 + |v - v_other|^2 + |w - w_other|^2', reference], b: [halved, total, '|u_other|^2 + |v_other|^2 + |w_other|^2', reference] }, expected: 1.702e-5, within: 1%, published: true }
  - { label: 'Table 1, 64 points', quantity: sqrt(a/b), of: { a: [points-64, total, '|u - u_other|^2 + |v - v_other|^2 + |w - w_other|^2', fine], b: [points-64, total, '|u_other|^2 + |v_other|^2 + |w_other|^2', fine] }, expected: 0.02537, within: 2%, published: true }
  - { label: 'Table 1, 128 points', quantity: sqrt(a/b), of: { a: [points-128, total, '|u - u_other|^2 + |v - v_other|^2 + |w - w_other|^2', fine], b: [points-128, total, '|u_other|^2 + |v_other|^2 + |w_other|^2', fine] }, expected: 0.0002329, within: 2%, published: true }
  - { label: 'Table 1, 256 points', quantity: sqrt(a/b), of: { a: [points-256, total, '|u - u_other|^2 + |v - v_other|^2 + |w - w_other|^2', fine], b: [points-256, total, '|u_other|^2 + |v_other|^2 + |w_other|^2', fine] }, expected: 2.28e-8, within: 2%, published: true }
  - { label: Drift of the total power, quantity: [points-256, summary, drift.mass], below: 1e-12 }
  - { label: Quadratic soliton, quantity: [quadratic, summary, error.l2], expected: 6.482e-5, within: 1%, single: { below: 0.0003 }, quick: true }
  - { label: Kerr soliton in u, quantity: [kerr-u, summary, error.l2], expected: 3.589e-5, within: 1% }
  - { label: Kerr soliton in v, quantity: [kerr-v, summary, error.l2], expected: 3.589e-5, within: 1% }
  - { label: Kerr soliton in w, quantity: [kerr-w, summary, error.l2], expected: 0.0003379, within: 1% }
  - { label: '2D: the power of the harmonic at t = 3', quantity: [plane, last, mass_w], expected: 1.604967, within: 1e-5 }
  - { label: A matrix that misses the equation is refused, quantity: [wrong, says, refused, method.matrix], expected: 1 }
