/**
 * Absorbing layers, which extend the grid beyond the box. The damping has the profile of Manolopoulos
 * ("Derivation and reflection properties of a transmission-free absorbing potential"): it is infinite at
 * the far end, so nothing gets through at any speed, and it reflects little of a wave shorter than the layer.
 */
import { smoothNeighbours } from '../../backend/basis';
import { isPeriodic, type Axis } from '../../problem/domain';
import type { FieldEquation } from '../../problem/equation';
import { cellLine, type Line } from '../../problem/grid';

/** An axis with its layers. */
export interface PaddedLine extends Line {
  /** The points of the left and the right layer. */
  readonly layers: readonly [left: number, right: number];
}

/** Two layers meet round the back, and the axis is then periodic. */
export const wrapsRound = (axis: Axis): boolean =>
  isPeriodic(axis) || axis.ends.every(({ kind }) => kind === 'absorbing');

/** By default a layer is as wide as the box in 1D, where that is cheap, and half as wide in 2D. */
export function paddedLine(axis: Axis, dimensions: number): PaddedLine {
  const { spacing, count } = cellLine(axis);
  const length = axis.to - axis.from;
  const wanted = axis.ends.map(({ kind, absorber }) =>
    kind === 'absorbing' ? Math.max(8, Math.floor((absorber?.width ?? length / dimensions) / spacing + 1e-9)) : 0,
  );
  const spare =
    wanted[0] + wanted[1] === 0
      ? 0
      : smoothNeighbours(count + wanted[0] + wanted[1])[1] - count - wanted[0] - wanted[1];
  const left = wanted[0] && wanted[0] + (wanted[1] ? spare >> 1 : spare);
  const layers = [left, wanted[0] + wanted[1] + spare - left] as const;
  return {
    first: axis.from + ((wrapsRound(axis) ? 0 : 0.5) - left) * spacing,
    spacing,
    count: count + layers[0] + layers[1],
    layers,
  };
}

const POLE = 2.62206;
/** A larger value is gentler to slow waves, and a smaller one to fast waves. */
const ACCURACY = 0.3;

/** The rate at which the field decays at each point of the axis. */
export function dampingAlong(
  { count, spacing, layers }: PaddedLine,
  axis: number,
  { linear }: FieldEquation,
): Float64Array {
  return Float64Array.from({ length: count }, (_, index) => {
    const side = index < layers[0] ? 0 : 1;
    const depth = side === 0 ? layers[0] - index : index + 1 - (count - layers[1]);
    if (depth <= 0) return 0;
    const slowest = POLE / (2 * ACCURACY * layers[side] * spacing);
    const along = linear.filter(({ orders }) => orders[axis] > 0);
    const frequency = along.reduce(
      (sum, { coefficient: { re, im }, orders: [x, y] }) => sum + Math.hypot(re, im) * slowest ** (x + y),
      0,
    );
    const z = (POLE * (depth - 0.5)) / layers[side];
    return frequency * (4 / (POLE - z) ** 2 + 4 / (POLE + z) ** 2 - 8 / POLE ** 2);
  });
}
