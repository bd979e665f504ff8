/**
 * The G-FDTD of Moxley and Dai. With u_t = −iHu and B = step·H/2, the real part lives at whole steps and the imaginary
 * part between them, and each gains ±2·sin(B) of the other, with the sine cut off after the power order − 1.
 */
import { extent } from 'd3-array';
import { z } from 'zod';
import { array, type DeviceArray } from '../../backend/arrays';
import { map, type Operation } from '../../backend/operations';
import { program } from '../../backend/program';
import { formula } from '../../formula/template';
import { add, call, dependsOn, div, I, mul, sub, T, type Expr } from '../../formula/tree';
import { dispersionOf } from '../../problem/equation';
import { sample } from '../../problem/grid';
import type { Problem } from '../../problem/problem';
import { choice, wholeNumber } from '../../problem/schema';
import { CLOCK, defineMethod, isNonlinear, restarting, STEP, TIME } from '../method';
import { increased } from '../stages';
import { firstWhere } from '../tableaux';
import { evenOrder } from './operator';
import { SPECTRAL_BOUNDARIES, SpectralSpace } from './space';

/** The coefficients of sec x, in powers of x². */
const SECANT = [1, 1 / 2, 5 / 24, 61 / 720, 277 / 8064, 50521 / 3628800];

const inverseFactorial = (n: number): number => (n < 2 ? 1 : inverseFactorial(n - 1) / n);

/** The series of cos x (0) or of sin x over x (1), in powers of x². */
const series = (parity: number, terms: number): number[] =>
  Array.from({ length: terms }, (_, p) => (-1) ** p * inverseFactorial(2 * p + parity));

/** The cut-off sine is not monotone, so every eigenvalue of B must lie before its first crossing of 1. */
const sineReach = (order: number): number =>
  firstWhere((x) => Math.abs(x * series(1, order / 2).reduceRight((sum, each) => sum * x * x + each)) >= 1);

function objection(problem: Problem): string | undefined {
  const [equation, ...others] = problem.equations;
  if (others.length > 0 || isNonlinear(problem) || dependsOn(equation.phase, T))
    return 'a system, a nonlinear term, or a potential that changes in time';
  return equation.linear.every(
    ({ coefficient, orders }) => coefficient.re === 0 && orders.includes(2) && orders.includes(0),
  )
    ? undefined
    : 'loss, or a derivative other than the second';
}

export const gfdtd = defineMethod({
  name: 'gfdtd',
  summary: 'Explicit staggered finite differences of any even order, for a linear equation with a still potential',
  order: 6,
  conserves: [],
  accepts: { terms: ['linear', 'phase'], boundaries: SPECTRAL_BOUNDARIES },
  objection,
  options: z.strictObject({
    order: wholeNumber(2, 12).multipleOf(2, { error: 'should be even' }).default(6),
    operator: evenOrder.default(4),
    density: choice('plain', 'staggered'),
    guard: z.boolean({ error: 'should be true or false' }).default(true),
  }),
  space: (problem, options) => new SpectralSpace(problem, options),
  plan({ problem, space, fields: [u], bind }, { order, operator, density, guard }) {
    const [equation] = problem.equations;
    const [re, before, after, held, spare] = [
      'real part',
      'imaginary part before',
      'imaginary part after',
      'work',
      'spare',
    ].map((name) => array(name, space.shape, 'real'));
    const timesB = (f: DeviceArray): Expr => {
      const curvature = add(
        ...problem.axes.map((_, axis) => mul(dispersionOf(equation, axis).im, space.differenced(f, axis, 2, operator))),
      );
      return formula`-${STEP} / 2 * (${curvature} + ${bind(equation.phase, TIME)} * ${f})`;
    };
    /** Σ coefficient·B^2p f by Horner's rule, which leaves it in `held`. */
    const horner = ([...coefficients]: readonly number[], f: Expr): Operation[] => [
      map([held, mul(coefficients.pop()!, f)]),
      ...coefficients
        .reverse()
        .flatMap((each) => [map([spare, timesB(held)]), map([held, add(mul(each, f), timesB(spare))])]),
    ];
    const sine = (f: Expr): Operation[] => horner(series(1, order / 2), f);
    const start = [
      map([re, call('re', u)]),
      ...horner(series(0, order / 2 + 1), call('im', u)),
      map([before, held]),
      ...sine(re),
      map([after, sub(before, timesB(held))], [before, add(before, timesB(held))]),
    ];
    const step = [
      ...sine(after),
      map([re, increased(re, mul(2, timesB(held)))]),
      ...sine(re),
      map([before, after], [after, increased(after, mul(-2, timesB(held)))]),
    ];
    const finish = [...horner(SECANT.slice(0, order / 2), div(add(before, after), 2)), map([u, add(re, mul(I, held))])];

    const stableStep = (): number => {
      const g = sample(equation.phase, space.tables.grid, 0).filter((_, at) => at % 2 === 0);
      const symbol = space.symbol(equation.linear, space.shape).filter((_, at) => at % 2 === 1);
      const [[lowest, highest], [slowest, fastest]] = [g, symbol].map((values) => extent(values) as [number, number]);
      return (2 * sineReach(order)) / Math.max(highest + fastest, -lowest - slowest);
    };
    return {
      ...restarting(program('start', start, CLOCK), program('step', step, CLOCK), program('output', finish, CLOCK)),
      order,
      state: [re, before, after],
      densities: density === 'staggered' ? [formula`${re}^2 + ${before} * ${after}`] : undefined,
      stability: { step: stableStep, isStrict: guard },
    };
  },
});
