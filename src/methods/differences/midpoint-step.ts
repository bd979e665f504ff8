/** The engine of the implicit finite-difference methods. A scheme supplies g and R; field-step.ts has the rest. */
import { array, SCALAR, type DeviceArray } from '../../backend/arrays';
import type { Operation } from '../../backend/operations';
import { program } from '../../backend/program';
import { add, constant, equals, mul, ONE, type Expr } from '../../formula/tree';
import { dispersionOf, TERM_KINDS } from '../../problem/equation';
import type { Problem } from '../../problem/problem';
import { choice } from '../../problem/schema';
import { attainable, iterationOptions, untilSettled, type IterationOptions } from '../iteration';
import { CLOCK, repeating, type Setup, type Stepper } from '../method';
import { Terms } from '../terms';
import { spreadOf, turningOf } from './coefficients';
import { FieldStep, type Blend } from './field-step';
import { DifferenceSpace } from './space';

export interface Scheme {
  /** Before the step's solves, and within each pass before `g` is read. */
  readonly prepare?: readonly Operation[];
  readonly eachPass?: readonly Operation[];
  /** For each field. They may read the increments. */
  readonly g: readonly Expr[];
  readonly rest: readonly Expr[];
  /** Sets the corrections from the residuals, in place of the usual solve. */
  readonly solve?: readonly Operation[];
  /** After the increments are added. */
  readonly finish?: readonly Operation[];
}

/** `once`: g and R do not depend on the increments. `factored`: nor is the system solved exactly, but by sweeps. */
export type Solve = 'iterate' | 'once' | 'factored';

const MOST_KRYLOV_ITERATIONS = 500;
/** Inside an outer iteration a linear solve need be no better than the next pass will be. */
const INNER_TOLERANCE = 1e-3;

export function midpointStepper(
  setup: Setup<DifferenceSpace>,
  options: IterationOptions,
  solve: Solve,
  schemeOf: (steps: readonly FieldStep[]) => Scheme,
  blend?: Blend,
): Stepper {
  const { fields } = setup;
  const steps = fields.map((_, n) => new FieldStep(setup, n, blend));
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
    ...(scheme.solve ?? steps.flatMap((step) => (solve === 'factored' ? step.sweep() : step.solve(krylov)))),
    ...steps.map((step) => step.correct),
  ];

  const parts = {
    fields,
    corrections: steps.map((step) => step.correction),
    increments: steps.map((step) => step.increment),
  };
  const operations = [
    ...(scheme.prepare ?? []),
    ...steps.flatMap((step) => step.begin),
    ...(iterates ? untilSettled(options, nonlinear, pass, parts) : pass),
    ...steps.flatMap((step) => step.commit),
    ...(scheme.finish ?? []),
  ];
  const absorbed = add(
    ...losses.map(({ wall, lost }) => mul(wall.mark, lost)),
    ...steps.map(({ transparent }) => transparent.absorbed),
  );
  return {
    ...repeating(program('step', operations, CLOCK)),
    state: [...losses.map(({ lost }) => lost), ...steps.flatMap(({ transparent }) => transparent.state)],
    absorbed: equals(absorbed, 0) ? undefined : absorbed,
    counters: { linear, nonlinear },
  };
}

/** What the five-point stencil cannot take. `odd`: whether the method iterates on first and mixed derivatives. */
export function stencilObjection({ equations, axes, polygon }: Problem, odd: boolean): string | undefined {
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
  const isVaried = equations.some((equation) => axes.some((_, axis) => spreadOf(equation, axis).terms.length > 0));
  const isInside = equations.some((equation) => axes.some((_, axis) => spreadOf(equation, axis).inner !== ONE));
  const kinds = axes.flatMap(({ ends }) => ends.map(({ kind }) => kind));
  if (
    isVaried &&
    (polygon ||
      kinds.includes('absorbing') ||
      (isInside && kinds.some((kind) => ['robin', 'one-way', 'neumann data'].includes(kind))))
  )
    return 'a dispersion that varies, with these walls';
  return (
    odds &&
    `an absorbing wall across ${odds.name}, unless every field has a second derivative along ${odds.name}, all of one sign`
  );
}

/** Those that every step of this engine takes. Absorbing chains need the midpoint rule. */
export const PLAIN_WALLS = [
  'periodic',
  'dirichlet',
  'neumann',
  'dirichlet data',
  'neumann data',
  'robin',
  'one-way',
] as const;

export const DIFFERENCE_BOUNDARIES = [...PLAIN_WALLS, 'absorbing'] as const;

/** `nodes` puts points on Neumann walls, where there are otherwise cell centres. */
export const differenceOptions = iterationOptions.extend({ grid: choice('centres', 'nodes') });

export const differenceSpace = (problem: Problem, { grid }: { grid: string }): DifferenceSpace =>
  new DifferenceSpace(problem, { nodes: grid === 'nodes' });

/** Each field's real potential of derivatives and nonlocal parts, added to its g, for the given arrays. */
export function potentialsAt(setup: Setup, time: Expr, values?: readonly DeviceArray[]): ReturnType<Terms['at']> {
  const { equations, axes } = setup.problem;
  return new Terms(setup).at(
    equations.map((equation) => add(equation.phase, equation.gain, turningOf(equation, axes.length).potential)),
    time,
    values,
  );
}

/** For methods that can take such terms only as a real potential. */
export const laggedObjection = ({ equations, axes }: Problem): string | undefined =>
  equations.every((equation) => equals(turningOf(equation, axes.length).lagged, 0))
    ? undefined
    : 'a term with derivatives that is not a real potential times the field';
