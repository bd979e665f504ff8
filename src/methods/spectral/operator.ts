/** The ways to differentiate on a uniform grid: by modes, by centred differences of an even order, or by wavelets. */
import { z } from 'zod';
import { formula } from '../../formula/template';
import { add, mul, sub, type Expr } from '../../formula/tree';
import { stencilWeights } from '../../formula/weights';

export type Operator = 'spectral' | 'wavelet' | number;

const EVEN_ORDER = { error: 'should be spectral, wavelet, or an even order of differences up to 40' };

export const evenOrder = z.number(EVEN_ORDER).min(2, EVEN_ORDER).max(40, EVEN_ORDER).multipleOf(2, EVEN_ORDER);
export const operatorOption = z.union([z.enum(['spectral', 'wavelet']), evenOrder], EVEN_ORDER);

export const spaceOptions = {
  operator: operatorOption.default('spectral'),
  /** `zero`: even derivatives of the finest Fourier mode vanish too. */
  nyquist: z.enum(['keep', 'zero'], { error: 'should be keep or zero' }).default('keep'),
};

/** The second derivative, at 1, 2, ..., of the autocorrelation of Daubechies' scaling function with 30 taps. */
export const WAVELET = [
  2.1208225877141436, -0.587999714250308, 0.2692054682051099, -0.13527324876560237, 0.06531514279075815,
  -0.028628008990991466, 0.011045685992894695, -0.0036705029466948887, 0.0010292874897891286, -0.00023791968803095253,
  4.392543914951865e-5, -6.168958279661088e-6, 6.014680377958351e-7, -3.181870066152973e-8, -1.199275946878981e-10,
  2.9170566978903255e-11, 2.6068609192835904e-11, -3.4599546493297574e-12, -6.037416056576426e-14,
  2.7849993703868994e-14, 6.878746222059111e-16,
];

/** The order of its error. Wavelets take odd derivatives by differences of the same order. */
export const orderOfOperator = (operator: Operator): number =>
  operator === 'spectral' ? Infinity : operator === 'wavelet' ? 28 : operator;

/** The weights, at 1, 2, ... cells ahead, of the first or the second derivative. */
function halfStencil(operator: Exclude<Operator, 'spectral'>, order: 1 | 2): readonly number[] {
  if (operator === 'wavelet' && order === 2) return WAVELET;
  const reach = orderOfOperator(operator) / 2;
  return stencilWeights(
    Array.from({ length: 2 * reach + 1 }, (_, n) => n - reach),
    0,
    order,
  ).slice(reach + 1);
}

/** What stands for θ^order, θ being a mode's phase per cell. A higher derivative is a product of first and second ones. */
export function symbolOf(operator: Operator, order: number): (angle: number) => number {
  if (operator === 'spectral') return (angle) => angle ** order;
  const [first, second] = [halfStencil(operator, 1), halfStencil(operator, 2)];
  return (angle) =>
    first.reduce((sum, weight, n) => sum + 2 * weight * Math.sin((n + 1) * angle), 0) ** (order % 2) *
    second.reduce((sum, weight, n) => sum + 4 * weight * Math.sin(((n + 1) * angle) / 2) ** 2, 0) ** (order >> 1);
}

/** h^order times the first or second derivative, from the values `at` other points. It is formed from differences. */
export function differenced(operator: number, order: 1 | 2, at: (by: number) => Expr): Expr {
  const pair = (by: number): Expr =>
    order === 1 ? sub(at(by), at(-by)) : formula`fence(${at(by)} - ${at(0)}) + fence(${at(-by)} - ${at(0)})`;
  return add(
    ...halfStencil(operator, order)
      .map((weight, n) => mul(weight, pair(n + 1)))
      .reverse(),
  );
}
