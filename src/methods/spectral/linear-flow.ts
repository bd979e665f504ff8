/** The exact flow of  u_t = L u,  as the increment  u += IFFT((exp(symbol·t) − 1)·FFT(u)). */
import { lineShape, type DeviceArray, type Shape } from '../../backend/arrays';
import { map, spectral, type Operation } from '../../backend/operations';
import { add } from '../../formula/tree';
import type { LinearTerm } from '../../problem/equation';
import type { Setup } from '../method';
import type { SpectralSpace } from './space';

/** exp(symbol·duration) − 1 in place, without cancellation. */
function incrementFactors(symbol: Float64Array, duration: number): Float64Array {
  for (let at = 0; at < symbol.length; at += 2) {
    const growth = Math.expm1(symbol[at] * duration);
    const half = (symbol[at + 1] * duration) / 2;
    symbol[at] = growth - 2 * (1 + growth) * Math.sin(half) ** 2;
    symbol[at + 1] = (1 + growth) * Math.sin(2 * half);
  }
  return symbol;
}

/**
 * The flow over `weight` steps, in parts that commute: one for each axis if the symbols are sums of a
 * function of kx and one of ky, and otherwise a single part.
 */
export function linearFlow({ problem, space, fields }: Setup<SpectralSpace>, weight: number): Operation[][] {
  const { tables, bases, spectrum } = space;
  const factors = (u: DeviceArray, terms: readonly LinearTerm[], shape: Shape): DeviceArray =>
    tables.add(`flow of ${u.name} over ${weight} on ${shape.join('×')}`, shape, 'complex', (step) =>
      incrementFactors(space.symbol(terms, shape), weight * step),
    );

  if (problem.equations.some(({ linear }) => linear.some(({ orders: [x, y] }) => x > 0 && y > 0))) {
    const whole = fields.flatMap((u, n) => [
      ...space.filter(u, spectrum, factors(u, problem.equations[n].linear, space.shape)),
      map([u, add(u, spectrum)]),
    ]);
    return [whole];
  }

  // A constant goes with x, so that data uniform in y gains exactly nothing from the part along y.
  const parts = bases.map((basis, axis) =>
    fields.flatMap((u, n) => {
      const terms = problem.equations[n].linear.filter(({ orders }) => orders[1] > 0 === (axis === 1));
      if (terms.length === 0) return [];
      return [
        spectral({ source: u, target: u, axis, basis }, factors(u, terms, lineShape(axis, space.shape[axis])), true),
      ];
    }),
  );
  return parts.filter((part) => part.length > 0);
}
