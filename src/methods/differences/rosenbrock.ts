/** The one-stage Rosenbrock schemes of Trofimov and Trykin: (1 − βτJ) k = F(u), and u gains τ·Re k. */
import { z } from 'zod';
import { map, type Operation } from '../../backend/operations';
import { program } from '../../backend/program';
import { add, constant, div, mul, sub, ZERO, type Constant } from '../../formula/tree';
import { remainderOf } from '../../problem/equation';
import type { Problem } from '../../problem/problem';
import { choice, wholeNumber } from '../../problem/schema';
import { CLOCK, defineMethod, repeating, STEP, timeAt, type Setup } from '../method';
import { arraysLike, assign, increased } from '../stages';
import { conservativeOptions, conservativeStepper } from './crank-nicolson';
import { FieldStep, MIDDLE_TIME, type Blend } from './field-step';
import { differenceSpace, PLAIN_WALLS, stencilObjection } from './midpoint-step';
import { lineObjection, solveLinearised } from './newton';
import { DifferenceSpace } from './space';

const POINTWISE = ['linear', 'phase', 'gain', 'source', 'mixing'] as const;

const objection = (problem: Problem): string | undefined => lineObjection(problem) ?? stencilObjection(problem, false);

/** A step of the blend's arrays. Coefficients are those of its middle, which keeps the order. */
function rosenbrockStep(setup: Setup<DifferenceSpace>, beta: Constant, blend: Blend, reach?: number): Operation[] {
  const { problem, space, fields, bind } = setup;
  const { bases = fields, length = STEP, time = MIDDLE_TIME } = blend;
  const steps = fields.map((_, n) => new FieldStep(setup, n, blend));
  const rights = steps.map(({ residual, prescribed }) =>
    add(div(residual, space.mesh.volume), blend.free ? 0 : prescribed),
  );
  const { operations, values } = solveLinearised(
    setup,
    steps,
    { values: bases, time },
    mul(beta, length),
    rights,
    reach,
  );
  return [
    ...steps.flatMap((step, n) => [
      map([step.increment, 0]),
      ...step.assemble(ZERO, bind(remainderOf(problem.equations[n]), time, bases)),
    ]),
    ...operations,
    assign(bases, (n) => increased(bases[n], values[n])),
  ];
}

export const rosenbrock = defineMethod({
  name: 'rosenbrock',
  summary: 'One block solve a step and no iteration; its complex coefficient damps the finest modes',
  order: 2,
  conserves: [],
  accepts: { terms: POINTWISE, boundaries: PLAIN_WALLS },
  objection,
  options: z.strictObject({ grid: choice('centres', 'nodes'), coefficient: choice('complex', 'real') }),
  space: differenceSpace,
  plan: (setup, { coefficient }) =>
    repeating(program('step', rosenbrockStep(setup, constant(0.5, coefficient === 'complex' ? 0.5 : 0), {}), CLOCK)),
});

/** Rosenbrock steps on a strip beside each one-way end give that end's value to the conservative scheme. */
export const combined = defineMethod({
  name: 'combined',
  summary: 'crank-nicolson inside, with Rosenbrock sub-steps for the values at one-way ends',
  order: 2,
  conserves: [],
  accepts: { terms: POINTWISE, boundaries: PLAIN_WALLS },
  objection: (problem) =>
    objection(problem) ??
    (problem.axes[0].ends.some(({ kind }) => kind === 'one-way')
      ? undefined
      : 'a box with no end { absorbing: { wavenumber: ... } }'),
  options: conservativeOptions.extend({
    strip: wholeNumber(2, 1e6).default(100),
    substeps: wholeNumber(1, 16).default(1),
  }),
  space: (problem) => new DifferenceSpace(problem, { holdsOneWay: true }),
  plan(setup, options) {
    const { space, fields } = setup;
    const { substeps } = options;
    const [count, ends] = [space.shape[0], space.walls.filter(({ kind }) => kind === 'one-way')];
    const strip = Math.min(options.strip, (count >> 1) - 1);
    const free = space.tables.add('strips', space.shape, 'real', () =>
      new Float64Array(count).map((_, n) => Number(ends.some(({ index }) => Math.abs(n - index) < strip))),
    );
    const bases = arraysLike(fields, 'strip');
    const substep = (n: number): Operation[] =>
      rosenbrockStep(
        setup,
        constant(0.5),
        { bases, free, length: div(STEP, substeps), time: timeAt(setup.problem, (n + 0.5) / substeps) },
        strip + 1,
      );
    const prepare = [assign(bases, (n) => fields[n]), ...Array.from({ length: substeps }, (_, n) => substep(n)).flat()];
    return conservativeStepper(setup, options, { prepare, held: fields.map((u, n) => sub(bases[n], u)) });
  },
});
