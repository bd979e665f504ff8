/**
 * The conventions of every transform. A line of N values is  u_n = Σ_k a_k φ_k(n),  and the forward
 * transform gives the amplitudes a_k.
 *
 *   fourier         φ_k = exp(2πi·kn/N), with k ≥ N/2 standing for k − N
 *   cosine          φ_k = cos(πk(n + ½)/N): no slope at either wall
 *   sine            φ_k = sin(πk(n + ½)/N): zero at both walls. Slot 0 holds k = N.
 *   quarter-cosine  φ_k = cos(π(k + ½)(n + ½)/N): no slope on the left, zero on the right
 *   quarter-sine    φ_k = sin(π(k + ½)(n + ½)/N): zero on the left, no slope on the right
 *
 * Between walls one transform of length N serves (Makhoul, "A fast cosine transform in one and two
 * dimensions"). Take every second point of the line's mirror image, v_n = u_2n, and V = FFT(v). Each V_k
 * then mixes mode k with one partner p, and with w = exp(−iq/2), q = π(k + shift)/N, they part as
 * w V_k ± σ conj(w) V_p, where σ is the left wall's parity.
 */
import type { ComplexNumber } from '../formula/tree';

export type Basis = 'fourier' | 'cosine' | 'sine' | 'quarter-cosine' | 'quarter-sine';
export type WalledBasis = Exclude<Basis, 'fourier'>;

/** Whether the line continues evenly (1) or oddly (−1) past each wall, and the shift of its modes. */
export const WALLS: Record<WalledBasis, { left: 1 | -1; right: 1 | -1; shift: 0 | 0.5; derivative: WalledBasis }> = {
  cosine: { left: 1, right: 1, shift: 0, derivative: 'sine' },
  sine: { left: -1, right: -1, shift: 0, derivative: 'cosine' },
  'quarter-cosine': { left: 1, right: -1, shift: 0.5, derivative: 'quarter-sine' },
  'quarter-sine': { left: -1, right: 1, shift: 0.5, derivative: 'quarter-cosine' },
};

/** The phase that the mode in `slot` gains from one point to the next; ±π is the finest. */
export function modeAngle(basis: Basis, count: number, slot: number): number {
  if (basis === 'fourier') return (2 * Math.PI * (2 * slot < count ? slot : slot - count)) / count;
  return basis === 'sine' && slot === 0 ? Math.PI : (Math.PI * (slot + WALLS[basis].shift)) / count;
}

/** The mean of |φ_k|², so that the mean of |u|² is Σ weight·|a_k|². */
export function modeWeight(basis: Basis, slot: number): number {
  return basis === 'fourier' || (slot === 0 && WALLS[basis].shift === 0) ? 1 : 0.5;
}

/** The Nyquist rule: an odd derivative of the finest mode is zero, as that mode has no direction. */
export function isFinest(basis: Basis, count: number, slot: number): boolean {
  return basis === 'fourier' ? 2 * slot === count : basis === 'sine' && slot === 0;
}

/** exp(−2πi·k/n), exact on the axes and symmetric about them. */
export function unitRoot(k: number, n: number): ComplexNumber {
  const quarter = Math.round((4 * k) / n);
  const angle = (Math.PI / 2) * ((4 * k - quarter * n) / n);
  const cosine = Math.cos(angle);
  const sine = 2 * Math.abs(4 * k - quarter * n) === n ? Math.sign(angle) * cosine : Math.sin(angle);
  const [re, im] = [
    [cosine, sine],
    [-sine, cosine],
    [-cosine, -sine],
    [sine, -cosine],
  ][((quarter % 4) + 4) % 4];
  return { re: re + 0, im: 0 - im };
}

/** `unitRoot(k + shift, n)` for k below `count`, as (re, im) pairs. */
export function rootTable(count: number, n: number, shift = 0): Float64Array {
  const table = new Float64Array(2 * count);
  for (let k = 0; k < count; k++) ({ re: table[2 * k], im: table[2 * k + 1] } = unitRoot(k + shift, n));
  return table;
}

/** Whether the transforms take this length: its prime factors are 2, 3, 5 and 7. */
export function isSmooth(length: number): boolean {
  let rest = length;
  for (const prime of [2, 3, 5, 7]) while (rest % prime === 0) rest /= prime;
  return rest === 1;
}

/** The nearest lengths that the transforms take, at or below and at or above `length`. */
export function smoothNeighbours(length: number): [below: number, above: number] {
  let [below, above] = [1, Infinity];
  const visit = (value: number, primes: readonly number[]): void => {
    if (value <= length) below = Math.max(below, value);
    if (value >= length) above = Math.min(above, value);
    else primes.forEach((prime, index) => visit(value * prime, primes.slice(index)));
  };
  visit(1, [2, 3, 5, 7]);
  return [below, above];
}
