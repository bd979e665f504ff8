/** A field on a grid of half the spacing, by padding its modes with zeros. */
import type { Shape } from '../../backend/arrays';
import { isFinest, type Basis } from '../../backend/basis';
import { transformOnHost } from '../../backend/cpu/once';
import { withExtent } from '../../backend/views';

/** Complex values with `count` points along an axis, point n of which is their point `from(n)`, or else zero. */
function gathered(
  values: Float64Array,
  shape: Shape,
  axis: number,
  count: number,
  from: (n: number) => number | undefined,
): Float64Array {
  const [nx, ny] = withExtent(shape, axis, count);
  const sources = Array.from({ length: count }, (_, n) => from(n));
  const result = new Float64Array(2 * nx * ny);
  for (let y = 0, at = 0; y < ny; y++) {
    for (let x = 0; x < nx; x++, at += 2) {
      const index = sources[axis === 0 ? x : y];
      if (index === undefined) continue;
      const point = axis === 0 ? y * shape[0] + index : index * nx + x;
      result[at] = values[2 * point];
      result[at + 1] = values[2 * point + 1];
    }
  }
  return result;
}

/** Refines along one axis, and keeps as many fine points as there were coarse, from `start` on, counted round the end. */
export async function refineAlong(
  values: Float64Array,
  shape: Shape,
  axis: number,
  basis: Basis,
  start: number,
): Promise<Float64Array> {
  const count = shape[axis];
  const fine = withExtent(shape, axis, 2 * count);
  const modes = gathered(
    await transformOnHost(values, shape, axis, basis, 'forward'),
    shape,
    axis,
    2 * count,
    (slot) => {
      const own = slot % count;
      const isKept = basis === 'fourier' ? slot < count === 2 * own < count : slot < count;
      return isKept && !isFinest(basis, count, own) ? own : undefined;
    },
  );
  return gathered(
    await transformOnHost(modes, fine, axis, basis, 'inverse'),
    fine,
    axis,
    count,
    (n) => (start + n + 2 * count) % (2 * count),
  );
}
