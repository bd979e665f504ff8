/** Figures of the schemes themselves, which need no run. */
import { Collocation, spaceKernel } from '../methods/kernel/collocation';
import { WAVELET } from '../methods/spectral/operator';
import { yoshidaWeights } from '../methods/spectral/yoshida';
import { nodesOfTableau, stabilityPolynomial, stableReach, TABLEAUX, total } from '../methods/tableaux';

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

export const FACTS: Record<string, (...args: never[]) => number> = {
  'yoshida-moment': (order: number, power: number) => total(yoshidaWeights(order).map((weight) => weight ** power)),
  /** The weight at the centre, which the others imply. */
  'wavelet-centre': () => -2 * total(WAVELET),
  'wavelet-moment': () => total(WAVELET.map((weight, n) => weight * (n + 1) ** 2)),
  'space-kernel': (which: 'plain' | 'yy' | 'xxyy', x: number, y: number) => spaceKernel(1)[which](x, y),
  /** How far the Gram matrix of 8 × 8 cells is from Hermitian, relative to its largest entry. */
  'gram-asymmetry'() {
    const gram = new Collocation(1, 0.02, 8, 8, 1).gram();
    const size = Math.sqrt(gram.length / 2);
    const mirrored = (at: number): number =>
      (1 - 2 * (at % 2)) * gram[2 * (((at >> 1) % size) * size + Math.floor(at / 2 / size)) + (at % 2)];
    return Math.max(...gram.map((value, at) => Math.abs(value - mirrored(at)))) / Math.max(...gram.map(Math.abs));
  },
  'kosti-node': (stage: number) => nodesOfTableau(TABLEAUX.kosti)[stage - 1],
  /** The largest distance of the stability polynomial's coefficients from the exponential's. */
  'kosti-polynomial': () =>
    Math.max(...stabilityPolynomial(TABLEAUX.kosti).map((each, power) => Math.abs(each - 1 / factorial(power)))),
  'kosti-reach': (re: number, im: number) => stableReach(TABLEAUX.kosti, re, im),
};
