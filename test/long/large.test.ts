import { expect, test } from 'vitest';
import { run } from '../../src/node';
import { gpuBackend } from '../../src/backend/gpu/backend';
import { findAdapter } from '../../src/host/dawn';
import { planJob } from '../../src/run/job';
import { complete, startJob } from '../../src/run/simulation';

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

test("4096² runs within WebGPU's default limits", async () => {
  const device = await (await findAdapter(true)).requestDevice();
  expect(device.limits.maxStorageBufferBindingSize).toBe(2 ** 27);
  const [, domain, exact] = GRIDS[0];
  const job = planJob({
    equation: 'i*u_t + lap(u) = 0',
    domain,
    initial: exact,
    exact,
    time: { end: 0.05, step: 0.05 },
    output: { frames: 1 },
  });
  const backend = gpuBackend({ device, name: 'default limits', software: false, wait: (promise) => promise });
  expect((await complete(await startJob(job, backend))).summary.error.l2).toBeLessThan(2e-6);
});
