/**
 * Follows a collapse: when the grid begins to strain, the box is halved round the peak, with as many points
 * as before. The field outside is dropped and the new edges are faded, so it cannot be undone.
 */
import type { Machine } from '../backend/backend';
import { primitives } from '../formula/primitives';
import type { Setup } from '../methods/method';
import { refineAlong } from '../methods/spectral/refine';
import type { SpectralSpace } from '../methods/spectral/space';
import type { Line } from '../problem/grid';
import type { Sample } from './diagnostics';
import { peakPosition } from './frame';

/** The tail at which to zoom, ten times below the verdict's limit. */
const STRAIN = 1e-4;
/** A tail that has grown without the peak is no collapse, and a zoom would only lose field. */
const LEAST_GROWTH = 1.2;
/** The fade's middle, as a share of the box from its edge, and its width. */
const FADE = { at: 0.08, width: 0.025 };

export const wantsZoom = ({ tail, peak }: Sample, peakAtLastZoom: number): boolean =>
  tail > STRAIN && peak > LEAST_GROWTH * peakAtLastZoom;

/** Replaces the fields and the grid. */
export async function zoomIn({ space, fields }: Setup<SpectralSpace>, machine: Machine): Promise<void> {
  const { tables, bases, shape } = space;
  const values = await machine.read(...fields);
  const centre = peakPosition(values, tables.grid);
  const grid: Line[] = [];
  for (const [axis, { first, spacing, count }] of tables.grid.entries()) {
    const isWalled = bases[axis] !== 'fourier';
    const origin = first - (isWalled ? spacing / 4 : 0);
    const centred = Math.round((centre[axis] - origin) / (spacing / 2)) - (count >> 1);
    const start = isWalled ? Math.min(Math.max(centred, 0), count) : centred;
    // An edge that the new box shares with the old is left as it is: it is a wall, or faded already.
    const fade = (share: number, isShared: boolean): number =>
      isShared ? 1 : (1 + primitives.erf((share - FADE.at) / FADE.width)) / 2;
    const window = Float64Array.from(
      { length: count },
      (_, n) => fade(n / count, isWalled && start === 0) * fade(1 - n / count, isWalled && start === count),
    );
    for (const [n, field] of values.entries()) {
      const refined = await refineAlong(field, shape, axis, bases[axis], start);
      values[n] = refined.map(
        (value, at) => value * window[axis === 0 ? (at >> 1) % count : Math.floor((at >> 1) / shape[0])],
      );
    }
    grid.push({ first: origin + (start * spacing) / 2, spacing: spacing / 2, count });
  }
  tables.grid = grid;
  fields.forEach((field, n) => machine.write(field, values[n]));
}
