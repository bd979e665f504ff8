/**
 * The engine of every split-step method: local flows N and linear flows L in turn.
 *
 * The last N of a step merges with the first of the next. In 2D each L is Lx·Ly, in either order, so
 * the sequence regroups as [N Lx] [Ly N Ly] [Lx N Lx] ... [L N], and each bracket works along one axis.
 * The first and last bracket make a run of steps whole; they come once for each call of `advance`.
 */
import { array } from '../../backend/arrays';
import type { Operation, Program } from '../../backend/operations';
import { program } from '../../backend/program';
import { formula } from '../../formula/template';
import { abs2, add, mul, sub } from '../../formula/tree';
import type { Problem } from '../../problem/problem';
import { CLOCK, defineMethod, STEP, TIME, type Method, type MethodFacts, type Setup, type Stepper } from '../method';
import { fastestRate } from '../space';
import { wrapsRound } from './layers';
import { linearFlow } from './linear-flow';
import { absorb, localFlow } from './local-flow';
import { SpectralSpace } from './space';
import * as z from 'zod';

/** N(local[0]) L(linear[0]) N(local[1]) ... N(local[s]), in shares of a step. Time passes in L. */
export interface Weights {
  readonly local: readonly number[];
  readonly linear: readonly number[];
}

function planSplitting(setup: Setup<SpectralSpace>, { local, linear }: Weights): Stepper {
  const stages = linear.length;
  const flows = linear.map((weight) => linearFlow(setup, weight));
  const inTwo = flows[0].length === 2;
  /** The two halves of the nth L since the first bracket. */
  const begin = (n: number): Operation[] => (inTwo ? flows[n % stages][n % 2] : []);
  const finish = (n: number): Operation[] => flows[n % stages][inTwo ? (n + 1) % 2 : 0] ?? [];
  const lost = setup.space.window && array('absorbed', setup.space.shape, 'real');
  // Layers damp between steps alone, as a stage may run backwards in time.
  const damp = (weight: number): Operation[] => (lost ? [absorb(setup, lost, mul(weight, STEP))] : []);
  const rotate = (stage: number, weight: number): Operation[] => {
    const elapsed = linear.slice(0, stage).reduce((sum, share) => sum + share, 0);
    return localFlow(setup, formula`${TIME} + ${elapsed} * ${STEP}`, mul(weight, STEP));
  };

  const stepFrom = (first: number, isLast: boolean): Program => {
    const operations = linear.flatMap((_, stage) => {
      const ends = stage === stages - 1;
      const merged = local[stage + 1] + (ends && !isLast ? local[0] : 0);
      return [
        ...finish(first + stage),
        ...rotate(stage + 1, merged),
        ...(ends ? damp(isLast ? 0.5 : 1) : []),
        ...(ends && isLast ? [] : begin(first + stage + 1)),
      ];
    });
    return program(`${first > 0 ? 'other ' : ''}${isLast ? 'closing step' : 'step'}`, operations, CLOCK);
  };
  const starts = inTwo && stages % 2 === 1 ? [0, stages] : [0];
  const opening = program('opening', [...damp(0.5), ...rotate(0, local[0]), ...begin(0)], CLOCK);
  const steps = starts.map((first) => stepFrom(first, false));
  const closings = starts.map((first) => stepFrom(first, true));

  return {
    splits: true,
    resonantStep: () =>
      Math.PI / Math.max(...setup.problem.equations.map((equation) => fastestRate(equation, setup.space.tables.grid))),
    state: lost && [lost],
    absorbed: lost && add(lost, mul(sub(1, setup.space.inside), add(...setup.fields.map(abs2)))),
    programs: [opening, ...steps, ...closings],
    async advance(machine, time, step, count) {
      const from =
        (first: number) =>
        (iteration: number): number[] => [time + (first + iteration) * step, step];
      await machine.run(opening, 1, from(0));
      if (steps.length === 1) await machine.run(steps[0], count - 1, from(0));
      else for (let n = 0; n < count - 1; n++) await machine.run(steps[n % 2], 1, from(n));
      await machine.run(closings[(count - 1) % closings.length], 1, from(count - 1));
    },
  };
}

/** The same scheme with the two flows in each other's places. */
function swapped({ local, linear }: Weights): Weights {
  const flows = local.at(-1) === 0 ? local.slice(0, -1) : local;
  return { local: [0, ...linear, 0].slice(0, flows.length + 1), linear: flows };
}

/** Sines and cosines are not eigenfunctions of an odd derivative. */
function oddDerivativeAtWalls({ axes, equations }: Problem): string | undefined {
  const axis = axes.find(
    (each, n) => !wrapsRound(each) && equations.some(({ linear }) => linear.some(({ orders }) => orders[n] % 2 === 1)),
  );
  return axis && `an odd derivative along ${axis.name}, which has walls (it can if domain.${axis.name} is periodic)`;
}

export function defineSplitting(facts: Pick<MethodFacts, 'name' | 'summary' | 'order'>, weights: Weights): Method {
  return defineMethod({
    ...facts,
    conserves: ['mass'],
    accepts: {
      terms: ['linear', 'phase', 'gain', 'source', 'mixing'],
      boundaries: ['periodic', 'dirichlet', 'neumann', 'absorbing'],
      zoom: true,
    },
    objection: oddDerivativeAtWalls,
    options: z.strictObject({
      first: z.enum(['local', 'linear'], { error: 'should be local or linear' }).default('local'),
    }),
    space: (problem) => new SpectralSpace(problem),
    plan: (setup, { first }) => planSplitting(setup, first === 'local' ? weights : swapped(weights)),
  });
}
