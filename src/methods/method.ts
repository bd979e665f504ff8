import { array, type DeviceArray } from '../backend/arrays';
import type { Machine } from '../backend/backend';
import type { Program } from '../backend/operations';
import { substitute, T, variable, type Expr } from '../formula/tree';
import type { BoundaryKind } from '../problem/domain';
import type { TermKind } from '../problem/equation';
import type { Problem } from '../problem/problem';
import { validate } from '../problem/validate';
import type { Space } from './space';
import type * as z from 'zod';

/** The time at the start of a step, and the step: the inputs of a method's programs, in this order. */
export const TIME = variable('time');
export const STEP = variable('step');
export const CLOCK = [TIME, STEP];

/** A problem on a grid: what a method works with. */
export interface Setup<Kind extends Space = Space> {
  readonly problem: Problem;
  readonly space: Kind;
  /** The arrays of `problem.fields`. */
  readonly fields: readonly DeviceArray[];
  /** A formula of the problem as one of arrays, at a time, with the fields or other values in their place. */
  bind(expr: Expr, time: Expr, values?: readonly Expr[]): Expr;
}

export interface Stepper {
  readonly programs: readonly Program[];
  /** Takes `count` steps from `time`. Afterwards the fields hold the solution. */
  advance(machine: Machine, time: number, step: number, count: number): Promise<void>;
  /** The arrays, besides the fields, that carry over from one step to the next. They start as zeros. */
  readonly state?: readonly DeviceArray[];
  /** Summed over the grid and times a cell's volume: the mass that boundaries have taken. */
  readonly absorbed?: Expr;
  /** Likewise the potential energy, if the scheme conserves a form of its own. */
  readonly potentialEnergy?: Expr;
  /** It solves the linear and the local part exactly, so that only their interplay limits the step. */
  readonly splits?: boolean;
  /** Above this step, the finest modes can grow on a field that fills the box. */
  resonantStep?(): number;
  /** Scalars that hold the most passes of its iterations, by name. */
  readonly counters?: Readonly<Record<string, DeviceArray>>;
}

/** The stepper whose every step is one run of a program of `CLOCK`. */
export function repeating(each: Program): Stepper {
  return {
    programs: [each],
    advance: (machine, time, step, count) => machine.run(each, count, (n) => [time + n * step, step]),
  };
}

export interface MethodFacts {
  readonly name: string;
  readonly summary: string;
  readonly order: number;
  /** What the scheme keeps to rounding, where the equation keeps it. */
  readonly conserves: readonly ('mass' | 'energy')[];
  readonly accepts: {
    readonly terms: readonly TermKind[];
    readonly boundaries: readonly BoundaryKind[];
    readonly zoom?: boolean;
  };
}

interface MethodDefinition<Kind extends Space, Options> extends MethodFacts {
  readonly options: z.ZodType<Options>;
  /** What else it cannot take, as in "an odd derivative between walls". */
  objection?(problem: Problem): string | undefined;
  space(problem: Problem, options: Options): Kind;
  plan(setup: Setup<Kind>, options: Options): Stepper;
}

export interface Plan {
  readonly setup: Setup;
  readonly stepper: Stepper;
  /** The same space again, for use on another machine. */
  newSpace(): Space;
}

export interface Method extends MethodFacts {
  objection?(problem: Problem): string | undefined;
  /** Builds the plan. It computes no table and needs no backend. */
  prepare(problem: Problem, options: unknown): Plan;
}

export function setUp<Kind extends Space>(problem: Problem, space: Kind): Setup<Kind> {
  const fields = problem.fields.map((field) => array(field.name, space.shape, 'complex'));
  const bind = (expr: Expr, time: Expr, values: readonly Expr[] = fields): Expr =>
    substitute(space.tables.place(expr), [[T, time], ...problem.fields.map((field, n) => [field, values[n]] as const)]);
  return { problem, space, fields, bind };
}

export function defineMethod<Kind extends Space, Options>(definition: MethodDefinition<Kind, Options>): Method {
  return {
    ...definition,
    prepare(problem, given) {
      const options = validate(definition.options, given, ['method']);
      const newSpace = (): Kind => definition.space(problem, options);
      const setup = setUp(problem, newSpace());
      return { setup, newSpace, stepper: definition.plan(setup, options) };
    },
  };
}
