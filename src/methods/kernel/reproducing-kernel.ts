/** Collocation over the whole run at once: u = φ + v, with v the least function that meets the equation at the points. */
import { z } from 'zod';
import { Breakdown } from '../../backend/backend';
import { derive } from '../../formula/differentiate';
import { InputError } from '../../formula/errors';
import { compile } from '../../formula/lower';
import { formula } from '../../formula/template';
import { add, I, mul, substitute, T, variable, X, type Constant } from '../../formula/tree';
import { dispersionOf } from '../../problem/equation';
import { coordinatesOf, sample } from '../../problem/grid';
import type { Problem } from '../../problem/problem';
import { wholeNumber } from '../../problem/schema';
import { stencilObjection } from '../differences/midpoint-step';
import { lineObjection, localRates } from '../differences/newton';
import { DifferenceSpace } from '../differences/space';
import { defineMethod } from '../method';
import { Collocation } from './collocation';
import { factored, timesVector } from './dense';

const MOST_PLACES = 2500;

function objection(problem: Problem): string | undefined {
  const { equations, initial, time } = problem;
  const { re, im } = dispersionOf(equations[0], 0);
  if (equations.length > 1 || re !== 0 || im === 0)
    return 'a system, diffusion, or an equation with no second derivative';
  if (initial.groundState || time.step.kind !== 'constant') return 'a ground state, or a step that varies';
  return lineObjection(problem) ?? stencilObjection(problem, false);
}

/** The weights of the basis, by Picard's iteration from v = 0. */
function solve(problem: Problem, basis: Collocation, iterations: number): Float64Array {
  const {
    fields: [u],
    equations: [equation],
    initial: {
      formulas: [given],
    },
    axes: [{ from }],
    time: { start },
  } = problem;
  const [re, im] = [variable('re'), variable('im')];
  const first = substitute(given, [[T, start]]);
  const rate = substitute(localRates(problem)[0], [[u, add(first, re, mul(I, im))]]);
  const source = compile(
    [formula`i * ${rate} / ${dispersionOf(equation, 0).im} - ${derive(first, [2, 0, 0])}`],
    [X, T, re, im],
  );
  const [inverse, values] = [factored(basis.gram()), basis.basisAt(basis.places)];
  let [v, weights, change]: [Float64Array, Float64Array, number] = [
    new Float64Array(2 * basis.places.length),
    new Float64Array(),
    Infinity,
  ];
  for (let pass = 1; pass <= iterations; pass++) {
    const [right, before, earlier] = [new Float64Array(v.length), v, change];
    basis.places.forEach(([x, t], n) => source(right, 2 * n, from + x, start + t, before[2 * n], before[2 * n + 1]));
    weights = inverse(right);
    v = timesVector(values, weights);
    change = Math.max(...v.map((value, at) => Math.abs(value - before[at])));
    // Once it has settled, the change is the noise of an ill-conditioned solve.
    if (change <= earlier || change < 1e-5 * Math.max(...v.map(Math.abs))) continue;
    throw new Breakdown(
      `the Picard iteration diverged: its change grew from ${earlier.toExponential(1)} to ${change.toExponential(1)} in pass ${pass}. Shorten the run, raise the points, or use another method.`,
    );
  }
  return weights;
}

export const reproducingKernel = defineMethod({
  name: 'reproducing-kernel',
  summary: 'Collocation in space and time at once; it converges slowly, and only on short runs',
  order: 2,
  conserves: [],
  cpuOnly: 'its matrix has a condition number near 1e13',
  accepts: { terms: ['linear', 'phase', 'gain', 'source', 'mixing'], boundaries: ['dirichlet'] },
  objection,
  /** `cells` are those of the collocation, if not the grid's. */
  options: z.strictObject({
    cells: wholeNumber(2, MOST_PLACES).optional(),
    iterations: wholeNumber(1, 100).default(5),
  }),
  space: (problem) => new DifferenceSpace(problem),
  plan({ problem, space, fields: [u] }, options) {
    const {
      axes: [{ from, to, points }],
      time: { start, end, step },
      equations: [equation],
      initial,
    } = problem;
    const [cells, steps] = [options.cells ?? points, Math.ceil(((end - start) / (step as Constant).re) * (1 - 1e-9))];
    if ((cells + 1) * (steps + 1) > MOST_PLACES) {
      throw new InputError(
        `method: reproducing-kernel takes at most ${MOST_PLACES} points in space and time, and this has ${cells + 1} × ${steps + 1}. Raise time.step, or lower method.cells.`,
      );
    }
    const basis = new Collocation(to - from, end - start, cells, steps, dispersionOf(equation, 0).im);
    let weights: Float64Array | undefined;
    return {
      programs: [],
      async advance(machine, time, length, count) {
        weights ??= solve(problem, basis, options.iterations);
        const { grid } = space.tables;
        const v = [...coordinatesOf(grid[0])].flatMap((x) => [
          ...timesVector(basis.basisAt([[x - from, time + count * length - start]]), weights!),
        ]);
        machine.write(
          u,
          sample(initial.formulas[0], grid, start).map((value, at) => value + v[at]),
        );
      },
    };
  },
});
