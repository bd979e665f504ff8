import { InputError } from '../../formula/errors';
import { formula } from '../../formula/template';
import { add, div, mul } from '../../formula/tree';
import { remainderOf } from '../../problem/equation';
import { choice, positiveNumber } from '../../problem/schema';
import { defineMethod, isNonlinear, STEP, timeAt } from '../method';
import { assign } from '../stages';
import { isStiffStep, type FieldStep } from './field-step';
import {
  differenceOptions,
  differenceSpace,
  midpointStepper,
  PLAIN_WALLS,
  stencilObjection,
  type Scheme,
} from './midpoint-step';
import { lineObjection, solveLinearised } from './newton';

/** The θ-scheme of Lee and Kim: backward Euler at θ = 1, and the trapezoidal rule at ½. */
export const theta = defineMethod({
  name: 'theta',
  summary: 'Backward Euler or the trapezoidal rule, with Picard or Newton linearisation, iterated or solved once',
  order: 2,
  conserves: [],
  accepts: { terms: ['linear', 'phase', 'gain', 'source', 'mixing'], boundaries: [...PLAIN_WALLS, 'polygon'] },
  objection: (problem) => stencilObjection(problem, false),
  options: differenceOptions.extend({
    theta: positiveNumber
      .min(0.5, { error: 'should be from 0.5 to 1' })
      .max(1, { error: 'should be from 0.5 to 1' })
      .default(0.5),
    linearisation: choice('picard', 'newton'),
    solves: choice('iterated', 'once'),
  }),
  space: differenceSpace,
  plan(setup, options) {
    const { problem, space, bind } = setup;
    const [weight, isNewton, isOnce] = [options.theta, options.linearisation === 'newton', options.solves === 'once'];
    if (isNewton && lineObjection(problem))
      throw new InputError(
        'method.linearisation: newton is for one dimension. Use picard, which iterates to the same answer.',
      );
    const [start, end] = [timeAt(problem, 0), timeAt(problem, 1)];
    const scheme = (steps: readonly FieldStep[]): Scheme => {
      const values = steps.map(({ u, increment }) => add(u, increment));
      const g = problem.equations.map(({ phase, gain }) => bind(add(phase, gain), end, values));
      const rest = problem.equations
        .map(remainderOf)
        .map(
          (rate, n) =>
            formula`${weight} * ${bind(rate, end, values)} + ${1 - weight} * ${bind(rate, start)} - i * ${g[n]} * ${steps[n].middle}`,
        );
      if (!isNewton) return { g, rest };
      const solved = solveLinearised(
        setup,
        steps,
        { values, time: end },
        mul(weight, STEP),
        steps.map(({ residual }) => div(residual, space.mesh.volume)),
      );
      return {
        g,
        rest,
        solve: [
          ...solved.operations,
          assign(
            steps.map(({ correction }) => correction),
            (n) => solved.values[n],
          ),
        ],
      };
    };
    const isRisky = isNewton && isOnce && isNonlinear(problem) && isStiffStep(problem, space);
    return {
      ...midpointStepper(setup, options, isOnce ? 'once' : 'iterate', scheme, {
        theta: weight,
        time: timeAt(problem, weight),
      }),
      order: weight === 0.5 && (isNewton || !isOnce || !isNonlinear(problem)) ? 2 : 1,
      warnings: isRisky
        ? [
            'One Newton solve a step is stable only for a weak field, and can grow by a few per cent a step. Check the drift, or set method.solves to iterated.',
          ]
        : [],
    };
  },
});
