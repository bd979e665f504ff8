/** What the page asks to see, and what the engine draws. */
import { mat4 } from 'gl-matrix';
import { DECADES, type QUANTITIES } from '../../shaders/view';

export type Range = readonly [from: number, to: number];
export type Window = readonly [x: Range, y: Range];
export type Quantity = (typeof QUANTITIES)[number];

export interface Look {
  readonly quantity: Quantity;
  /** `map` and `surface` in 2D; `profile` and `history` in 1D. */
  readonly kind: 'map' | 'surface' | 'profile' | 'history';
  readonly field: number;
  readonly palette: string;
  /** The colours reach the present peak, and not the highest so far. */
  readonly followsPeak: boolean;
  /** By default the whole grid, also as a zoom shrinks it. */
  readonly window?: Window;
  readonly orbit: { readonly turn: number; readonly tilt: number; readonly distance: number };
  /** The room for the picture in CSS pixels, and the device's pixels in one. */
  readonly room: readonly [width: number, height: number];
  readonly ratio: number;
  /** A line along `axis` through a point. */
  readonly cut?: { readonly axis: number; readonly through: readonly [x: number, y: number] };
}

export interface Picture {
  readonly bitmap: ImageBitmap;
  readonly look: Look;
  readonly t: number;
  readonly window: Window;
  /** Those of a moving mesh. */
  readonly nodes?: Float64Array;
  /** The values at the ends of the colour bar. */
  readonly range: Range;
  /** The cut's places, and its shares of the colour bar. */
  readonly cut?: { readonly extent: Range; readonly levels: readonly number[] };
}

/** The share of the colour bar, for a value over the top one. The shader does the same. */
export function levelOf(quantity: Quantity, re: number, im: number): number {
  const size = Math.hypot(re, im);
  if (quantity === 'spectrum') return Math.max(0, 1 + Math.log10(size) / DECADES);
  if (quantity === 'phase') return 0.5 + Math.atan2(im, re) / (2 * Math.PI);
  return quantity === 'real' ? 0.5 + re / 2 : quantity === 'abs' ? size : size * size;
}

export function rangeOf(quantity: Quantity, top: number): Range {
  const ranges: Record<Quantity, Range> = {
    abs: [0, top],
    density: [0, top * top],
    real: [-top, top],
    phase: [-Math.PI, Math.PI],
    spectrum: [Math.log10(top) - DECADES, Math.log10(top)],
  };
  return ranges[quantity];
}

export const labelOf = (quantity: Quantity, name: string): string =>
  ({
    abs: `|${name}|`,
    density: `|${name}|²`,
    real: `Re ${name}`,
    phase: `arg ${name}`,
    spectrum: `log₁₀ of the modes of ${name}`,
  })[quantity];

export const lengthOf = ([from, to]: Range): number => to - from;

/** True, unless that would leave a sliver. */
export const aspectOf = ([x, y]: Window): number => Math.min(Math.max(lengthOf(x) / lengthOf(y), 1 / 12), 12);

/** From the unit cube of (x, y, height) to the picture. */
export function cameraOf({ orbit: { turn, tilt, distance }, room }: Look, window: Window): mat4 {
  const aspect = aspectOf(window);
  const eye = [Math.sin(turn) * Math.cos(tilt), -Math.cos(turn) * Math.cos(tilt), Math.sin(tilt)].map(
    (part) => part * distance,
  );
  const camera = mat4.perspectiveZO(
    mat4.create(),
    0.5 * Math.max(1, (1.3 * room[1]) / room[0]),
    room[0] / room[1],
    0.1,
    20,
  );
  mat4.multiply(camera, camera, mat4.lookAt(mat4.create(), eye, [0, 0, 0], [0, 0, 1]));
  mat4.scale(camera, camera, [Math.min(aspect ** 0.3, aspect), Math.min(aspect ** -0.7, 1), 0.5]);
  return mat4.translate(camera, camera, [-0.5, -0.5, -0.25]);
}
