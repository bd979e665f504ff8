/**
 * Split steps with every option: two programs, the linear and the local flow over any duration, run in turn. Flows
 * that are not exact are never merged, as that would be another scheme.
 */
import { z } from 'zod';
import type { Operation } from '../../backend/operations';
import { program } from '../../backend/program';
import { InputError } from '../../formula/errors';
import { gaussLegendre } from '../../formula/quadrature';
import { formula } from '../../formula/template';
import {
  abs2,
  add,
  call,
  dependsOn,
  div,
  equals,
  I,
  mul,
  substitute,
  T,
  variable,
  ZERO,
  type Expr,
} from '../../formula/tree';
import { termsOf } from '../../problem/equation';
import { choice } from '../../problem/schema';
import { hasJumps, STEP, TIME, type Setup, type Stepper } from '../method';
import { arraysLike, assign, increased, slopesOf, Stages } from '../stages';
import { TABLEAUX } from '../tableaux';
import { Terms } from '../terms';
import { hasShear, sweptFlow, type Mean } from './linear-flow';
import { isRotation, layerDamping, localFlow, looksAround } from './local-flow';
import { operatorOption, spaceOptions } from './operator';
import type { SpectralSpace } from './space';
import { unitaryFlow } from './unitary';

export const splittingOptions = z.strictObject({
  ...spaceOptions,
  first: choice('local', 'linear'),
  linear: choice('exact', 'cayley'),
  local: choice('auto', 'runge-kutta', 'unitary', 'midpoint', 'frozen'),
  coefficients: choice('current', 'averaged', 'frozen'),
  /** How the local part differentiates, if not as L does. */
  remainder: operatorOption.optional(),
  matrix: z
    .array(z.array(z.union([z.number(), z.string()])), { error: 'should be a list of rows of formulas' })
    .optional(),
});

export type SplittingOptions = z.infer<typeof splittingOptions>;

/** The flows of a step in order, each with its share. Time passes in the linear ones. */
export type Flows = readonly (readonly [kind: 'local' | 'linear', share: number])[];

/** In a flow's program TIME and STEP are its own; these are the whole step's. */
const [START, WHOLE] = [variable('start'), variable('whole')];

const MIDPOINT_PASSES = 5;

/** The mean of a formula of T over an interval, by Gauss's rule. */
function meanOver(value: Expr, from: Expr, length: Expr, points: number): Expr {
  if (!dependsOn(value, T)) return value;
  return add(
    ...gaussLegendre(points).map(({ at, weight }) => mul(weight, substitute(value, [[T, add(from, mul(at, length))]]))),
  );
}

function localOperations(setup: Setup<SpectralSpace>, options: SplittingOptions, order: number): Operation[] {
  const { problem, fields, bind } = setup;
  const { local, coefficients } = options;
  const time = coefficients === 'current' ? TIME : coefficients === 'frozen' ? START : formula`${START} + ${WHOLE} / 2`;
  const inTime = (value: Expr): Expr => (coefficients === 'averaged' ? meanOver(value, START, WHOLE, 3) : value);
  const terms = new Terms(setup, { operator: options.remainder, expands: local === 'frozen' || undefined });
  const rests = problem.equations.map((equation) =>
    inTime(termsOf(equation, 'source', 'mixing', 'derivative coupling', 'derivative nonlinearity', 'nonlocal')),
  );
  const g = problem.equations.map(({ phase, gain }) => inTime(add(phase, gain)));
  const turn = (exponents: readonly Expr[]): Operation =>
    assign(fields, (n) => increased(fields[n], mul(fields[n], call('expm1', mul(exponents[n], STEP)))));

  if (options.matrix && local !== 'unitary')
    throw new InputError('method.matrix: it is for "local: unitary". Add that, or remove it.');
  if (local === 'unitary') return unitaryFlow(setup, time, options.matrix);
  if (local === 'midpoint') {
    if (rests.some((rest) => !equals(rest, 0)))
      throw new InputError('method.local: "midpoint" takes only terms that multiply the field. Remove the option.');
    let changes: Expr[] = fields.map(() => ZERO);
    for (let pass = 0; pass < MIDPOINT_PASSES; pass++) {
      const middles = fields.map((u, n) => add(u, div(changes[n], 2)));
      changes = g
        .map((each) => mul(I, STEP, bind(each, time, middles)))
        .map((z, n) => formula`${fields[n]} * ${z} / (1 - ${z} / 2)`);
    }
    return [assign(fields, (n) => increased(fields[n], changes[n]))];
  }
  if (local === 'frozen') {
    if (problem.equations.some(({ terms: own }) => own.some(({ kind }) => kind === 'source' || kind === 'mixing')))
      throw new InputError(
        'method.local: "frozen" divides the remainder by the field, so it cannot take sources or mixing. Remove the option.',
      );
    const { operations, values } = terms.at(rests, time);
    const exponents = arraysLike(fields, 'exponent');
    return [
      turn(g.map((each) => mul(I, bind(each, time)))),
      ...operations,
      assign(exponents, (n) => formula`${values[n]} * conj(${fields[n]}) / max(${abs2(fields[n])}, 1e-30)`),
      turn(exponents),
    ];
  }
  if (local === 'auto' && isRotation(problem)) {
    const { operations, values } = terms.at(
      problem.equations.map(({ terms: own }, n) => add(g[n], ...own.map(({ rate }) => inTime(rate ?? ZERO)))),
      time,
    );
    if (!looksAround(problem)) return [turn(values.map((value) => mul(I, value)))];
    const rates = arraysLike(fields, 'rate');
    return [...operations, assign(rates, (n) => mul(I, values[n])), turn(rates)];
  }
  if (local === 'auto' && order <= 4 && coefficients !== 'averaged' && !looksAround(problem))
    return localFlow(setup, time, STEP);
  const stages = new Stages(fields, TABLEAUX[order > 4 ? 'kosti' : 'classical']);
  return [
    ...stages.operations(
      slopesOf(
        terms,
        problem.fields.map((u, n) => add(mul(I, g[n], u), rests[n])),
        () => time,
      ),
    ),
    stages.update,
  ];
}

export function planComposition(
  setup: Setup<SpectralSpace>,
  given: Flows,
  options: SplittingOptions,
  order: number,
): Stepper {
  const { problem, space } = setup;
  const { coefficients } = options;
  const at = (coefficient: Expr, time: Expr): Expr => substitute(coefficient, [[T, time]]);
  const mean: Mean = (coefficient, from, to) => {
    const placed = space.tables.place(coefficient);
    if (coefficients === 'current')
      return meanOver(placed, formula`${TIME} + ${from} * ${STEP}`, mul(to - from, STEP), 5);
    return coefficients === 'frozen'
      ? at(placed, START)
      : div(add(at(placed, START), at(placed, add(START, WHOLE))), 2);
  };
  const inputs = [TIME, STEP, START, WHOLE];
  const layers = layerDamping(setup);
  const programs = {
    linear: program('linear flow', sweptFlow(setup, mean, options), inputs),
    local: program('local flow', localOperations(setup, options, order), inputs),
    damping: program('damping', layers.damp(1), inputs),
  };
  const margin = hasJumps(problem) ? 1e-7 : 0;
  const merges = {
    local: options.local === 'auto' && isRotation(problem),
    linear: options.linear === 'exact' && !hasShear(problem),
  };
  const inner = given.reduce<Flows>(
    (flows, [kind, share]) =>
      flows.at(-1)?.[0] === kind && merges[kind]
        ? flows.with(-1, [kind, flows.at(-1)![1] + share])
        : [...flows, [kind, share]],
    [],
  );
  const flows = space.window ? [['damping', 0.5] as const, ...inner, ['damping', 0.5] as const] : inner;
  const isRough = options.local === 'frozen' || coefficients === 'frozen';
  const isSecondOrder = ['unitary', 'midpoint'].includes(options.local) || coefficients === 'averaged';
  return {
    ...layers.stepper,
    programs: Object.values(programs),
    order: Math.min(order, isRough ? 1 : isSecondOrder ? 2 : merges.local ? Infinity : 6),
    async advance(machine, time, step, count) {
      for (let n = 0; n < count; n++) {
        let elapsed = 0;
        for (const [kind, share] of flows) {
          const inside =
            kind === 'local' && Math.abs(elapsed - Math.round(elapsed)) < 1e-12 ? margin * (1 - 2 * elapsed) : 0;
          await machine.run(programs[kind], 1, () => [
            time + (n + elapsed + inside) * step,
            share * step,
            time + n * step,
            step,
          ]);
          if (kind === 'linear') elapsed += share;
        }
      }
    },
  };
}
