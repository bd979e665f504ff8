/** The stages of a Runge-Kutta step. Every tableau method, and the remainder of a split step, runs on this. */
import { array, type DeviceArray } from '../backend/arrays';
import { map, reduce, type Operation, type Reduction } from '../backend/operations';
import { program } from '../backend/program';
import { formula } from '../formula/template';
import { add, mul, type Expr, type Operand } from '../formula/tree';
import type { Problem } from '../problem/problem';
import type { Control, Rule } from './control';
import { CLOCK, repeating, STEP, type Stepper } from './method';
import type { Tableau } from './tableaux';
import type { Terms } from './terms';

export const arraysLike = (fields: readonly DeviceArray[], name: string): DeviceArray[] =>
  fields.map((u) => array(`${name} of ${u.name}`, u.shape, 'complex'));

export const assign = (targets: readonly DeviceArray[], value: (n: number) => Operand): Operation =>
  map(...targets.map((target, n) => [target, value(n)] as const));

/** The fence keeps a compiler from forming u·(1 + d), whose rounding would drain or feed the mass. */
export const increased = (u: Expr, change: Expr): Expr => formula`fence(${u} + fence(${change}))`;

export interface StageScheme {
  /** Makes a stage's values from the earlier slopes, of which `sum` is the usual combination. By default u + sum. */
  enter?(stage: number, sum: (field: number) => Expr, values: readonly DeviceArray[]): Operation[];
  /** Sets a stage's slopes from its values. */
  slope(stage: number, values: readonly DeviceArray[], slopes: readonly DeviceArray[]): Operation[];
}

export class Stages {
  readonly slopes: readonly DeviceArray[][];
  readonly values: readonly DeviceArray[];

  /** Last stages that only the estimate needs are left out without `estimates`. */
  constructor(
    private readonly fields: readonly DeviceArray[],
    private readonly tableau: Tableau,
    estimates = false,
  ) {
    const count = estimates ? tableau.b.length : tableau.b.findLastIndex(Boolean) + 1;
    this.slopes = Array.from({ length: count }, (_, stage) => arraysLike(fields, `slope ${stage + 1}`));
    this.values = arraysLike(fields, 'stage');
  }

  /** STEP·Σ weight·slope, for one field. */
  sum(weights: readonly number[], field: number, slopes = this.slopes): Expr {
    return mul(STEP, add(...slopes.map((each, stage) => mul(weights[stage] ?? 0, each[field]))));
  }

  operations({ enter, slope }: StageScheme): Operation[] {
    const { fields, values } = this;
    return this.slopes.flatMap((slopes, stage) => {
      if (stage === 0) return slope(0, fields, slopes);
      const sum = (field: number): Expr => this.sum(this.tableau.a[stage - 1], field);
      return [
        ...(enter?.(stage, sum, values) ?? [assign(values, (n) => add(fields[n], sum(n)))]),
        ...slope(stage, values, slopes),
      ];
    });
  }

  /** Adds the step's increment to the fields. */
  get update(): Operation {
    return assign(this.fields, (n) => increased(this.fields[n], this.sum(this.tableau.b, n)));
  }
}

/** The scheme whose slopes are the given formulas of the problem. */
export function slopesOf(terms: Terms, formulas: readonly Expr[], time: (stage: number) => Expr): StageScheme {
  return {
    slope(stage, values, slopes) {
      const { operations, values: rates } = terms.at(formulas, time(stage), values);
      return [...operations, assign(slopes, (n) => rates[n])];
    },
  };
}

/** The stepper of a step in two parts. With a tolerance, `estimate` sets `scalar`, from which the host finds the error. */
export function trialStepper(
  { time: { tolerance } }: Problem,
  parts: { trial: readonly Operation[]; commit: readonly Operation[] },
  controlled: () => { estimate: Reduction; error(value: number, step: number): number; rule: Rule },
): Stepper {
  if (tolerance === undefined) return repeating(program('step', [...parts.trial, ...parts.commit], CLOCK));
  const { estimate, error, rule } = controlled();
  const [trial, commit] = [
    program('trial', [...parts.trial, reduce(estimate)], CLOCK),
    program('commit', parts.commit, CLOCK),
  ];
  const attempt: Control['attempt'] = async (machine, time, step) => {
    await machine.run(trial, 1, () => [time, step]);
    const [[value]] = await machine.read(estimate.target);
    return { error: error(value, step), commit: () => machine.run(commit, 1, () => [time, step]) };
  };
  return { ...repeating(trial), programs: [trial, commit], control: { rule, attempt } };
}
