/** Small discrete Fourier transforms in registers, and the choice of their sizes. */
import { unitRoot } from './basis';
import { real, type Code, type Complex } from '../formula/code';

/** −1 for the forward transform, 1 for the inverse. */
export type Sign = 1 | -1;

/** The fewest radices of at most `largest` whose product is `length`, as even as can be, largest first. */
export function radicesOf(length: number, largest: number): number[] {
  const search = (rest: number, stages: number, limit: number): number[] | undefined => {
    if (stages === 1) return rest <= limit ? [rest] : undefined;
    for (let radix = Math.max(2, Math.floor(rest ** (1 / stages))); radix <= limit; radix++) {
      const others = rest % radix === 0 ? search(rest / radix, stages - 1, radix) : undefined;
      if (others) return [radix, ...others];
    }
    return undefined;
  };
  for (let stages = 1; 2 ** stages <= length; stages++) {
    const found = search(length, stages, largest);
    if (found) return found;
  }
  throw new Error(`No radices up to ${largest} give the length ${length}.`);
}

function rotate(code: Code, value: Complex, k: number, n: number, sign: Sign): Complex {
  const root = unitRoot(-sign * k, n);
  const size = Math.abs(root.re);
  if (size !== Math.abs(root.im)) return code.times(value, root);
  return code.scale(code.times(value, { re: Math.sign(root.re), im: Math.sign(root.im) }), size);
}

/** The cosines of a row sum to −½, which takes the first value inside them: constant data stays exact. */
function oddPrime(code: Code, values: readonly Complex[], sign: Sign): Complex[] {
  const n = values.length;
  const pairs = Array.from({ length: (n - 1) / 2 }, (_, index) => index + 1);
  const sums = pairs.map((r) => code.plus(values[r], values[n - r]));
  const excesses = sums.map((sum) => code.minus(sum, code.scale(values[0], 2)));
  const differences = pairs.map((r) => code.minus(values[r], values[n - r]));
  const total = (terms: readonly Complex[]): Complex => terms.reduce((a, b) => code.plus(a, b), real(0));
  const result = [total([values[0], ...sums])];
  for (const q of pairs) {
    const roots = pairs.map((r) => unitRoot(-sign * q * r, n));
    const even = total(excesses.map((excess, index) => code.scale(excess, roots[index].re)));
    const odd = total(differences.map((difference, index) => code.scale(difference, roots[index].im)));
    result[q] = { re: code.sub(even.re, odd.im), im: code.add(even.im, odd.re) };
    result[n - q] = { re: code.add(even.re, odd.im), im: code.sub(even.im, odd.re) };
  }
  return result;
}

/** Σ_r values[r]·exp(sign·2πi·qr/n) for each q. */
export function butterfly(code: Code, values: readonly Complex[], sign: Sign): Complex[] {
  const n = values.length;
  if (n === 2) return [code.plus(values[0], values[1]), code.minus(values[0], values[1])];
  const outer = [4, 2, 3, 5, 7].find((factor) => factor < n && n % factor === 0);
  if (outer === undefined) return oddPrime(code, values, sign);
  const inner = n / outer;
  const parts = Array.from({ length: outer }, (_, r) =>
    butterfly(
      code,
      values.filter((_, at) => at % outer === r),
      sign,
    ),
  );
  const result: Complex[] = [];
  for (let k = 0; k < inner; k++) {
    const column = parts.map((part, r) => rotate(code, part[k], r * k, n, sign));
    butterfly(code, column, sign).forEach((value, q) => (result[k + q * inner] = value));
  }
  return result;
}
