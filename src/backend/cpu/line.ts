import { rootTable, WALLS, type Basis } from '../basis';
import { Fft } from './fft';

/** Multiplies each value by its factor. */
function multiply(values: Float64Array, factors: Float64Array): void {
  for (let n = 0; n < values.length; n += 2) {
    const re = values[n];
    values[n] = re * factors[n] - values[n + 1] * factors[n + 1];
    values[n + 1] = re * factors[n + 1] + values[n + 1] * factors[n];
  }
}

/**
 * The transforms of basis.ts for one line at a time. The inverse is conj(FFT(conj(·))), with the two
 * conjugations folded into the steps beside it.
 */
export class LineTransform {
  /** The line's amplitudes: `forward` fills it and `inverse` uses it up. */
  modes: Float64Array;
  private readonly fft: Fft;
  /** The point that each entry of the transformed sequence comes from, and its sign. */
  private readonly order: Int32Array;
  private readonly signs: Float64Array;
  private readonly twist?: Float64Array;
  private readonly halfRoots?: Float64Array;
  private folded: Float64Array;

  constructor(
    private readonly basis: Basis,
    private readonly length: number,
  ) {
    const walls = basis === 'fourier' ? undefined : WALLS[basis];
    this.fft = new Fft(length);
    this.modes = new Float64Array(2 * length);
    this.folded = new Float64Array(walls ? 2 * length : 0);
    this.order = Int32Array.from({ length }, (_, n) => (!walls ? n : 2 * n < length ? 2 * n : 2 * (length - n) - 1));
    this.signs = Float64Array.from({ length }, (_, n) => (walls && 2 * n >= length ? walls.right : 1));
    if (walls) this.halfRoots = rootTable(length, 4 * length, walls.shift);
    if (walls?.shift) this.twist = rootTable(length, 2 * length);
  }

  /** `start` and `stride` count reals. */
  forward(source: Float64Array, start: number, stride: number): void {
    const { modes, order, signs, length } = this;
    for (let n = 0; n < length; n++) {
      const at = start + order[n] * stride;
      const factor = signs[n] / length;
      modes[2 * n] = factor * source[at];
      modes[2 * n + 1] = factor * source[at + 1];
    }
    if (this.twist) multiply(modes, this.twist);
    this.modes = this.fft.apply(modes);
    if (this.basis !== 'fourier') this.partModes(WALLS[this.basis]);
  }

  inverse(target: Float64Array, start: number, stride: number, accumulate: boolean): void {
    const { order, signs, length } = this;
    if (this.basis !== 'fourier') this.joinModes(WALLS[this.basis]);
    for (let n = 1; n < 2 * length; n += 2) this.modes[n] = -this.modes[n];
    const values = (this.modes = this.fft.apply(this.modes));
    if (this.twist) multiply(values, this.twist);
    for (let n = 0; n < length; n++) {
      const at = start + order[n] * stride;
      target[at] = (accumulate ? target[at] : 0) + signs[n] * values[2 * n];
      target[at + 1] = (accumulate ? target[at + 1] : 0) - signs[n] * values[2 * n + 1];
    }
  }

  /** a_k = κ(w V_k + σ conj(w) V_p), with κ = 1 for cosines and i for sines. */
  private partModes({ left, shift }: { left: number; shift: number }): void {
    this.mixPairs(shift, (from, to, k, p, wr, wi) => {
      const re = wr * from[k] - wi * from[k + 1] + left * (wr * from[p] + wi * from[p + 1]);
      const im = wr * from[k + 1] + wi * from[k] + left * (wr * from[p + 1] - wi * from[p]);
      to[k] = left > 0 ? re : -im;
      to[k + 1] = left > 0 ? im : re;
    });
  }

  /** V_k = conj(w)(a_k − iσ a_p)/2κ. */
  private joinModes({ left, shift }: { left: number; shift: number }): void {
    this.mixPairs(shift, (from, to, k, p, wr, wi) => {
      const re = (left > 0 ? from[k] + from[p + 1] : from[k + 1] + from[p]) / 2;
      const im = (left > 0 ? from[k + 1] - from[p] : from[p + 1] - from[k]) / 2;
      to[k] = wr * re + wi * im;
      to[k + 1] = wr * im - wi * re;
    });
  }

  /** With no shift, slot 0 has no partner and passes through. */
  private mixPairs(
    shift: number,
    mix: (from: Float64Array, to: Float64Array, k: number, p: number, wr: number, wi: number) => void,
  ): void {
    const { modes: from, folded: to, length } = this;
    const roots = this.halfRoots!;
    const last = 2 * (shift ? length - 1 : length);
    to[0] = from[0];
    to[1] = from[1];
    for (let k = shift ? 0 : 2; k < 2 * length; k += 2) mix(from, to, k, last - k, roots[k], roots[k + 1]);
    this.modes = to;
    this.folded = from;
  }
}
