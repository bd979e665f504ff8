/** A scenario with its formulas read and its numbers checked. */
import { didYouMean, InputError } from '../formula/errors';
import { expand, sumOf } from '../formula/expand';
import { T, nodesOf, type Expr, type Variable } from '../formula/tree';
import { readAxes, type Axis } from './domain';
import { readEquations, type FieldEquation } from './equation';
import { deriveInvariants, type Invariants } from './invariants';
import { Names, PEAK } from './names';
import type { Scenario } from './schema';

export interface Problem {
  readonly scenario: Scenario;
  readonly fields: readonly Variable[];
  readonly equations: readonly FieldEquation[];
  readonly invariants: Invariants;
  readonly axes: readonly Axis[];
  /** One formula a field. */
  readonly initial: readonly Expr[];
  readonly exact?: readonly Expr[];
  /** `step` may depend on the peak and on t. */
  readonly time: { readonly start: number; readonly end: number; readonly step: Expr };
  readonly stop: { readonly growth?: number; readonly unresolved: boolean };
  readonly output: { readonly frames?: number; readonly samples?: number | 'every-step' };
  /** The user's own integrands, by name. */
  readonly diagnostics: ReadonlyMap<string, Expr>;
}

function readFieldValues(key: string, given: Scenario['initial'], names: Names): Expr[] {
  const fields = names.fields.map((field) => field.name);
  const allowed = [...names.space, T];
  const form = `${key}: { ${fields.map((name) => `${name}: ...`).join(', ')} }`;
  if (typeof given !== 'object') {
    if (fields.length === 1) return [names.formula(key, given, allowed)];
    throw new InputError(`${key}: a system needs a formula for each field. Write ${form}.`);
  }
  const stray = Object.keys(given).find((name) => !fields.includes(name.replace(/_t$/, '')));
  if (stray) throw new InputError(`${key}.${stray}: not a field.${didYouMean(stray, fields)} Write ${form}.`);
  return fields.map((name) => {
    if (!Object.hasOwn(given, name)) throw new InputError(`${key}.${name}: missing. Write ${form}.`);
    return names.formula(`${key}.${name}`, given[name], allowed);
  });
}

function refuseStrayRates(scenario: Scenario, equations: readonly FieldEquation[]): void {
  for (const { field, terms } of equations) {
    const rate = `${field.name}_t`;
    if (
      typeof scenario.initial === 'object' &&
      rate in scenario.initial &&
      terms.every((term) => term.kind !== 'inertia')
    ) {
      throw new InputError(`initial.${rate}: the equation has no ${rate}t, so it needs no initial rate. Remove it.`);
    }
  }
}

function readTime(time: Scenario['time'], names: Names): Problem['time'] {
  const start = names.number('time.start', time.start ?? 0);
  const end = names.number('time.end', time.end);
  if (!(end > start)) throw new InputError(`time.end: ${end} is not after the start, ${start}. Raise it.`);
  const step = names.formula('time.step', time.step, [PEAK, T]);
  if (!step.real || (step.kind === 'constant' && !(step.re > 0))) {
    throw new InputError(`time.step: should be a positive number or a formula of peak, not ${time.step}.`);
  }
  return { start, end, step };
}

function readStop(stop: Scenario['stop'] = {}, names: Names): Problem['stop'] {
  const growth = stop.growth === undefined ? undefined : names.number('stop.growth', stop.growth);
  if (growth !== undefined && growth <= 1) {
    throw new InputError(`stop.growth: it is a multiple of the first peak, so it should be over 1, not ${growth}.`);
  }
  return { growth, unresolved: stop.unresolved ?? false };
}

function readOutput({ frames, samples }: Scenario['output'] = {}, names: Names): Problem['output'] {
  return {
    frames: frames === undefined ? undefined : names.wholeNumber('output.frames', frames, 1),
    samples:
      samples === undefined || samples === 'every-step' ? samples : names.wholeNumber('output.samples', samples, 1),
  };
}

function readDiagnostics(given: Scenario['diagnostics'] = {}, names: Names): Problem['diagnostics'] {
  return new Map(
    Object.entries(given).map(([name, text]) => {
      const key = `diagnostics.${name}`;
      if (!/^\p{L}[\p{L}\d_ -]*$/u.test(name)) {
        throw new InputError(`${key}: a column's name starts with a letter, and holds letters, digits, _ and -.`);
      }
      const integrand = names.formula(key, text, [...names.fields, ...names.space, T]);
      if ([...nodesOf(integrand)].some((node) => node.kind === 'derivative' && node.orders[2] > 0)) {
        throw new InputError(`${key}: an integrand cannot hold a time derivative. Write it out from the equation.`);
      }
      return [name, integrand.real ? integrand : sumOf(expand(integrand))];
    }),
  );
}

export function readProblem(scenario: Scenario): Problem {
  const names = new Names(scenario.equation, scenario.parameters ?? {}, scenario.domain.y ? 2 : 1);
  const equations = readEquations(names);
  const axes = readAxes(scenario.domain, names);
  refuseStrayRates(scenario, equations);
  const closed = axes.every(({ ends }) =>
    ends.every(({ kind }) => ['periodic', 'dirichlet', 'neumann'].includes(kind)),
  );
  return {
    scenario,
    fields: names.fields,
    equations,
    invariants: deriveInvariants(equations, axes, closed),
    axes,
    initial: readFieldValues('initial', scenario.initial, names),
    exact: scenario.exact === undefined ? undefined : readFieldValues('exact', scenario.exact, names),
    time: readTime(scenario.time, names),
    stop: readStop(scenario.stop, names),
    output: readOutput(scenario.output, names),
    diagnostics: readDiagnostics(scenario.diagnostics, names),
  };
}
