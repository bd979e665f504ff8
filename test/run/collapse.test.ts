import { expect, test } from 'vitest';
import { crossing } from '../../src/papers/measures';
import { example, expectNear, record } from '../support/runs';

test('on the GPU a collapse passes 2× and 5× on time, and then outruns its grid', async () => {
  const { summary, rows } = await record(example('collapse', 'stop.growth=8'), { backend: 'gpu' });
  expectNear(crossing({ rows }, 8) / 0.106126, 1, 1e-3);
  expectNear(crossing({ rows }, 20) / 0.137283, 1, 1e-3);
  expect(summary.warnings).toEqual([expect.stringMatching(/grid stopped resolving.*Raise domain.x.points/)]);
  expect(summary.trustedUntil).toBeGreaterThan(0.137283);
  expect(summary.trustedUntil).toBeLessThan(0.1445);
});

test('the example stops at its growth, while it can be trusted', async () => {
  const { summary, frames } = await record(example('collapse'));
  expect(summary).toMatchObject({ outcome: 'collapsed', warnings: [], trustedUntil: summary.time });
  expectNear(summary.time / 0.137283, 1, 1e-3);
  expectNear(summary.blowUpTime, 0.145443, 2e-3);
  expect(frames.at(-1).t).toBe(summary.time);
});

test('stop.unresolved ends a run where the grid fails', async () => {
  const coarse = ['domain.x.points=64', 'domain.y.points=64'];
  const { summary } = await record(example('collapse', ...coarse, 'stop={unresolved: true}'));
  expect(summary.outcome).toBe('unresolved');
  expect(summary.time).toBeLessThan(0.13);
});
