/** The exact flow of  u_t = L u,  as the increment  u += IFFT((exp(symbol·t) − 1)·FFT(u)). */
import { array, lineShape, type DeviceArray, type Shape } from '../../backend/arrays';
import { map, spectral, type Operation } from '../../backend/operations';
import { formula } from '../../formula/template';
import { add, call, constant, dependsOn, mul, X, Y, type Expr } from '../../formula/tree';
import type { LinearTerm } from '../../problem/equation';
import type { Problem } from '../../problem/problem';
import { STEP, type Setup } from '../method';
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

export interface FlowOptions {
  /** `cayley` is the midpoint rule's (1 + z/2)/(1 − z/2), in place of exp(z). */
  readonly linear: 'exact' | 'cayley';
}

/** A coefficient's mean over a part of the flow, given in shares of it. */
export type Mean = (coefficient: Expr, from: number, to: number) => Expr;

export const hasShear = ({ equations }: Problem): boolean =>
  equations.some(({ terms }) => terms.some(({ swept }) => swept && dependsOn(swept.coefficient, X, Y)));

/** The flow over STEP, of any length or sign, with the swept terms. The device forms its factors. */
export function sweptFlow(
  { problem, space, fields }: Setup<SpectralSpace>,
  mean: Mean,
  { linear }: FlowOptions,
): Operation[] {
  return fields.flatMap((u, n) => {
    const { linear: constants, terms } = problem.equations[n];
    const all = [
      ...constants.map(({ coefficient: { re, im }, orders }) => ({ coefficient: constant(re, im) as Expr, orders })),
      ...terms.flatMap(({ swept }) => swept ?? []),
    ];
    const factor = (some: typeof all, from: number, to: number): Expr => {
      const z = add(
        ...some.map(({ coefficient, orders }) =>
          mul(mul(to - from, STEP, mean(coefficient, from, to)), space.factorOf(orders)),
        ),
      );
      return linear === 'exact' ? call('expm1', z) : formula`${z} / (1 - ${z} / 2)`;
    };
    if (
      space.bases.length === 2 &&
      !hasShear(problem) &&
      (linear === 'cayley' || all.some(({ orders }) => !orders.includes(0)))
    ) {
      return [...space.filter(u, space.spectrum, factor(all, 0, 1)), map([u, add(u, space.spectrum)])];
    }
    // A shear keeps the axes' flows from commuting, and their symmetric product keeps a composition's order.
    const sweeps = hasShear(problem)
      ? [
          [0, 0, 0.5],
          [1, 0, 1],
          [0, 0.5, 1],
        ]
      : space.bases.map((_, axis) => [axis, 0, 1]);
    return sweeps.flatMap(([axis, from, to]): Operation[] => {
      const own = all.filter(({ orders }) => orders[1] > 0 === (axis === 1));
      if (own.length === 0) return [];
      const multiplier = factor(own, from, to);
      const along = { source: u, target: u, axis, basis: space.bases[axis] };
      if (hasShear(problem) || space.bases.length === 1) return [spectral(along, multiplier, true)];
      const line = array('factors', lineShape(axis, space.shape[axis]), 'complex');
      return [map([line, multiplier]), spectral(along, line, true)];
    });
  });
}
