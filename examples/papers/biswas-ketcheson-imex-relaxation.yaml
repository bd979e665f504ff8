citation: Biswas and Ketcheson, "Accurate solution of the nonlinear Schrödinger equation via conservative multiple-relaxation ImEx methods"
precision: double
scenarios:
  semiclassical:
    equation: 0.2i*u_t + 0.02*u_xx + |u|^2*u = 0
    domain: { x: { range: [-8, 8], points: 512 } }
    initial: exp(-x^2)
    time: { end: 0.8, step: 0.01 }
    output: { frames: 1, samples: 1 }
runs:
  table-2: [bound-solitons, time.step=0.01, 'output={frames: 1, samples: every-step}', parameters.h=1/16, diagnostics.differenced=|u_x|^2 - h^2/12*|u_xx|^2 + h^4/360*|u_xxx|^2 - h^6/20160*|u_xxxx|^2 + h^8/1814400*|u_xxxxx|^2 - 4*|u|^4]
  strang: [table-2, method=strang]
  imex3: [table-2, method=imex3]
  imex3-relaxed: [table-2, 'method={name: imex3, relaxation: mass}']
  imex4: [table-2, method=imex4]
  reference: [semiclassical, backend=cpu, method=ak4, domain.x.points=1024, time.step=5e-4]
  semi-strang: [semiclassical, method=strang]
  semi-ak4: [semiclassical, method=ak4]
  semi-imex4: [semiclassical, method=imex4]
  semi-imex4-relaxed: [semiclassical, 'method={name: imex4, relaxation: mass}']
  semi-steered: [semi-imex4-relaxed, time.tolerance=1e-6]
  strang-0.01: [bound-solitons, method=strang, 'time={end: 1, step: 0.01}', 'output={frames: 1, samples: 1}']
  strang-0.005: [bound-solitons, method=strang, 'time={end: 1, step: 0.005}', 'output={frames: 1, samples: 1}']
  strang-0.0025: [bound-solitons, method=strang, 'time={end: 1, step: 0.0025}', 'output={frames: 1, samples: 1}']
  ak4-0.01: [bound-solitons, method=ak4, 'time={end: 1, step: 0.01}', 'output={frames: 1, samples: 1}']
  ak4-0.005: [bound-solitons, method=ak4, 'time={end: 1, step: 0.005}', 'output={frames: 1, samples: 1}']
  ak4-0.0025: [bound-solitons, method=ak4, 'time={end: 1, step: 0.0025}', 'output={frames: 1, samples: 1}']
  imex3-0.01: [bound-solitons, method=imex3, 'time={end: 1, step: 0.01}', 'output={frames: 1, samples: 1}']
  imex3-0.005: [bound-solitons, method=imex3, 'time={end: 1, step: 0.005}', 'output={frames: 1, samples: 1}']
  imex3-0.0025: [bound-solitons, method=imex3, 'time={end: 1, step: 0.0025}', 'output={frames: 1, samples: 1}']
  imex3-relaxed-0.01: [bound-solitons, 'method={name: imex3, relaxation: mass}', 'time={end: 1, step: 0.01}', 'output={frames: 1, samples: 1}']
  imex3-relaxed-0.005: [bound-solitons, 'method={name: imex3, relaxation: mass}', 'time={end: 1, step: 0.005}', 'output={frames: 1, samples: 1}']
  imex3-relaxed-0.0025: [bound-solitons, 'method={name: imex3, relaxation: mass}', 'time={end: 1, step: 0.0025}', 'output={frames: 1, samples: 1}']
  imex4-0.01: [bound-solitons, method=imex4, 'time={end: 1, step: 0.01}', 'output={frames: 1, samples: 1}']
  imex4-0.005: [bound-solitons, method=imex4, 'time={end: 1, step: 0.005}', 'output={frames: 1, samples: 1}']
  imex4-0.0025: [bound-solitons, method=imex4, 'time={end: 1, step: 0.0025}', 'output={frames: 1, samples: 1}']
  imex4-relaxed-0.01: [bound-solitons, 'method={name: imex4, relaxation: mass}', 'time={end: 1, step: 0.01}', 'output={frames: 1, samples: 1}']
  imex4-relaxed-0.005: [bound-solitons, 'method={name: imex4, relaxation: mass}', 'time={end: 1, step: 0.005}', 'output={frames: 1, samples: 1}']
  imex4-relaxed-0.0025: [bound-solitons, 'method={name: imex4, relaxation: mass}', 'time={end: 1, step: 0.0025}', 'output={frames: 1, samples: 1}']
  elements: [bound-solitons, 'output={frames: 1, samples: every-step}', 'domain.x={range: [-35 - 35/1119, 35 + 35/1119], points: 1120, boundary: neumann}', 'method={name: imex4, operator: 2}', time.step=0.05]
  both-relaxed: [elements, 'method={name: imex3, operator: 2, relaxation: energy}', 'time={end: 5, step: 0.01, tolerance: 1e-4}']
checks:
  - { label: 'Table 2, imex3: drift of the mass', quantity: [imex3, drift, mass], expected: 0.00899, within: 1%, published: true }
  - { label: 'Table 2, imex4: drift of the mass', quantity: [imex4, drift, mass], expected: 0.000591, within: 1%, published: true }
  - { label: 'Table 2, imex3-relaxed: drift of the energy', quantity: [imex3-relaxed, drift, differenced], expected: 0.0987, within: 1%, published: true }
  - { label: 'Table 2, strang: drift of the energy', quantity: [strang, drift, differenced], expected: 0.185, within: 1%, published: true }
  - { label: 'Table 2, imex3-relaxed: drift of the mass', quantity: [imex3-relaxed, drift, mass], below: 1e-13 }
  - { label: 'Table 3, strang', quantity: [semi-strang, largest, '|u - u_other|', reference], expected: 0.0741, within: 2%, published: true }
  - { label: 'Table 3, ak4', quantity: [semi-ak4, largest, '|u - u_other|', reference], expected: 0.00199, within: 2%, published: true }
  - { label: 'Table 3, imex4', quantity: [semi-imex4, largest, '|u - u_other|', reference], expected: 0.000919, within: 2%, published: true }
  - { label: 'Table 3, imex4-relaxed', quantity: [semi-imex4-relaxed, largest, '|u - u_other|', reference], expected: 0.000349, within: 2%, published: true }
  - { label: 'Table 3, imex4-relaxed with error control', quantity: [semi-steered, largest, '|u - u_other|', reference], expected: 0.000236, within: 5%, published: true }
  - { label: 'Two solitons, strang, step 0.01', quantity: [strang-0.01, summary, error.max], expected: 0.04413, within: 3% }
  - { label: 'Two solitons, strang, step 0.005', quantity: [strang-0.005, summary, error.max], expected: 0.0115, within: 3% }
  - { label: 'Two solitons, strang, step 0.0025', quantity: [strang-0.0025, summary, error.max], expected: 0.00291, within: 3% }
  - { label: 'Two solitons, ak4, step 0.01', quantity: [ak4-0.01, summary, error.max], expected: 0.0009168, within: 3% }
  - { label: 'Two solitons, ak4, step 0.005', quantity: [ak4-0.005, summary, error.max], expected: 6.23e-5, within: 3% }
  - { label: 'Two solitons, ak4, step 0.0025', quantity: [ak4-0.0025, summary, error.max], expected: 3.967e-6, within: 3% }
  - { label: 'Two solitons, imex3, step 0.01', quantity: [imex3-0.01, summary, error.max], expected: 0.03743, within: 3% }
  - { label: 'Two solitons, imex3, step 0.005', quantity: [imex3-0.005, summary, error.max], expected: 0.00517, within: 3% }
  - { label: 'Two solitons, imex3, step 0.0025', quantity: [imex3-0.0025, summary, error.max], expected: 0.0006735, within: 3% }
  - { label: 'Two solitons, imex3-relaxed, step 0.01', quantity: [imex3-relaxed-0.01, summary, error.max], expected: 0.01337, within: 3% }
  - { label: 'Two solitons, imex3-relaxed, step 0.005', quantity: [imex3-relaxed-0.005, summary, error.max], expected: 0.001961, within: 3% }
  - { label: 'Two solitons, imex3-relaxed, step 0.0025', quantity: [imex3-relaxed-0.0025, summary, error.max], expected: 0.0002621, within: 3% }
  - { label: 'Two solitons, imex4, step 0.01', quantity: [imex4-0.01, summary, error.max], expected: 0.002326, within: 3% }
  - { label: 'Two solitons, imex4, step 0.005', quantity: [imex4-0.005, summary, error.max], expected: 0.0001003, within: 3% }
  - { label: 'Two solitons, imex4, step 0.0025', quantity: [imex4-0.0025, summary, error.max], expected: 4.035e-6, within: 3% }
  - { label: 'Two solitons, imex4-relaxed, step 0.01', quantity: [imex4-relaxed-0.01, summary, error.max], expected: 0.0006182, within: 3%, quick: true }
  - { label: 'Two solitons, imex4-relaxed, step 0.005', quantity: [imex4-relaxed-0.005, summary, error.max], expected: 3.409e-5, within: 3% }
  - { label: 'Two solitons, imex4-relaxed, step 0.0025', quantity: [imex4-relaxed-0.0025, summary, error.max], expected: 1.705e-6, within: 3% }
  - { label: 'Table 5, imex4: drift of the mass', quantity: [elements, drift, mass], expected: 0.188, within: 1%, published: true }
  - { label: 'Table 5, imex4: drift of the energy', quantity: [elements, drift, energy], expected: 2.64, within: 1%, published: true }
  - { label: 'Table 5, imex3 with both relaxed: drift of the mass', quantity: [both-relaxed, drift, mass], below: 1e-11 }
  - { label: 'Table 5, imex3 with both relaxed: drift of the energy', quantity: [both-relaxed, drift, energy], below: 1e-11 }
  - { label: 'Table 5, imex3 with both relaxed: steps', quantity: [both-relaxed, summary, steps], expected: 211, within: 15% }
