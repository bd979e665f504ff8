/**
 * Split-step methods: local flows N and linear flows L in turn. This is the fast form, up to order 4, for constant
 * dispersion and a pointwise N; composition.ts has the general one.
 *
 * The last N of a step merges with the first of the next. In 2D each L is Lx·Ly, in either order, so
 * the sequence regroups as [N Lx] [Ly N Ly] [Lx N Lx] ... [L N], and each bracket works along one axis.
 * The first and last bracket make a run of steps whole; they come once for each call of `advance`.
 */
import type { Operation, Program } from '../../backend/operations';
import { program } from '../../backend/program';
import { formula } from '../../formula/template';
import { mul } from '../../formula/tree';
import {
  CLOCK,
  defineMethod,
  hasJumps,
  STEP,
  TIME,
  type Method,
  type MethodFacts,
  type Setup,
  type Stepper,
} from '../method';
import { fastestRate } from '../space';
import { planComposition, splittingOptions, type Flows } from './composition';
import { EXPLICIT_TERMS } from './integrating-factor';
import { hasShear, linearFlow } from './linear-flow';
import { layerDamping, localFlow, looksAround } from './local-flow';
import { oddDerivativeAtWalls, SPECTRAL_BOUNDARIES, SpectralSpace } from './space';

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
  const { damp, stepper } = layerDamping(setup);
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
    ...stepper,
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

function weightsOf(flows: Flows): Weights {
  const [local, linear]: number[][] = [[0], []];
  flows.forEach(([kind, share], n) => {
    if (kind === 'local') local[local.length - 1] += share;
    else if (flows[n - 1]?.[0] === 'linear') linear[linear.length - 1] += share;
    else [linear[linear.length], local[local.length]] = [share, 0];
  });
  return { local, linear };
}

/** The shares of the flows in turn, the local one first. */
export const inTurn = (...shares: number[]): Flows =>
  shares.map((share, n) => [n % 2 === 0 ? 'local' : 'linear', share]);

/** Strang's step, once for each weight. */
export const ofStrang = (weights: readonly number[]): Flows =>
  weights.flatMap((weight) => inTurn(weight / 2, weight, weight / 2));

/** `isOfStrang`: the flows are those of `ofStrang`, which keep their order if a linear flow is only symmetric. */
export function defineSplitting(
  facts: Pick<MethodFacts, 'name' | 'summary' | 'order'>,
  given: Flows,
  isOfStrang = facts.order <= 2,
): Method {
  return defineMethod({
    ...facts,
    conserves: ['mass'],
    accepts: {
      terms: [...EXPLICIT_TERMS, 'swept dispersion'],
      boundaries: [...SPECTRAL_BOUNDARIES, 'absorbing'],
      zoom: true,
    },
    objection(problem) {
      const isMixed = problem.equations.some(({ linear, terms }) =>
        [...linear, ...terms.flatMap(({ swept }) => swept ?? [])].some(({ orders }) => !orders.includes(0)),
      );
      return hasShear(problem) && (isMixed || !isOfStrang)
        ? `a derivative whose coefficient varies across it${isMixed ? ', beside a mixed one' : ''}`
        : oddDerivativeAtWalls(problem);
    },
    options: splittingOptions,
    space: (problem, options) => new SpectralSpace(problem, options),
    plan(setup, options) {
      const { problem, space } = setup;
      const flows: Flows =
        options.first === 'local'
          ? given
          : given.map(([kind, share]) => [kind === 'local' ? 'linear' : 'local', share]);
      const weights = weightsOf(flows);
      const isPlain =
        options.local === 'auto' &&
        options.linear === 'exact' &&
        options.coefficients === 'current' &&
        !options.matrix &&
        !hasJumps(problem) &&
        !looksAround(problem) &&
        problem.equations.every(({ terms }) => terms.every(({ swept }) => !swept));
      const order = options.linear === 'cayley' && !isOfStrang ? 2 : facts.order;
      return {
        ...(isPlain && order <= 4 ? planSplitting(setup, weights) : planComposition(setup, flows, options, order)),
        splits: true,
        resonantStep: () =>
          Math.PI / Math.max(...problem.equations.map((equation) => fastestRate(equation, space.tables.grid))),
      };
    },
  });
}
