import { compile } from '../formula/lower';
import { T, X, Y, type Expr, type Variable } from '../formula/tree';
import { isPeriodic, type Axis } from './domain';

/** Equally spaced points along one axis. */
export interface Line {
  readonly first: number;
  readonly spacing: number;
  readonly count: number;
}

/** The points that hold a field: x, and y in 2D. Values are stored with x running fastest. */
export type Grid = readonly Line[];

/** Nodes a + jh on a periodic axis, and cell centres between walls. */
export function cellLine(axis: Axis): Line {
  const spacing = (axis.to - axis.from) / axis.points;
  return { first: axis.from + (isPeriodic(axis) ? 0 : spacing / 2), spacing, count: axis.points };
}

export function coordinatesOf({ first, spacing, count }: Line): Float64Array {
  return Float64Array.from({ length: count }, (_, index) => first + index * spacing);
}

export const pointsOf = (grid: Grid): number => grid.reduce((count, line) => count * line.count, 1);
export const cellVolume = (grid: Grid): number => grid.reduce((volume, line) => volume * line.spacing, 1);

/** The coordinates of the point stored at `index`. */
export function positionOf(grid: Grid, index: number): number[] {
  const along = [index % grid[0].count, Math.floor(index / grid[0].count)];
  return grid.map((line, axis) => line.first + along[axis] * line.spacing);
}

/** `x = 1, y = 2` for the point stored at `index`. */
export function describePoint(grid: Grid, index: number, shown: readonly Variable[] = [X, Y]): string {
  const parts = positionOf(grid, index).map((value, axis) => `${'xy'[axis]} = ${Number(value.toPrecision(6))}`);
  return parts.filter((_, axis) => shown.includes([X, Y][axis])).join(', ');
}

/** A formula of x, y and t at every point, in f64, as (re, im) pairs. */
export const sample = (expr: Expr, grid: Grid, time: number): Float64Array =>
  sampleAt(expr, grid.map(coordinatesOf), time);

/** The same at any coordinates. */
export function sampleAt(
  expr: Expr,
  [xs, ys = Float64Array.of(0)]: readonly (Float64Array | undefined)[],
  time: number,
): Float64Array {
  const evaluate = compile([expr], [X, Y, T]);
  const values = new Float64Array(2 * xs!.length * ys.length);
  let at = 0;
  for (const y of ys) {
    for (let column = 0; column < xs!.length; column++, at += 2) evaluate(values, at, xs![column], y, time);
  }
  return values;
}
