/** The engine of the implicit finite-difference methods. A scheme supplies g and R; field-step.ts has the rest. */
import { array, SCALAR } from '../../backend/arrays';
import { max, reduce, ROUNDING, type Operation } from '../../backend/operations';
import { program } from '../../backend/program';
import { formula } from '../../formula/template';
import { abs2, add, call, constant, mul, type Expr } from '../../formula/tree';
import { dispersionOf, TERM_KINDS } from '../../problem/equation';
import type { Problem } from '../../problem/problem';
import { attainable, countedLoop, type IterationOptions } from '../iteration';
import { CLOCK, repeating, type Setup, type Stepper } from '../method';
import { FieldStep } from './field-step';
import type { DifferenceSpace } from './space';

export interface Scheme {
  /** Before the step's solves, and within each pass before `g` is read. */
  readonly prepare?: readonly Operation[];
  readonly eachPass?: readonly Operation[];
  /** For each field. They may read the increments. */
  readonly g: readonly Expr[];
  readonly rest: readonly Expr[];
}

/** `once`: g and R do not depend on the increments. `factored`: nor is the system solved exactly, but by sweeps. */
export type Solve = 'iterate' | 'once' | 'factored';

const MOST_PASSES = 100;
const MOST_KRYLOV_ITERATIONS = 500;
/** Inside an outer iteration a linear solve need be no better than the next pass will be. */
const INNER_TOLERANCE = 1e-3;

export function midpointStepper(
  setup: Setup<DifferenceSpace>,
  options: IterationOptions,
  solve: Solve,
  schemeOf: (steps: readonly FieldStep[]) => Scheme,
): Stepper {
  const { fields } = setup;
  const steps = fields.map((_, n) => new FieldStep(setup, n));
  const losses = steps.flatMap((step) => step.losses);
  const scheme = schemeOf(steps);
  const iterates = solve === 'iterate';
  const [linear, nonlinear] = ['linear', 'nonlinear'].map((name) => array(`${name} iterations`, SCALAR, 'real'));
  const krylov = {
    tolerance: iterates ? constant(INNER_TOLERANCE) : attainable(options.tolerance),
    iterations: Math.max(options.iterations ?? MOST_KRYLOV_ITERATIONS, iterates ? MOST_KRYLOV_ITERATIONS : 0),
    counter: linear,
  };
  const pass = [
    ...(scheme.eachPass ?? []),
    ...steps.flatMap((step, n) => step.assemble(scheme.g[n], scheme.rest[n])),
    ...steps.flatMap((step) => [...(solve === 'factored' ? step.sweep() : step.solve(krylov)), step.correct]),
  ];

  const iterated = (): Operation[] => {
    const [change, size, peak] = ['change', 'size', 'peak'].map((name) => array(name, SCALAR, 'real'));
    const largest = (values: readonly Expr[]): Expr => values.map(abs2).reduce((a, b) => call('max', a, b));
    const most = options.iterations ?? MOST_PASSES;
    const loop = {
      // A change that the field cannot hold ends the iteration too.
      excess: formula`${change} - ${attainable(options.tolerance)}^2 * ${size} - (2 * ${ROUNDING})^2 * ${peak}`,
      most,
      failure: `the step's iteration did not converge in ${most} passes. Lower time.step, or raise method.iterations.`,
    };
    const measure = reduce(
      max(change, largest(steps.map((step) => step.correction))),
      max(size, largest(steps.map((step) => step.increment))),
      max(peak, largest(fields)),
    );
    return countedLoop(nonlinear, loop, [...pass, measure], {
      start: [
        [change, 1],
        [size, 0],
        [peak, 0],
      ],
    });
  };

  const operations = [
    ...(scheme.prepare ?? []),
    ...steps.map((step) => step.begin),
    ...(iterates ? iterated() : pass),
    ...steps.flatMap((step) => step.commit),
  ];
  return {
    ...repeating(program('step', operations, CLOCK)),
    state: losses.map(({ lost }) => lost),
    absorbed: losses.length > 0 ? add(...losses.map(({ wall, lost }) => mul(wall.mark, lost))) : undefined,
    counters: { linear, nonlinear },
  };
}

/** What the five-point stencil cannot take. `odd`: whether the method iterates on first and mixed derivatives. */
export function stencilObjection({ equations, axes }: Problem, odd: boolean): string | undefined {
  const orders = equations.flatMap(({ linear }) => linear.map((term) => term.orders));
  if (orders.some(([x, y]) => x + y > 2)) return `${TERM_KINDS.linear} of order above 2`;
  if (!odd && orders.some(([x, y]) => x === 1 || y === 1)) return 'a first or mixed derivative';
  const isAlike = (axis: number): boolean => {
    const [first, ...others] = equations.map((equation) => dispersionOf(equation, axis));
    return [first, ...others].every(
      ({ re, im }) => Math.hypot(re, im) > 0 && Math.abs(Math.atan2(im, re) - Math.atan2(first.im, first.re)) < 1e-12,
    );
  };
  const odds = axes.find(({ ends }, axis) => ends.some(({ kind }) => kind === 'absorbing') && !isAlike(axis));
  return (
    odds &&
    `an absorbing wall across ${odds.name}, unless every field has a second derivative along ${odds.name}, all of one sign`
  );
}

export const DIFFERENCE_BOUNDARIES = [
  'periodic',
  'dirichlet',
  'neumann',
  'dirichlet data',
  'robin',
  'absorbing',
] as const;
