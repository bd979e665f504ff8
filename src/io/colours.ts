import { interpolateInferno } from 'd3-scale-chromatic';

/** The colour map of |u|, which is perceptually uniform: 256 entries of red, green, blue and alpha. */
const COLOUR_MAP = Uint8Array.from({ length: 4 * 256 }, (_, index) => {
  const hex = `${interpolateInferno((index >> 2) / 255)}ff`;
  return parseInt(hex.slice(1 + 2 * (index % 4), 3 + 2 * (index % 4)), 16);
});

/** Values from 0 to `top` as pixels. */
export function colourise(values: ArrayLike<number>, top: number): Uint8ClampedArray<ArrayBuffer> {
  const pixels = new Uint8ClampedArray(4 * values.length);
  for (let at = 0; at < values.length; at++) {
    const entry = Math.min(255, Math.round((255 * values[at]) / top) || 0);
    pixels.set(COLOUR_MAP.subarray(4 * entry, 4 * entry + 4), 4 * at);
  }
  return pixels;
}
