import { array, type DeviceArray } from '../backend/arrays';
import type { Machine } from '../backend/backend';
import type { Operation, Program } from '../backend/operations';
import { formula } from '../formula/template';
import { dependsOn, isCall, nodesOf, substitute, T, variable, X, type Expr } from '../formula/tree';
import type { BoundaryKind } from '../problem/domain';
import type { TermKind } from '../problem/equation';
import type { Problem } from '../problem/problem';
import { validate } from '../problem/validate';
import type { Control } from './control';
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

/** What a stepper keeps on the host from one step to the next. It starts empty, and checkpoints hold it. */
export type Memory = Partial<Record<string, number>>;

export interface Stepper {
  readonly programs: readonly Program[];
  /** Prepares the state from the initial data. */
  begin?(machine: Machine, time: number, step: number, memory: Memory): Promise<void>;
  /** Takes `count` steps from `time`. Afterwards the fields hold the solution. */
  advance(machine: Machine, time: number, step: number, count: number, memory: Memory): Promise<void>;
  /** If it has this, it chooses its own steps, and `advance` is not used. */
  readonly control?: Control;
  /** The arrays, besides the fields, that carry over from one step to the next. They start as zeros. */
  readonly state?: readonly DeviceArray[];
  /** The order, if the options change it. */
  readonly order?: number;
  /** Run before the following formulas are read. */
  readonly measuring?: readonly Operation[];
  /** Summed over the grid and times a cell's volume: the mass that boundaries have taken. */
  readonly absorbed?: Expr;
  /** Likewise the potential energy, if the scheme conserves a form of its own. */
  readonly potentialEnergy?: Expr;
  /** Likewise further columns of the diagnostics, in the unit of the mass times time^power. A scalar is not summed. */
  readonly columns?: Readonly<
    Record<string, { readonly value: Expr; readonly power: number; readonly isScalar?: boolean }>
  >;
  /** What stands for each |u|² in the mass and in the user's integrals. */
  readonly densities?: readonly Expr[];
  /** It solves the linear and the local part exactly, so that only their interplay limits the step. */
  readonly splits?: boolean;
  /** Above this step, the finest modes can grow on a field that fills the box. */
  resonantStep?(): number;
  /** Above this step it is unstable. A strict limit is refused, and another warned of. */
  readonly stability?: { step(): number; readonly isStrict?: boolean };
  /** What the user should know of the scheme in this regime. */
  readonly warnings?: readonly string[];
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
  /** Why it does not run on a GPU, if it does not. */
  readonly cpuOnly?: string;
  readonly accepts: {
    readonly terms: readonly TermKind[];
    readonly boundaries: readonly BoundaryKind[];
    readonly zoom?: boolean;
    /** Whether it takes `time.tolerance`. */
    readonly tolerance?: boolean;
  };
}

interface MethodDefinition<Kind extends Space, Options> extends MethodFacts {
  readonly options: z.ZodType<Options>;
  /** What else it cannot take, as in "an odd derivative between walls". */
  objection?(problem: Problem): string | undefined;
  space(problem: Problem, options: NoInfer<Options>): Kind;
  plan(setup: Setup<Kind>, options: NoInfer<Options>): Stepper;
}

export interface Plan {
  readonly setup: Setup;
  readonly stepper: Stepper;
  /** The same space again, for use on another machine. */
  newSpace(): Space;
}

export interface Method extends MethodFacts {
  readonly options: z.ZodType;
  objection?(problem: Problem): string | undefined;
  /** Builds the plan. It computes no table and needs no backend. */
  prepare(problem: Problem, options: unknown): Plan;
}

export function setUp<Kind extends Space>(problem: Problem, space: Kind): Setup<Kind> {
  const fields = problem.fields.map((field) => array(field.name, space.shape, 'complex'));
  const bind = (expr: Expr, time: Expr, values: readonly Expr[] = fields): Expr =>
    substitute(space.tables.place(space.position ? substitute(expr, [[X, space.position]]) : expr), [
      [T, time],
      ...problem.fields.map((field, n) => [field, values[n]] as const),
    ]);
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

/** Whether a coefficient jumps in time. */
export const hasJumps = ({ equations }: Problem): boolean =>
  [...nodesOf(...equations.map(({ residual }) => residual))].some((node) => isCall(node, 'step') && dependsOn(node, T));

/** The time at a share of the step. Where a coefficient may jump at the step's ends, it is taken from inside. */
export function timeAt(problem: Problem, share: number): Expr {
  const margin = hasJumps(problem) ? 1e-7 : 0;
  return formula`${TIME} + ${share === 0 ? margin : share === 1 ? 1 - margin : share} * ${STEP}`;
}

/**
 * The stepper of a scheme whose state suits one length of step. `start` makes the state from the fields whenever the
 * step changes, and `finish` makes the fields from it. `direction` is the sign of the step that `start` is given.
 */
export function restarting(start: Program, each: Program, finish?: Program, direction = 1): Stepper {
  const begin = async (machine: Machine, time: number, step: number, memory: Memory): Promise<void> => {
    if (memory.step !== step) await machine.run(start, 1, () => [time, direction * step]);
    memory.step = step;
  };
  return {
    programs: [start, each, ...(finish ? [finish] : [])],
    begin,
    async advance(machine, time, step, count, memory) {
      await begin(machine, time, step, memory);
      await repeating(each).advance(machine, time, step, count, memory);
      if (finish) await machine.run(finish, 1, () => [time + count * step, step]);
    },
  };
}

/** Whether a field enters its own or another's equation other than linearly. */
export const isNonlinear = ({ equations }: Problem): boolean =>
  equations.some(({ phase, gain, rest }) => [phase, gain, rest].some(({ hasField }) => hasField));
