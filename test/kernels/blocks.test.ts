import { describe, expect, test } from 'vitest';
import { noisyArray, runOnce } from '../../harness/data';
import { array } from '../../src/backend/arrays';
import { matrixOf, solveBlocks } from '../../src/backend/blocks';
import { map } from '../../src/backend/operations';
import { shifted } from '../../src/backend/views';
import { add, mul } from '../../src/formula/tree';
import { relativeDistance } from '../../src/run/frame';
import { cpu, gpu, named } from '../support/backends';

describe.each(named(cpu, gpu))('%s', (_, backend) => {
  test.each([
    [2, 37, false],
    [2, 64, true],
    [4, 9, false],
  ])('blocks of %i, %i rows, periodic %s: the solution gives the right side', async (size, length, periodic) => {
    const shape = [length, 1, 2];
    let seed = 0;
    const noise = () => noisyArray(shape, ++seed);
    const without = (row) =>
      array('mask', [length, 1, 1], 'real', () => new Float64Array(length).map((_, n) => periodic || n !== row));
    const [first, last] = [without(0), without(length - 1)];
    const rows = {
      lower: matrixOf(size, () => mul(first, noise())),
      diagonal: matrixOf(size, (j, k) => add(noise(), j === k ? 4 * size : 0)),
      upper: matrixOf(size, () => mul(last, noise())),
    };
    const right = Array.from({ length: size }, noise);
    const { operations, unknowns } = solveBlocks(shape, rows, right, periodic ? Infinity : length);
    const products = right.map(() => array('product', shape, 'complex'));
    const multiply = products.map((product, j) =>
      map([
        product,
        add(
          ...unknowns.flatMap((x, k) => [
            mul(rows.lower[j][k], shifted(x, 0, -1)),
            mul(rows.diagonal[j][k], x),
            mul(rows.upper[j][k], shifted(x, 0, 1)),
          ]),
        ),
      ]),
    );
    const found = await runOnce(backend, [...operations, ...multiply], products);
    for (const [j, each] of found.entries())
      expect(relativeDistance(each, right[j].content())).toBeLessThan(backend.kind === 'cpu' ? 2e-15 : 1e-6);
  });
});
