import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compare, passes } from '../../harness/compare';
import { root, script } from '../support/command';

const validate = (filter) => script(join(root, 'dist/tools/validate.js'), [filter]);

test('the harness runs cases in Chrome, and prints them', async () => {
  const { status, stdout } = await validate('strang: 1D');
  expect(stdout).toMatch(/strang: 1D.*one-pass.*ok/);
  expect(status).toBe(0);
});

test('in Chrome, cyclic reduction matches elimination over seeded lengths, batches and axes', async () => {
  const { status, stdout } = await validate('solve');
  expect(stdout).toMatch(/12 comparisons.*: 0 mismatches/);
  expect(status).toBe(0);
});

test('the harness fails when it has compared nothing', async () => {
  expect((await validate('no such case')).status).toBe(1);
});

test.each([1.01, NaN])('a result of %f against 1 is a mismatch', async (value) => {
  const subject = { tolerance: 1e-3, compute: async (backend) => [Float64Array.of(backend.value)] };
  expect(passes(await compare(subject, { value }, { value: 1 }))).toBe(false);
});
