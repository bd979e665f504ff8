/** What the iterations inside a step share: their options, their tolerance, and the count of their passes. */
import { array, SCALAR, type DeviceArray } from '../backend/arrays';
import { map, max, reduce, repeat, ROUNDING, type Operation, type RepeatOperation } from '../backend/operations';
import { formula } from '../formula/template';
import { abs2, add, call, type Expr, type Operand } from '../formula/tree';
import { positiveNumber, wholeNumber } from '../problem/schema';
import * as z from 'zod';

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

const MOST_PASSES = 100;

/** Repeats a pass until its corrections are small beside the increments. `counter` keeps the most passes. */
export function untilSettled(
  options: IterationOptions,
  counter: DeviceArray,
  pass: readonly Operation[],
  parts: Record<'corrections' | 'increments' | 'fields', readonly Expr[]>,
): Operation[] {
  const [change, size, peak] = ['change', 'size', 'peak'].map((name) => array(name, SCALAR, 'real'));
  const largest = (values: readonly Expr[]): Expr => values.map(abs2).reduce((a, b) => call('max', a, b));
  const most = options.iterations ?? MOST_PASSES;
  const loop = {
    // A change that the field cannot hold ends the iteration too.
    excess: formula`${change} - ${attainable(options.tolerance)}^2 * ${size} - (2 * ${ROUNDING})^2 * ${peak}`,
    most,
    failure: `the step's iteration did not converge in ${most} passes. Lower time.step, or raise method.iterations.`,
  };
  const measure = reduce(
    max(change, largest(parts.corrections)),
    max(size, largest(parts.increments)),
    max(peak, largest(parts.fields)),
  );
  return countedLoop(counter, loop, [...pass, measure], {
    start: [
      [change, 1],
      [size, 0],
      [peak, 0],
    ],
  });
}
