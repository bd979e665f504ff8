import { InputError } from '../formula/errors';
import { groundState } from '../methods/ground-state';
import { describePoint, sample } from '../problem/grid';
import type { Plan } from './method';

/** The fields at the start. `largest` is the greatest size that the arithmetic can hold. */
export async function initialFields(
  { setup: { problem, space }, newSpace }: Plan,
  largest: number,
): Promise<Float64Array[]> {
  const { grid } = space.tables;
  const { initial, time, fields } = problem;
  const states = initial.groundState && (await groundState(problem, initial.groundState, newSpace()));
  return initial.formulas.map((formula, n) => {
    const values = sample(formula, grid, time.start);
    for (let at = 0; states && at < values.length; at += 2) {
      const [a, b, c, d] = [values[at], values[at + 1], states[n][at], states[n][at + 1]];
      [values[at], values[at + 1]] = [a * c - b * d, a * d + b * c];
    }
    space.constrain?.(values, time.start, n);
    const bad = values.findIndex((value) => !(Math.abs(value) < largest));
    if (bad < 0) return values;
    const [key, point] = [fields.length > 1 ? `initial.${fields[n].name}` : 'initial', describePoint(grid, bad >> 1)];
    if (Number.isFinite(values[bad])) {
      throw new InputError(
        `${key}: it reaches ${values[bad].toExponential(1)} at ${point}, too large for the arithmetic. Scale the field down.`,
      );
    }
    const advice = 'Look for a division by zero, an overflow, or the root or logarithm of a negative number.';
    throw new InputError(`${key}: it is not finite at ${point}. ${advice}`);
  });
}
