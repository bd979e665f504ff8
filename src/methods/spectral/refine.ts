/** A field on a grid of half the spacing, by padding its modes with zeros. */
import { isFinest, type Basis } from '../../backend/basis';
import { LineTransform } from '../../backend/cpu/line';

/** Refines along one axis, and keeps `kept` of the fine points from `start` on, counted round the end. */
export function refineAlong(
  values: Float64Array,
  counts: readonly [x: number, y: number],
  axis: number,
  basis: Basis,
  start: number,
  kept: number,
): Float64Array {
  const count = counts[axis];
  const [coarse, fine] = [count, 2 * count].map((length) => new LineTransform(basis, length));
  const line = new Float64Array(4 * count);
  const result = new Float64Array(2 * kept * counts[1 - axis]);
  const stride = axis === 0 ? 2 : 2 * counts[0];
  for (let across = 0; across < counts[1 - axis]; across++) {
    coarse.forward(values, axis === 0 ? 2 * count * across : 2 * across, stride);
    fine.modes.fill(0);
    for (let slot = 0; slot < count; slot++) {
      const to = 2 * (basis === 'fourier' && 2 * slot >= count ? slot + count : slot);
      if (!isFinest(basis, count, slot)) fine.modes.set(coarse.modes.subarray(2 * slot, 2 * slot + 2), to);
    }
    fine.inverse(line, 0, 2, false);
    for (let n = 0; n < kept; n++) {
      const [from, to] = [
        2 * ((start + n + 2 * count) % (2 * count)),
        (axis === 0 ? 2 * kept * across : 2 * across) + n * stride,
      ];
      result[to] = line[from];
      result[to + 1] = line[from + 1];
    }
  }
  return result;
}
