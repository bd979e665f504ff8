import { array, SCALAR } from '../../backend/arrays';
import { map, tridiagonal, type Operation } from '../../backend/operations';
import { program } from '../../backend/program';
import { formula } from '../../formula/template';
import { add, constant, div, mul, ONE, sub } from '../../formula/tree';
import { choice } from '../../problem/schema';
import { iterationOptions, untilSettled } from '../iteration';
import { CLOCK, defineMethod, repeating, STEP, timeAt } from '../method';
import { arraysLike, assign } from '../stages';
import { FieldStep } from './field-step';
import { rowsAlong, strengthOf } from './lines';
import { stencilObjection } from './midpoint-step';
import { lineObjection, localRates } from './newton';
import { DifferenceSpace } from './space';

/** Gordin and Tsymbalov's scheme: the trapezoidal rule, with the mass matrix (1, 10, 1)/12 that makes it fourth order in space. */
export const compact = defineMethod({
  name: 'compact',
  summary: 'Three points, yet fourth order in space; for parabolic equations and systems too',
  order: 2,
  conserves: [],
  accepts: {
    terms: ['linear', 'phase', 'gain', 'source', 'mixing'],
    boundaries: ['periodic', 'dirichlet', 'neumann', 'dirichlet data'],
  },
  objection: (problem) => lineObjection(problem) ?? stencilObjection(problem, false),
  options: iterationOptions.extend({ solver: choice('tridiagonal', 'red-black') }),
  space: (problem) => new DifferenceSpace(problem, { order: 4 }),
  plan(setup, options) {
    const { problem, space, fields, bind } = setup;
    const { free, volume } = space.mesh;
    const steps = fields.map((_, n) => new FieldStep(setup, n));
    const [increments, corrections, defects] = [
      steps.map(({ increment }) => increment),
      steps.map(({ correction }) => correction),
      arraysLike(fields, 'defect'),
    ];
    const ends = fields.map((u, n) => add(u, increments[n]));
    const rates = localRates(problem).map((rate) =>
      div(add(bind(rate, timeAt(problem, 0)), bind(rate, timeAt(problem, 1), ends)), 2),
    );
    const formDefects = assign(defects, (n) => sub(mul(STEP, rates[n]), increments[n]));
    const residuals = steps.map(
      ({ flux }, n) => formula`${free} * (${flux} / ${volume} + ${defects[n]} + ${space.flux(0, defects[n])} / 12)`,
    );
    const rows = steps.map(({ system }) => {
      const spread = { outer: sub(strengthOf(system, 0), 1 / 12), inner: ONE };
      return rowsAlong({ ...system, duration: constant(space.spacing(0) ** 2), spreads: [spread] }, 0);
    });
    const correct = assign(increments, (n) => add(increments[n], corrections[n]));

    const halves = arraysLike(fields, 'half sweep');
    const halfSweep = (parity: number): Operation[] => {
      const mask = space.tables.add(`parity ${parity}`, space.shape, 'real', () =>
        new Float64Array(space.shape[0]).map((_, n) => Number(n % 2 === parity)),
      );
      return [
        formDefects,
        assign(halves, (n) => div(mul(mask, residuals[n]), rows[n].diagonal)),
        map(
          ...fields.flatMap((_, n) => [
            [increments[n], add(increments[n], halves[n])] as const,
            [corrections[n], add(mul(parity, corrections[n]), halves[n])] as const,
          ]),
        ),
      ];
    };
    const isRelaxed = options.solver === 'red-black';
    const pass = isRelaxed
      ? [0, 1].flatMap(halfSweep)
      : [formDefects, ...corrections.map((target, n) => tridiagonal(target, 0, rows[n], residuals[n])), correct];
    // Relaxation starts from Euler's step.
    const predict = isRelaxed
      ? [assign(corrections, (n) => formula`${free} * (${steps[n].flux} + ${STEP} * ${rates[n]})`), correct]
      : [];
    const nonlinear = array('passes', SCALAR, 'real');
    const operations = [
      ...steps.flatMap(({ begin }) => begin),
      ...predict,
      ...untilSettled(options, nonlinear, pass, { corrections, increments, fields }),
      ...steps.flatMap(({ commit }) => commit),
    ];
    return { ...repeating(program('step', operations, CLOCK)), counters: { nonlinear } };
  },
});
