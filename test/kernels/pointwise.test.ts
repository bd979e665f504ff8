import { describe, expect, test } from 'vitest';
import { compare } from '../../harness/compare';
import { noisyArray, runOnce } from '../../harness/data';
import { KERNEL_CASES } from '../../harness/kernel-cases';
import { array, SCALAR } from '../../src/backend/arrays';
import { map, max, reduce, sum } from '../../src/backend/operations';
import { formula } from '../../src/formula/template';
import { cpu, gpu, named } from '../support/backends';
import { expectNear } from '../support/runs';

const cases = KERNEL_CASES.filter(({ group }) => group === 'map' || group === 'reduce').map((each) => [
  `${each.group}: ${each.name}`,
  each,
]);

test.each(cases)('%s agrees with the CPU', async (_, subject) => {
  const { difference, error } = await compare(subject, gpu, cpu);
  expect(error).toBeUndefined();
  expect(difference).toBeLessThan(subject.tolerance);
});

describe.each(named(cpu, gpu))('%s', (_, backend) => {
  test('sine and cosine are right to the last bits', async () => {
    const angle = noisyArray([4096, 1, 1], 1, 'real');
    const turned = array('turned', angle.shape, 'complex');
    const [values] = await runOnce(backend, [map([turned, formula`exp(i * (8 * ${angle}))`])], [turned]);
    const errors = angle
      .content()
      .map((a, n) => Math.hypot(values[2 * n] - Math.cos(8 * a), values[2 * n + 1] - Math.sin(8 * a)));
    expect(Math.max(...errors)).toBeLessThan(2e-7);
  });

  test('a reduction counts every point once, and finds a maximum in the last one', async () => {
    const count = 331 * 257;
    const ramp = array('ramp', [331, 257, 1], 'real', () => Float64Array.from({ length: count }, (_, n) => n - count));
    const totals = ['sum', 'max'].map((name) => array(name, SCALAR, 'real'));
    const [[total], [largest]] = await runOnce(backend, [reduce(sum(totals[0], ramp), max(totals[1], ramp))], totals);
    expectNear(total / ((-count * (count + 1)) / 2), 1, 5e-7);
    expect(largest).toBe(-1);
  });
});
