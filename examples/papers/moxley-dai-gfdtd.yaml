citation: Moxley and Dai, "A G-FDTD method for solving the multi-dimensional time-dependent Schrödinger equation"
precision: double
scenarios:
  packet:
    equation: i*u_t + u_xx = 0
    parameters: { k: 0.2*pi, q: 1 + i*t/50, U: exp((-(x - 100)^2/200 + i*k*(x - 100) - i*k^2*t)/q)/sqrt(q) }
    domain: { x: { range: [0.5, 400.5], points: 400, boundary: dirichlet } }
    initial: U
    exact: U
    time: { end: 60, step: 0.4 }
    method: { name: gfdtd, operator: 2, density: staggered }
    output: { frames: 1, samples: 1 }
runs:
  exact-in-time: [packet, backend=cpu, 'method={name: strang, operator: 2}', time.step=60]
  order-2-0.4: [packet, method.order=2, time.step=0.4]
  order-2-0.2: [packet, method.order=2, time.step=0.2]
  order-4-0.4: [packet, method.order=4, time.step=0.4]
  order-4-0.2: [packet, method.order=4, time.step=0.2]
  order-6-0.4: [packet, method.order=6, time.step=0.4]
  order-6-0.2: [packet, method.order=6, time.step=0.2]
  space-2-1: [packet, method.operator=2, 'domain.x.range=[1 - 0.5/1, 401 - 0.5/1]', domain.x.points=400, time.step=0.4/1]
  space-2-2: [packet, method.operator=2, 'domain.x.range=[1 - 0.5/2, 401 - 0.5/2]', domain.x.points=800, time.step=0.4/4]
  space-2-4: [packet, method.operator=2, 'domain.x.range=[1 - 0.5/4, 401 - 0.5/4]', domain.x.points=1600, time.step=0.4/16]
  space-4-1: [packet, method.operator=4, 'domain.x.range=[1 - 0.5/1, 401 - 0.5/1]', domain.x.points=400, time.step=0.4/1]
  space-4-2: [packet, method.operator=4, 'domain.x.range=[1 - 0.5/2, 401 - 0.5/2]', domain.x.points=800, time.step=0.4/4]
  space-4-4: [packet, method.operator=4, 'domain.x.range=[1 - 0.5/4, 401 - 0.5/4]', domain.x.points=1600, time.step=0.4/16]
  small: [barrier, domain.x.points=200, domain.y.points=200, 'method={name: gfdtd, operator: 2, density: staggered}', time.step=0.35, 'output={frames: 1, samples: 1}']
  refused-2: [small, method.order=2, 'time={end: 400*0.25, step: 0.25}']
  unguarded-2: [refused-2, method.guard=false, method.density=plain, 'output={frames: 1, samples: every-step}']
  refused-6: [small, method.order=6, 'time={end: 400*0.45, step: 0.45}']
  unguarded-6: [refused-6, method.guard=false, method.density=plain, 'output={frames: 1, samples: every-step}']
checks:
  - { label: 'Order 2, step 0.4: error in time', quantity: [order-2-0.4, largest, '|re(u - u_other)|', exact-in-time], expected: 0.02692, within: 1%, single: {} }
  - { label: 'Order 2, step 0.2: error in time', quantity: [order-2-0.2, largest, '|re(u - u_other)|', exact-in-time], expected: 0.006714, within: 1%, single: {} }
  - { label: 'Order 4, step 0.4: error in time', quantity: [order-4-0.4, largest, '|re(u - u_other)|', exact-in-time], expected: 1.401e-5, within: 1% }
  - { label: 'Order 4, step 0.2: error in time', quantity: [order-4-0.2, largest, '|re(u - u_other)|', exact-in-time], expected: 8.719e-7, within: 1% }
  - { label: 'Order 6, step 0.4: error in time', quantity: [order-6-0.4, largest, '|re(u - u_other)|', exact-in-time], expected: 4.327e-9, within: 1%, quick: true }
  - { label: 'Order 6, step 0.2: error in time', quantity: [order-6-0.2, largest, '|re(u - u_other)|', exact-in-time], expected: 6.722e-11, within: 1% }
  - { label: 'Differences of order 2, spacing 1/1', quantity: [space-2-1, largest, '|re(u - exact)|'], expected: 0.6948, within: 1% }
  - { label: 'Differences of order 2, spacing 1/2', quantity: [space-2-2, largest, '|re(u - exact)|'], expected: 0.1838, within: 1% }
  - { label: 'Differences of order 2, spacing 1/4', quantity: [space-2-4, largest, '|re(u - exact)|'], expected: 0.04574, within: 1% }
  - { label: 'Differences of order 4, spacing 1/1', quantity: [space-4-1, largest, '|re(u - exact)|'], expected: 0.04563, within: 1% }
  - { label: 'Differences of order 4, spacing 1/2', quantity: [space-4-2, largest, '|re(u - exact)|'], expected: 0.002919, within: 1% }
  - { label: 'Differences of order 4, spacing 1/4', quantity: [space-4-4, largest, '|re(u - exact)|'], expected: 0.000186, within: 1% }
  - { label: The share inside the barrier, quantity: [small, last, passed/mass], expected: 0.795973, within: 1e-5, single: {} }
  - { label: 'Drift of the staggered mass, small', quantity: [small, summary, drift.mass], below: 1e-12, single: { below: 1e-6 } }
  - { label: 'Drift of the staggered mass, order-2-0.4', quantity: [order-2-0.4, summary, drift.mass], below: 1e-12 }
  - { label: 'Drift of the staggered mass, order-4-0.4', quantity: [order-4-0.4, summary, drift.mass], below: 1e-12 }
  - { label: 'Drift of the staggered mass, order-6-0.4', quantity: [order-6-0.4, summary, drift.mass], below: 1e-12 }
  - { label: 'Order 2, step 0.25 is refused', quantity: [refused-2, says, refused, stable here only below], expected: 1 }
  - { label: 'Unguarded, it passes a height of 10 within 400 steps', quantity: 10 - a, of: { a: [unguarded-2, highest, peak] }, below: 0, single: {} }
  - { label: 'Order 6, step 0.45 is refused', quantity: [refused-6, says, refused, stable here only below], expected: 1 }
  - { label: 'Unguarded, it passes a height of 10 within 400 steps', quantity: 10 - a, of: { a: [unguarded-6, highest, peak] }, below: 0, single: {} }
