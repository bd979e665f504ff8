import { z } from 'zod';
import { array, SCALAR } from '../../backend/arrays';
import { map } from '../../backend/operations';
import { program } from '../../backend/program';
import { shifted } from '../../backend/views';
import { formula } from '../../formula/template';
import { abs2, add, call, div, equals, I, mul, sub, type Expr } from '../../formula/tree';
import { coefficientOf, dispersionOf, termsOf } from '../../problem/equation';
import { choice, positiveNumber } from '../../problem/schema';
import { CLOCK, defineMethod, restarting, STEP, TIME } from '../method';
import { arraysLike, assign, increased } from '../stages';
import { total } from '../tableaux';
import { differenceSpace, stencilObjection } from './midpoint-step';
import { localRates } from './newton';
import { TransparentEnds, transparentObjection } from './transparent';

/** Sun's scheme: the derivatives are explicit, and g and the walls act on the mean of the levels before and after. */
export const leapfrog = defineMethod({
  name: 'leapfrog',
  summary: 'Explicit, on three levels, with transparent boundaries; the step must be below h²/4|a|',
  order: 2,
  conserves: [],
  accepts: {
    terms: ['linear', 'phase', 'gain', 'source'],
    boundaries: ['periodic', 'dirichlet', 'neumann', 'transparent'],
  },
  objection: (problem) =>
    stencilObjection(problem, false) ??
    transparentObjection(problem) ??
    (problem.equations.some((equation) => problem.axes.some((_, axis) => dispersionOf(equation, axis).re !== 0))
      ? 'diffusion, on which it is unstable'
      : undefined),
  /** `start` is the share of Euler's step that makes the second level. */
  options: z.strictObject({ grid: choice('centres', 'nodes'), start: positiveNumber.default(1) }),
  space: differenceSpace,
  plan(setup, options) {
    const { problem, space, fields, bind } = setup;
    const { equations } = problem;
    const { free, volume } = space.mesh;
    const [ahead, increments] = ['next level', 'increment'].map((name) => arraysLike(fields, name));
    const ends = equations.map((equation) => new TransparentEnds(setup, equation));
    const overAxes = (n: number, term: (axis: number) => Expr): Expr =>
      add(
        ...space.axes.map((_, axis) =>
          mul(div(dispersionOf(equations[n], axis), space.spacing(axis) ** 2), term(axis)),
        ),
      );
    const spreading = (n: number, f: Expr): Expr => overAxes(n, (axis) => div(space.flux(axis, f), volume));

    // At an open end the first curvature is the neighbour's.
    const curvature = (n: number): Expr =>
      space.walls
        .filter(({ kind }) => kind === 'transparent')
        .reduce(
          (inner, { mark, side }) =>
            call('select', sub(mark, 1), shifted(spreading(n, fields[n]), 0, 1 - 2 * side), inner),
          spreading(n, fields[n]),
        );
    const start = [
      assign(
        ahead,
        (n) =>
          formula`${fields[n]} + ${options.start} * ${STEP} * ${free} * (${curvature(n)} + ${bind(localRates(problem)[n], TIME)})`,
      ),
    ];

    const time = add(TIME, STEP);
    const change = (n: number): Expr => {
      const { phase, gain } = equations[n];
      const atWalls = (term: Expr): Expr => overAxes(n, () => div(term, volume));
      const rate = add(
        coefficientOf(equations[n], 0, 0),
        mul(I, bind(add(phase, gain), time, ahead)),
        atWalls(ends[n].intake),
      );
      const explicit = add(
        spreading(n, ahead[n]),
        atWalls(ends[n].inflow),
        bind(termsOf(equations[n], 'source'), time),
      );
      return formula`2 * ${STEP} * ${free} * (${explicit} + ${rate} * ${fields[n]}) / (1 - ${STEP} * ${rate})`;
    };
    const step = [
      ...ends.flatMap(({ recall }) => recall),
      assign(increments, change),
      ...ends.flatMap((each, n) => each.remember(add(fields[n], div(increments[n], 2)))),
      map(...fields.flatMap((u, n) => [[u, ahead[n]] as const, [ahead[n], increased(u, increments[n])] as const])),
    ];

    const lastStep = array('last step', SCALAR, 'real');
    const pair = mul(volume, add(...fields.map((u, n) => add(abs2(u), abs2(ahead[n])))));
    const rise = (f: Expr, axis: number): Expr => sub(shifted(f, axis, 1), f);
    const coupling = add(
      ...fields.map((u, n) =>
        call(
          're',
          overAxes(
            n,
            (axis) => formula`2 * ${space.mesh.faces[axis]} * ${rise(u, axis)} * conj(${rise(ahead[n], axis)})`,
          ),
        ),
      ),
    );
    const absorbed = add(...ends.map((each) => each.absorbed));
    const fastest = Math.max(
      ...equations.map((equation) =>
        total(space.axes.map((_, axis) => (4 * Math.abs(dispersionOf(equation, axis).im)) / space.spacing(axis) ** 2)),
      ),
    );
    return {
      ...restarting(program('start', [...start, map([lastStep, STEP])], CLOCK), program('step', step, CLOCK)),
      order: options.start === 1 ? 2 : 1,
      state: [...ahead, lastStep, ...ends.flatMap(({ state }) => state)],
      absorbed: equals(absorbed, 0) ? undefined : absorbed,
      columns: {
        two_levels: { value: pair, power: 0 },
        bound: { value: add(pair, mul(lastStep, coupling)), power: 0 },
      },
      stability: { step: () => 1 / fastest },
    };
  },
});
