import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/command';
import { example, expectNear, record } from '../support/runs';

test('on the GPU, a zoom follows a collapse over 100,000 times', async () => {
  const { summary, rows } = await record(example('collapse-zoom', 'output.frames=1'), { backend: 'gpu' });
  expect(summary).toMatchObject({ outcome: 'collapsed', warnings: [] });
  expect(summary.peak / rows[0].peak).toBeGreaterThan(1e5);
  expectNear(summary.blowUpTime / 0.145443, 1, 5e-4);
});

test.each(['periodic', 'dirichlet'])('a zoom follows a moving peak off centre, between %s ends', async (boundary) => {
  const axis = `{range: [-5, 5], points: 160, boundary: ${boundary}}`;
  const out = scratch();
  const settings = [
    `domain={x: ${axis}, y: ${axis}}`,
    'initial=4*exp(-(x - 1)^2 - (y + 0.7)^2 - 2i*x)',
    'stop.growth=100',
  ];
  const { summary, frame } = await record(example('collapse-zoom', ...settings), { out });
  expectNear(summary.blowUpTime / 0.145443, 1, 5e-4);
  summary.peakAt.forEach((place, n) => expectNear(place, [1 - 4 * summary.time, -0.7][n], 2e-4));
  const { shape } = JSON.parse(readFileSync(join(out, 'fields.zarr/x_nodes/.zarray'), 'utf8'));
  expect(readFileSync(join(out, `fields.zarr/x_nodes/${shape[0] - 1}.0`)).readDoubleLE(0)).toBe(frame.x[0]);
});

test('a collapse that is arrested after a zoom is not trusted', async () => {
  const settings = [
    'equation=i*u_t + u_xx + (|u|^4 + 1e-4i*|u|^8)*u = 0',
    'domain={x: {range: [-8, 8], points: 256}}',
    'initial=1.7*exp(-x^2)',
    'time={end: 0.4, step: 0.005/peak^4}',
  ];
  const { summary } = await record(example('collapse-zoom', ...settings));
  expect(summary.zooms).toBeGreaterThan(0);
  expect(summary.warnings.at(-1)).toMatch(/collapse was arrested/);
});
