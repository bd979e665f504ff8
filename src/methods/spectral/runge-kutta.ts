import { z } from 'zod';
import { array, SCALAR } from '../../backend/arrays';
import { max } from '../../backend/operations';
import { derivativesOnFields } from '../../formula/differentiate';
import { expand, productOf } from '../../formula/expand';
import { formula } from '../../formula/template';
import { abs2, add, call, dependsOn, T, type Expr } from '../../formula/tree';
import { partsOfG, remainderOf, symbolCoefficient, TERM_KINDS, termsOf, type TermKind } from '../../problem/equation';
import { sample } from '../../problem/grid';
import { choice } from '../../problem/schema';
import { defineMethod, timeAt, type Setup } from '../method';
import { slopesOf, Stages, trialStepper } from '../stages';
import { errorWeights, nodesOfTableau, stableReach, tableauNamed, total, type Tableau } from '../tableaux';
import { Terms } from '../terms';
import { spaceOptions } from './operator';
import { oddDerivativeAtWalls, SPECTRAL_BOUNDARIES, SpectralSpace } from './space';

/** A mode that grows by less than this in a step is taken to be stable, which spares Heun's and other weak growths. */
const SLIGHT_GROWTH = 1e-6;

/** The least step, over the run, at which the finest mode of the linear terms grows. */
function stableStep({ problem, space }: Setup<SpectralSpace>, tableau: Tableau): number {
  const { time } = problem;
  const coarse = space.tables.grid.map((line) => ({
    ...line,
    spacing: (line.spacing * (line.count - 1)) / 16,
    count: 17,
  }));
  const largest = (values: Float64Array): number =>
    values.reduce((most, _, at) => (at % 2 === 0 ? Math.max(most, Math.hypot(values[at], values[at + 1])) : most), 0);
  const reach = (orders: readonly number[]): number =>
    orders.reduce(
      (product, order, axis) =>
        product *
        (order === 0
          ? 1
          : space.wavenumberPowers(axis, order).reduce((most, value) => Math.max(most, Math.abs(value)))),
      1,
    );
  const limits = problem.equations.map((equation) => {
    const size = (coefficient: Expr): number =>
      Math.max(
        ...Array.from({ length: dependsOn(coefficient, T) ? 101 : 1 }, (_, n) =>
          largest(sample(coefficient, coarse, time.start + ((time.end - time.start) * n) / 100)),
        ),
      );
    const rates = expand(
      derivativesOnFields(termsOf(equation, 'linear', 'swept dispersion', 'variable dispersion')),
    ).map(({ coefficient, factors }) => {
      const own = factors.find(({ base }) => base.hasField)!.base;
      return (
        size(productOf({ coefficient, factors: factors.filter(({ base }) => base !== own) })) *
        (own.kind === 'derivative' ? reach(own.orders.slice(0, 2)) : 1)
      );
    });
    const isDamped = equation.linear.some(
      (term) => term.orders[0] + term.orders[1] > 0 && symbolCoefficient(term).re < 0,
    );
    const isWave = !isDamped || equation.linear.some((term) => symbolCoefficient(term).im !== 0);
    const room = Math.min(
      isDamped ? stableReach(tableau, -1, 0) : Infinity,
      isWave ? stableReach(tableau, 0, 1, SLIGHT_GROWTH) : Infinity,
    );
    return room / (total(rates) + size(partsOfG(equation).given));
  });
  return Math.min(...limits);
}

/** The method of lines, with the pair of Kosti, Colreavy-Donnelly, Caraffini and Anastassi or a classical one. */
export const rungeKutta = defineMethod({
  name: 'runge-kutta',
  summary: 'Explicit Runge-Kutta on the whole equation; it takes any term, with a step below about h²',
  order: 6,
  conserves: [],
  accepts: {
    terms: (Object.keys(TERM_KINDS) as TermKind[]).filter((kind) => kind !== 'inertia'),
    boundaries: SPECTRAL_BOUNDARIES,
    tolerance: true,
  },
  objection: oddDerivativeAtWalls,
  options: z.strictObject({
    ...spaceOptions,
    tableau: choice('kosti', 'dormand-prince', 'fehlberg', 'classical', 'heun'),
    estimate: choice('standard', 'kosti'),
  }),
  space: (problem, options) => new SpectralSpace(problem, options),
  plan(setup, options) {
    const { problem, fields } = setup;
    const { tolerance } = problem.time;
    const tableau = tableauNamed(options.tableau, problem);
    const stages = new Stages(fields, tableau, tolerance !== undefined);
    const rates = problem.equations.map((equation) => add(termsOf(equation, 'linear'), remainderOf(equation)));
    const trial = stages.operations(
      slopesOf(new Terms(setup), rates, (stage) => timeAt(problem, nodesOfTableau(tableau)[stage])),
    );
    const stepper = trialStepper(problem, { trial, commit: [stages.update] }, () => {
      const isOwn = options.estimate === 'kosti';
      const squares = fields.map((u, n) => {
        const [miss, next] = [stages.sum(errorWeights(tableau), n), add(u, stages.sum(tableau.b, n))];
        // The paper's (ŷ² − y²)/2y, which is left as ŷ − y where the field has vanished.
        return abs2(isOwn ? formula`${miss} * (1 + ${miss} * conj(${next}) / (2 * max(${abs2(next)}, 1e-30)))` : miss);
      });
      return {
        estimate: max(
          array('error', SCALAR, 'real'),
          squares.reduce((a, b) => call('max', a, b)),
        ),
        error: (square, step) => (Math.sqrt(square) * (isOwn ? step * step : 1)) / tolerance!,
        rule: { exponent: 1 / (tableau.embedded!.order + 1), bounds: [0.5, 2] },
      };
    });
    return {
      ...stepper,
      order: tableau.order,
      stability: tolerance ? undefined : { step: () => stableStep(setup, tableau) },
    };
  },
});
