import { InputError } from '../formula/errors';
import type { Expr } from '../formula/tree';
import { describePoint, positionOf, sample, type Grid } from '../problem/grid';

/** The fields at one time. */
export interface Frame {
  readonly t: number;
  readonly x: Float64Array;
  /** Missing in 1D. */
  readonly y?: Float64Array;
  /** By name, as (re, im) pairs with x running fastest. */
  readonly fields: Readonly<Record<string, Float64Array>>;
}

/** A scenario's formula on the grid. `largest` is the greatest size that the arithmetic can hold. */
export function sampleFinite(key: string, expr: Expr, grid: Grid, time: number, largest = Infinity): Float64Array {
  const values = sample(expr, grid, time);
  const bad = values.findIndex((value) => !(Math.abs(value) < largest));
  if (bad < 0) return values;
  const point = describePoint(grid, bad >> 1);
  if (Number.isFinite(values[bad])) {
    throw new InputError(
      `${key}: it reaches ${values[bad].toExponential(1)} at ${point}, too large for the arithmetic. Scale the field down.`,
    );
  }
  const advice = 'Look for a division by zero, an overflow, or the root or logarithm of a negative number.';
  throw new InputError(`${key}: it is not finite at ${point}. ${advice}`);
}

/** The relative L² error and the largest error, over all fields. */
export function errorsOf(fields: readonly Float64Array[], exact: readonly Float64Array[]): { l2: number; max: number } {
  let [squares, norm, largest] = [0, 0, 0];
  fields.forEach((values, n) => {
    const truth = exact[n];
    for (let at = 0; at < values.length; at += 2) {
      const square = (values[at] - truth[at]) ** 2 + (values[at + 1] - truth[at + 1]) ** 2;
      squares += square;
      largest = Math.max(largest, square);
      norm += truth[at] ** 2 + truth[at + 1] ** 2;
    }
  });
  return { l2: Math.sqrt(norm > 0 ? squares / norm : squares), max: Math.sqrt(largest) };
}

/** Where |u| is largest, refined along each axis by a parabola through three values of |u|². */
export function peakPosition(fields: readonly Float64Array[], grid: Grid): number[] {
  const density = (values: Float64Array, point: number): number => values[2 * point] ** 2 + values[2 * point + 1] ** 2;
  let best = { values: fields[0], point: 0, height: -1 };
  for (const values of fields) {
    for (let point = 0; 2 * point < values.length; point++) {
      if (density(values, point) > best.height) best = { values, point, height: density(values, point) };
    }
  }
  return positionOf(grid, best.point).map((coordinate, axis) => {
    const stride = axis === 0 ? 1 : grid[0].count;
    const index = Math.floor(best.point / stride) % grid[axis].count;
    if (index === 0 || index === grid[axis].count - 1) return coordinate;
    const [below, above] = [-stride, stride].map((offset) => density(best.values, best.point + offset));
    const curvature = below - 2 * best.height + above;
    return curvature < 0 ? coordinate + (grid[axis].spacing * (below - above)) / (2 * curvature) : coordinate;
  });
}
