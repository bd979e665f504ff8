import { rootTable } from '../basis';

/**
 * One Stockham stage. Before it, `done` interleaved transforms have been combined. It reads `radix`
 * values `length / radix` apart and writes them `done` apart. Values are (re, im) pairs.
 */
type Stage = (from: Float64Array, to: Float64Array, roots: Float64Array, length: number, done: number) => void;

const radix2: Stage = (from, to, roots, length, done) => {
  const stride = length / done;
  for (let block = 0; block < length; block += 2 * done) {
    for (let k = 0, root = 0; k < 2 * done; k += 2, root += stride) {
      const at = block + k;
      const out = 2 * block + k;
      const br = from[at + length] * roots[root] - from[at + length + 1] * roots[root + 1];
      const bi = from[at + length] * roots[root + 1] + from[at + length + 1] * roots[root];
      to[out] = from[at] + br;
      to[out + 1] = from[at + 1] + bi;
      to[out + 2 * done] = from[at] - br;
      to[out + 2 * done + 1] = from[at + 1] - bi;
    }
  }
};

const radix4: Stage = (from, to, roots, length, done) => {
  const gap = length >> 1;
  const stride = (gap / done) | 0;
  for (let block = 0; block < gap; block += 2 * done) {
    for (let k = 0, root = 0; k < 2 * done; k += 2, root += stride) {
      const a = block + k;
      const b = a + gap;
      const c = b + gap;
      const d = c + gap;
      const br = from[b] * roots[root] - from[b + 1] * roots[root + 1];
      const bi = from[b] * roots[root + 1] + from[b + 1] * roots[root];
      const cr = from[c] * roots[2 * root] - from[c + 1] * roots[2 * root + 1];
      const ci = from[c] * roots[2 * root + 1] + from[c + 1] * roots[2 * root];
      const dr = from[d] * roots[3 * root] - from[d + 1] * roots[3 * root + 1];
      const di = from[d] * roots[3 * root + 1] + from[d + 1] * roots[3 * root];
      const sr = from[a] + cr;
      const si = from[a + 1] + ci;
      const tr = from[a] - cr;
      const ti = from[a + 1] - ci;
      const out = 4 * block + k;
      to[out] = sr + (br + dr);
      to[out + 1] = si + (bi + di);
      to[out + 2 * done] = tr + (bi - di);
      to[out + 2 * done + 1] = ti - (br - dr);
      to[out + 4 * done] = sr - (br + dr);
      to[out + 4 * done + 1] = si - (bi + di);
      to[out + 6 * done] = tr - (bi - di);
      to[out + 6 * done + 1] = ti + (br - dr);
    }
  }
};

/** The roots sum to zero, so the first value is subtracted from the others: constant data stays exact. */
function oddRadix(radix: number): Stage {
  const turns = rootTable(radix, radix);
  const values = new Float64Array(2 * radix);
  return (from, to, roots, length, done) => {
    const gap = ((2 * length) / radix) | 0;
    const stride = (gap / done) | 0;
    for (let block = 0; block < gap; block += 2 * done) {
      for (let k = 0, root = 0; k < 2 * done; k += 2, root += stride) {
        const out = radix * block + k;
        let sumRe = from[block + k];
        let sumIm = from[block + k + 1];
        for (let r = 1, at = block + k + gap; r < radix; r++, at += gap) {
          const re = from[at] * roots[r * root] - from[at + 1] * roots[r * root + 1];
          const im = from[at] * roots[r * root + 1] + from[at + 1] * roots[r * root];
          values[2 * r] = re - from[block + k];
          values[2 * r + 1] = im - from[block + k + 1];
          sumRe += re;
          sumIm += im;
        }
        to[out] = sumRe;
        to[out + 1] = sumIm;
        for (let q = 1; 2 * q < radix; q++) {
          let evenRe = 0,
            evenIm = 0,
            oddRe = 0,
            oddIm = 0;
          for (let r = 1; 2 * r < radix; r++) {
            const turn = 2 * ((q * r) % radix);
            const mirror = 2 * (radix - r);
            evenRe += turns[turn] * (values[2 * r] + values[mirror]);
            evenIm += turns[turn] * (values[2 * r + 1] + values[mirror + 1]);
            oddRe -= turns[turn + 1] * (values[2 * r + 1] - values[mirror + 1]);
            oddIm += turns[turn + 1] * (values[2 * r] - values[mirror]);
          }
          to[out + 2 * q * done] = evenRe + oddRe;
          to[out + 2 * q * done + 1] = evenIm + oddIm;
          to[out + 2 * (radix - q) * done] = evenRe - oddRe;
          to[out + 2 * (radix - q) * done + 1] = evenIm - oddIm;
        }
      }
    }
  };
}

const STAGES = new Map<number, Stage>([
  [4, radix4],
  [2, radix2],
  [3, oddRadix(3)],
  [5, oddRadix(5)],
  [7, oddRadix(7)],
]);

/** The Stockham transform  V_k = Σ v_n exp(−2πi·kn/N)  in plain TypeScript. */
export class Fft {
  private readonly roots: Float64Array;
  private readonly radices: number[] = [];
  private spare: Float64Array;

  constructor(private readonly length: number) {
    this.roots = rootTable(length, length);
    this.spare = new Float64Array(2 * length);
    let rest = length;
    for (const radix of STAGES.keys()) for (; rest % radix === 0; rest /= radix) this.radices.push(radix);
  }

  /** Takes `values` over, and gives the result in an array that the caller then owns. */
  apply(values: Float64Array): Float64Array {
    let from = values;
    let done = 1;
    for (const radix of this.radices) {
      const to = this.spare;
      STAGES.get(radix)!(from, to, this.roots, this.length, done);
      this.spare = from;
      from = to;
      done *= radix;
    }
    return from;
  }
}
