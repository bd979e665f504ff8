citation: 'Aljohani and Ben Mabrouk, "On a mixed cubic-superlinear non radially symmetric Schrödinger system - Part II: numerical solutions"'
precision: double
runs:
  free: [crossed-ridges, parameters.n=64, domain.x.points=n, domain.y.points=n, time.step=32/n, 'output={frames: 1, samples: every-step}']
  crossed: [free, time.end=10, parameters.G1=|V|^2*U, parameters.G2=(|U|^2 + 0.08i/3*tanh((y - t/10)/10))*V, parameters.h=180/n, parameters.nodes=(1 + step(|x - 10| - 89.9))*(1 + step(|y - 10| - 89.9)), 'diagnostics={miss: nodes*|u - U|^2, size: nodes*|U|^2}']
  diagonal: [crossed, parameters.U=(0.32/9)^(2/3)*exp(i*((0.32/9 - 0.005)*t - (x - (y))/20))*sech((x - (y) - t/10)/10)^(4/3), parameters.V=(0.56/9)^(2/3)*exp(i*((0.32/9 - 0.005)*t + (x - (y))/20))*sech((y - (x) - t/10)/10)^(4/3), parameters.G1=(|V|^2 - 0.08/3*sech((x - y - t/10)/10)^2 + 0.04i*tanh((x - y - t/10)/10))*U, parameters.G2=(|U|^2 + 0.04i*tanh((y - x - t/10)/10))*V, parameters.Ux=((0.32/9)^(2/3)*exp(i*((0.32/9 - 0.005)*t - (x + h - (y))/20))*sech((x + h - (y) - t/10)/10)^(4/3) - (0.32/9)^(2/3)*exp(i*((0.32/9 - 0.005)*t - (x - h - (y))/20))*sech((x - h - (y) - t/10)/10)^(4/3))/(2*h), parameters.Vx=((0.56/9)^(2/3)*exp(i*((0.32/9 - 0.005)*t + (x + h - (y))/20))*sech((y - (x + h) - t/10)/10)^(4/3) - (0.56/9)^(2/3)*exp(i*((0.32/9 - 0.005)*t + (x - h - (y))/20))*sech((y - (x - h) - t/10)/10)^(4/3))/(2*h), 'domain.x.boundary={left: {neumann: {u: -Ux, v: -Vx}}, right: {neumann: {u: Ux, v: Vx}}}', 'domain.y.boundary={left: {neumann: {u: Ux, v: Vx}}, right: {neumann: {u: -Ux, v: -Vx}}}']
  crossed-32: [crossed, parameters.n=32]
  crossed-64: [crossed, parameters.n=64]
  crossed-128: [crossed, parameters.n=128]
  diagonal-32: [diagonal, parameters.n=32]
  diagonal-64: [diagonal, parameters.n=64]
  diagonal-128: [diagonal, parameters.n=128]
  equal-0.5: [free, parameters.n=32, 'time={end: 10, step: 0.5}', 'output={frames: 1, samples: 1}']
  equal-0.25: [free, parameters.n=32, 'time={end: 10, step: 0.25}', 'output={frames: 1, samples: 1}']
  equal-0.125: [free, parameters.n=32, 'time={end: 10, step: 0.125}', 'output={frames: 1, samples: 1}']
  unequal-0.5: [free, parameters.n=32, 'time={end: 10, step: 0.5}', 'output={frames: 1, samples: 1}', 'method.weights=[0.5, 0.3, 0.2]']
  unequal-0.25: [free, parameters.n=32, 'time={end: 10, step: 0.25}', 'output={frames: 1, samples: 1}', 'method.weights=[0.5, 0.3, 0.2]']
  unequal-0.125: [free, parameters.n=32, 'time={end: 10, step: 0.125}', 'output={frames: 1, samples: 1}', 'method.weights=[0.5, 0.3, 0.2]']
  unstable: [equal-0.5, 'method.weights=[0.1, 0.8, 0.1]']
checks:
  - { label: 'Crossed ridges, 32 cells', quantity: [crossed-32, highest, sqrt(miss/size)], expected: 0.01755, within: 1%, quick: true }
  - { label: 'Crossed ridges, 64 cells', quantity: [crossed-64, highest, sqrt(miss/size)], expected: 0.004741, within: 1%, single: {} }
  - { label: 'Crossed ridges, 128 cells', quantity: [crossed-128, highest, sqrt(miss/size)], expected: 0.001205, within: 1% }
  - { label: 'Diagonal ridges, 32 cells', quantity: [diagonal-32, highest, sqrt(miss/size)], expected: 0.03511, within: 2%, quick: true }
  - { label: 'Diagonal ridges, 64 cells', quantity: [diagonal-64, highest, sqrt(miss/size)], expected: 0.008848, within: 2%, single: {} }
  - { label: 'Diagonal ridges, 128 cells', quantity: [diagonal-128, highest, sqrt(miss/size)], expected: 0.002207, within: 2% }
  - { label: 'Unforced: relative drift of the discrete mass', quantity: a/b, of: { a: [free, drift, discrete_mass], b: [free, first, discrete_mass] }, below: 1e-12, single: { below: 3e-5 } }
  - { label: 'Unforced: the peak at t = 40', quantity: [free, largest, '|u|'], expected: 0.11625, within: 0.0001, single: {} }
  - { label: 'The order in time, equal weights', quantity: log(a/b)/log(2), of: { a: [equal-0.5, distance, equal-0.25], b: [equal-0.25, distance, equal-0.125] }, expected: 2, within: 0.1 }
  - { label: 'The order in time, unequal weights', quantity: log(a/b)/log(2), of: { a: [unequal-0.5, distance, unequal-0.25], b: [unequal-0.25, distance, unequal-0.125] }, expected: 1, within: 0.1 }
  - { label: Unstable weights are warned of, quantity: [unstable, says, weights are unstable], expected: 1 }
