import { expect, test } from 'vitest';
import { run } from '../../src/node';
import { scratch } from '../support/command';
import { python } from '../support/python';

/** Evaluates a Python expression of `data`, the run's fields, and returns it through JSON. */
function read(folder, expression) {
  const source = `import json, numpy, xarray
data = xarray.open_zarr('fields.zarr', chunks=None)
print(json.dumps(${expression}))`;
  return JSON.parse(python(source, folder));
}

test.each(['cpu', 'gpu'])('xarray opens a %s run with the right coordinates and values', async (backend) => {
  const out = scratch();
  const scenario = {
    equation: 'i*u_t + lap(u) = 0',
    domain: { x: { range: [0, '2*pi'], points: 12 }, y: { range: [0, 1], points: 5, boundary: 'dirichlet' } },
    initial: 'exp(2i*x)*sin(pi*y)',
    time: { start: 1, end: 1.3, step: 0.01 },
    output: { frames: 3 },
  };
  await run(scenario, { backend, out });
  const exact = 'numpy.exp(2j*data.x - 1j*(4 + numpy.pi**2)*(data.t - 1))*numpy.sin(numpy.pi*data.y)';
  const found = read(
    out,
    `[data.u.dims, data.u.shape, data.t.values.tolist(), data.y.values.tolist(), float(data.x[3]), float(abs(data.u - ${exact}).max())]`,
  );
  const near = (values) => values.map((value) => expect.closeTo(value, 12));
  expect(found.slice(0, 5)).toEqual([
    ['t', 'y', 'x'],
    [4, 5, 12],
    near([1, 1.1, 1.2, 1.3]),
    near([0.1, 0.3, 0.5, 0.7, 0.9]),
    ...near([Math.PI / 2]),
  ]);
  expect(found[5]).toBeLessThan(backend === 'cpu' ? 1e-13 : 3e-6);
});
