import type { Space } from '../methods/space';
import { cellVolume, coordinatesOf, pointsOf, positionOf, type Grid } from '../problem/grid';
import { Interpolant } from '../problem/interpolant';

/** The fields at one time. */
export interface Frame {
  readonly t: number;
  readonly x: Float64Array;
  /** Missing in 1D. */
  readonly y?: Float64Array;
  /** By name, as (re, im) pairs with x running fastest. */
  readonly fields: Readonly<Record<string, Float64Array>>;
}

/** The part of a grid that lies in the box. */
export function windowOf(grid: Grid, window: Space['window']): Grid {
  return grid.map((line, axis) =>
    window ? { ...line, first: line.first + window[axis].start * line.spacing, count: window[axis].count } : line,
  );
}

/** Real or complex values, likewise. */
export function crop(values: Float64Array, grid: Grid, window: Space['window']): Float64Array {
  if (!window) return values;
  const width = values.length / pointsOf(grid);
  const [x, y = { start: 0, count: 1 }] = window;
  const kept = new Float64Array(width * x.count * y.count);
  for (let row = 0; row < y.count; row++) {
    const from = width * ((y.start + row) * grid[0].count + x.start);
    kept.set(values.subarray(from, from + width * x.count), width * row * x.count);
  }
  return kept;
}

/** ‖a − b‖/‖b‖. */
export function relativeDistance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  if (a.length !== b.length) return Infinity;
  let [squares, norm] = [0, 0];
  for (let at = 0; at < b.length; at++) {
    squares += (a[at] - b[at]) ** 2;
    norm += b[at] ** 2;
  }
  return Math.sqrt(squares / norm);
}

export interface Errors {
  /** The L² norm of the error, relative to that of the solution. */
  readonly l2: number;
  readonly max: number;
  /** The same norm by itself. */
  readonly absolute: number;
}

/** Over all fields. `shares` are the points' shares of a cell. */
export function errorsOf(
  fields: readonly Float64Array[],
  exact: readonly Float64Array[],
  grid: Grid,
  shares?: Float64Array,
): Errors {
  let [squares, norm, largest] = [0, 0, 0];
  fields.forEach((values, n) => {
    const truth = exact[n];
    for (let at = 0; at < values.length; at += 2) {
      const share = shares?.[at >> 1] ?? 1;
      if (share === 0) continue;
      const square = (values[at] - truth[at]) ** 2 + (values[at + 1] - truth[at + 1]) ** 2;
      squares += share * square;
      largest = Math.max(largest, square);
      norm += share * (truth[at] ** 2 + truth[at + 1] ** 2);
    }
  });
  const absolute = Math.sqrt(squares * cellVolume(grid));
  return { l2: norm > 0 ? Math.sqrt(squares / norm) : absolute, max: Math.sqrt(largest), absolute };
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

/** The grid of a frame whose points are evenly spaced. */
export const gridOf = ({ x, y }: Frame): Grid =>
  (y ? [x, y] : [x]).map((nodes) => ({
    first: nodes[0],
    spacing: (nodes.at(-1)! - nodes[0]) / (nodes.length - 1),
    count: nodes.length,
  }));

/** How many even points stand for each node of a moving mesh. */
const FINER = 16;

/** A frame of a moving mesh, on even points. Any other is returned as it is. */
export function evenly(frame: Frame): Frame {
  const [{ first, spacing, count }] = gridOf(frame);
  if (frame.y || frame.x.every((node, n) => Math.abs(node - first - n * spacing) < 0.01 * spacing)) return frame;
  const x = coordinatesOf({ first, spacing: spacing / FINER, count: FINER * (count - 1) + 1 });
  const fields = Object.entries(frame.fields).map(([name, values]) => {
    const between = new Interpolant(values, [{ nodes: frame.x }]);
    return [name, new Float64Array(2 * x.length).map((_, at) => between.at(at % 2, 0, 0, x[at >> 1], 0))] as const;
  });
  return { t: frame.t, x, fields: Object.fromEntries(fields) };
}
