/** Colour maps whose lightness changes evenly, and for the phase one that goes round at a single lightness. */
import { hcl, rgb } from 'd3-color';
import { interpolateCividis, interpolateInferno, interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';
import type { Look } from './look';

export const PALETTES: Record<string, (share: number) => string> = {
  inferno: interpolateInferno,
  viridis: interpolateViridis,
  cividis: interpolateCividis,
};

export function colourOf({ quantity, palette }: Pick<Look, 'quantity' | 'palette'>, share: number): string {
  if (quantity === 'phase') return hcl(360 * share + 200, 42, 70).formatRgb();
  return quantity === 'real' ? interpolateRdBu(1 - share) : PALETTES[palette](share);
}

/** 256 entries of red, green, blue and alpha, from 0 to 1. */
export function paletteOf(look: Pick<Look, 'quantity' | 'palette'>): Float32Array<ArrayBuffer> {
  const colours = Array.from({ length: 256 }, (_, level) => rgb(colourOf(look, level / 255)));
  return Float32Array.from(colours.flatMap(({ r, g, b }) => [r / 255, g / 255, b / 255, 1]));
}
