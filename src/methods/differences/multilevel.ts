/** Linearly implicit schemes that keep the level before. It first comes from one step backwards, with g held still. */
import { z } from 'zod';
import type { DeviceArray } from '../../backend/arrays';
import { map } from '../../backend/operations';
import { formula } from '../../formula/template';
import { abs2, add, mul, sub, type Expr } from '../../formula/tree';
import { termsOf } from '../../problem/equation';
import type { Problem } from '../../problem/problem';
import { positiveNumber } from '../../problem/schema';
import type { IterationOptions } from '../iteration';
import { defineMethod, restarting, STEP, TIME, type Setup, type Stepper } from '../method';
import { arraysLike, assign } from '../stages';
import { total } from '../tableaux';
import { isStiffStep, MIDDLE_TIME } from './field-step';
import {
  differenceOptions,
  differenceSpace,
  laggedObjection,
  midpointStepper,
  PLAIN_WALLS,
  potentialsAt,
  stencilObjection,
} from './midpoint-step';
import type { DifferenceSpace } from './space';

const accepts = {
  terms: ['linear', 'phase', 'gain', 'source', 'derivative nonlinearity', 'nonlocal'],
  boundaries: [...PLAIN_WALLS, 'polygon'],
} as const;

const objection = (problem: Problem): string | undefined =>
  stencilObjection(problem, false) ?? laggedObjection(problem);

const sourcesAt = ({ problem, bind }: Setup, time: Expr): Expr[] =>
  problem.equations.map((equation) => bind(termsOf(equation, 'source'), time));

/** A stepper that keeps `earlier`, a step behind the fields. */
function withEarlierLevel(
  setup: Setup<DifferenceSpace>,
  options: IterationOptions,
  earlier: readonly DeviceArray[],
  stepper: Stepper,
): Stepper {
  const { operations, values: g } = potentialsAt(setup, MIDDLE_TIME);
  const scheme = {
    prepare: [assign(earlier, (n) => setup.fields[n]), ...operations],
    g,
    rest: sourcesAt(setup, MIDDLE_TIME),
  };
  const [back] = midpointStepper(setup, options, 'once', () => scheme, { bases: earlier }).programs;
  return {
    ...stepper,
    ...restarting({ ...back, name: 'step back' }, stepper.programs[0], undefined, -1),
    state: earlier,
  };
}

const THIRDS = [1 / 3, 1 / 3, 1 / 3];

/** Aljohani and Ben Mabrouk's weighted scheme. With the weights (½, 0, ½) it is Ismail, Al-Basyouni and Aydin's second. */
export const threeLevel = defineMethod({
  name: 'three-level',
  summary: 'One linear solve a step, across two steps, with g from the level between and a weight for each level',
  order: 2,
  conserves: [],
  accepts,
  objection,
  options: differenceOptions.extend({
    weights: z
      .tuple([positiveNumber, z.number(), z.number()], {
        error: 'should be three numbers: those of the next level, this one and the last',
      })
      .refine((all) => Math.abs(total(all) - 1) < 1e-9, { error: 'should sum to 1' })
      .optional(),
  }),
  space: differenceSpace,
  plan(setup, options) {
    const { fields, space } = setup;
    const [next, present, last] = options.weights ?? THIRDS;
    const earlier = arraysLike(fields, 'earlier');
    const { operations, values: g } = potentialsAt(setup, TIME);
    const finish = [map(...fields.flatMap((u, n) => [[u, earlier[n]] as const, [earlier[n], u] as const]))];
    const blend = {
      bases: earlier,
      length: mul(2, STEP),
      theta: next,
      time: TIME,
      offsets: fields.map((u, n) => mul(present, sub(u, earlier[n]))),
    };
    const stepper = midpointStepper(
      setup,
      options,
      'once',
      () => ({ prepare: operations, g, rest: sourcesAt(setup, TIME), finish }),
      blend,
    );
    const invariant = add(
      ...fields.map(
        (u, n) => formula`${next} * (${abs2(u)} + ${abs2(earlier[n])}) + ${present} * re(conj(${u}) * ${earlier[n]})`,
      ),
    );
    return {
      ...withEarlierLevel(setup, options, earlier, stepper),
      order: next === last ? 2 : 1,
      columns: { discrete_mass: { value: mul(space.weight, invariant), power: 0 } },
      warnings:
        next < last || present > 0.5
          ? [
              'These weights are unstable at large steps. Keep the first at least as large as the third, and the second at most 0.5.',
            ]
          : [],
    };
  },
});

/** Ismail, Al-Basyouni and Aydin's third scheme. */
export const extrapolated = defineMethod({
  name: 'extrapolated',
  summary: 'One linear solve a step, with g carried on to its middle from the last two levels',
  order: 2,
  conserves: ['mass'],
  accepts,
  objection,
  options: differenceOptions,
  space: differenceSpace,
  plan(setup, options) {
    const { problem, space, fields } = setup;
    const earlier = arraysLike(fields, 'earlier');
    const [now, then] = [potentialsAt(setup, MIDDLE_TIME), potentialsAt(setup, MIDDLE_TIME, earlier)];
    const stepper = midpointStepper(setup, options, 'once', (steps) => ({
      prepare: [...now.operations, ...then.operations],
      g: fields.map((_, n) => formula`(3 * ${now.values[n]} - ${then.values[n]}) / 2`),
      rest: sourcesAt(setup, MIDDLE_TIME),
      finish: [assign(earlier, (n) => sub(fields[n], steps[n].increment))],
    }));
    const hasCurrent = problem.equations.some(({ terms }) =>
      terms.some(({ kind }) => kind === 'derivative nonlinearity'),
    );
    const warning =
      'With a derivative in the potential and a step above h²/2|a|, extrapolated lets the finest waves grow on a background. Lower time.step, or use crank-nicolson.';
    return {
      ...withEarlierLevel(setup, options, earlier, stepper),
      warnings: hasCurrent && isStiffStep(problem, space, undefined, 0.5) ? [warning] : [],
    };
  },
});
