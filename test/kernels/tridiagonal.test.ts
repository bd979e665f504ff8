import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { relativeDistance } from '../../src/run/frame';
import { noisyArray, runOnce } from '../../harness/data';
import { randomSystem } from '../../harness/kernel-cases';
import { array } from '../../src/backend/arrays';
import { Breakdown } from '../../src/backend/backend';
import { map, tridiagonal } from '../../src/backend/operations';
import { shifted } from '../../src/backend/views';
import { add, constant, mul } from '../../src/formula/tree';
import { cpu, gpu, named } from '../support/backends';

describe.each(named(cpu, gpu))('%s', (_, backend) => {
  /** The solution, put back into the system, gives the right side. */
  async function expectSolved(shape, axis, periodic) {
    const system = randomSystem(shape, axis, periodic, shape[axis]);
    const { target: x, lower, diagonal, upper, right } = system;
    const product = array('product', shape, 'complex');
    const multiply = map([
      product,
      add(mul(lower, shifted(x, axis, -1)), mul(diagonal, x), mul(upper, shifted(x, axis, 1))),
    ]);
    const [found] = await runOnce(backend, [system, multiply], [product]);
    expect(relativeDistance(found, right.content())).toBeLessThan(backend.kind === 'cpu' ? 1e-15 : 5e-7);
  }

  test('seeded systems are solved', () => {
    const property = fc.asyncProperty(
      fc.integer({ min: 2, max: 150 }),
      fc.integer({ min: 1, max: 4 }),
      fc.nat(1),
      fc.boolean(),
      (length, lines, axis, periodic) =>
        expectSolved(axis === 0 ? [length, lines, 2] : [lines, length, 2], axis, periodic),
    );
    return fc.assert(property, {
      seed: 3,
      numRuns: backend.kind === 'cpu' ? 200 : 6,
      examples: [
        [2, 1, 0, true],
        [9, 2, 1, true],
      ],
    });
  });

  test('a line of 2^20 is solved', () => expectSolved([2 ** 20, 1, 1], 0, false));

  test.each([
    ['singular', -2],
    ['has a zero pivot', 0],
  ])('a system that is %s breaks down', async (_, diagonal) => {
    const x = array('x', [24, 1, 1], 'complex');
    const rows = { lower: constant(0.3), diagonal: constant(0.3 * diagonal), upper: constant(0.3) };
    await expect(runOnce(backend, [tridiagonal(x, 0, rows, noisyArray(x.shape, 1))], [x])).rejects.toThrow(Breakdown);
  });
});
