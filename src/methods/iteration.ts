/** What the iterations inside a step share: their options, their tolerance, and the count of their passes. */
import * as z from 'zod';
import { array, SCALAR, type DeviceArray } from '../backend/arrays';
import { map, repeat, ROUNDING, type Operation, type RepeatOperation } from '../backend/operations';
import { formula } from '../formula/template';
import { add, call, type Expr, type Operand } from '../formula/tree';
import { positiveNumber, wholeNumber } from '../problem/schema';

export const iterationOptions = z.strictObject({
  tolerance: positiveNumber.default(1e-12),
  /** The most passes in a step. */
  iterations: wholeNumber(1, 100_000).optional(),
});

export type IterationOptions = z.infer<typeof iterationOptions>;

/** No iteration gets below a few roundings, so that is the least tolerance: 1e-6 in f32. */
export const attainable = (tolerance: number): Expr => formula`max(${tolerance}, 16 * ${ROUNDING})`;

/** A loop that keeps, in `most`, the most passes that it has ever taken. `start` and `update` are of scalars. */
export function countedLoop(
  most: DeviceArray,
  loop: Pick<RepeatOperation, 'excess' | 'most' | 'failure'>,
  body: readonly Operation[],
  scalars: Partial<Record<'start' | 'update', readonly (readonly [DeviceArray, Operand])[]>>,
): Operation[] {
  const passes = array('passes', SCALAR, 'real');
  const update = map([passes, add(passes, 1)], [most, call('max', most, add(passes, 1))], ...(scalars.update ?? []));
  return [map([passes, 0], ...(scalars.start ?? [])), repeat(loop, [...body, update])];
}
