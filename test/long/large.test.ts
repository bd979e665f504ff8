import { expect, test } from 'vitest';
import { run } from '../../src/node';

const axis = (points) => ({ range: [-8, 8], points });
const GRIDS = [
  ['4096²', { x: axis(4096), y: axis(4096) }, 'exp(-r^2/(1 + 4i*t))/(1 + 4i*t)'],
  ['2^22', { x: axis(2 ** 22) }, 'exp(-r^2/(1 + 4i*t))/sqrt(1 + 4i*t)'],
];

test.each(GRIDS)('a Gaussian spreads exactly on a grid of %s, on the GPU', async (_, domain, exact) => {
  const time = { end: 0.1, step: 0.05 };
  const scenario = {
    equation: 'i*u_t + lap(u) = 0',
    domain,
    initial: exact,
    exact,
    time,
    output: { frames: 1, samples: 1 },
  };
  expect((await run(scenario, { backend: 'gpu' })).summary.error.l2).toBeLessThan(2e-6);
});
