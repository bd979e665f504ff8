/** A scenario with its formulas read and its numbers checked. */
import { InputError } from '../formula/errors';
import { expand, sumOf } from '../formula/expand';
import { MOST } from '../formula/limits';
import { nodesOf, T, type Expr, type Variable } from '../formula/tree';
import type { DataProfile, DataSets } from './data';
import { readAxes, type Axis } from './domain';
import { readEquations, type FieldEquation } from './equation';
import { readFieldValues, readInitial, type Initial } from './initial';
import { deriveInvariants, type Invariants } from './invariants';
import { Names, PEAK } from './names';
import { readPolygon, type Polygon } from './polygon';
import type { FormulaText, Scenario } from './schema';

export interface Problem {
  readonly scenario: Scenario;
  readonly fields: readonly Variable[];
  readonly equations: readonly FieldEquation[];
  readonly invariants: Invariants;
  readonly axes: readonly Axis[];
  readonly polygon?: Polygon;
  readonly zoom: boolean;
  readonly initial: Initial;
  /** One formula a field. */
  readonly exact?: readonly Expr[];
  /** `step` may depend on the peak and on t. With a tolerance it is only the first. */
  readonly time: { readonly start: number; readonly end: number; readonly step: Expr; readonly tolerance?: number };
  readonly stop: { readonly growth?: number; readonly unresolved: boolean };
  readonly output: { readonly frames?: number; readonly samples?: number | 'every-step' };
  /** The user's own integrands, by name. */
  readonly diagnostics: ReadonlyMap<string, Expr>;
  /** Reads a method's option: a formula of the fields, position and time, in units of time^power. */
  formula(key: string, text: FormulaText, power: number): Expr;
  /** The data that its formulas refer to. */
  readonly profiles: readonly DataProfile[];
}

function readTime(time: Scenario['time'], names: Names): Problem['time'] {
  const start = names.number('time.start', time.start ?? 0);
  const end = names.number('time.end', time.end);
  if (!(end > start)) throw new InputError(`time.end: ${end} is not after the start, ${start}. Raise it.`);
  const tolerance = time.tolerance === undefined ? undefined : names.positive('time.tolerance', time.tolerance);
  if (time.step === undefined && tolerance === undefined)
    throw new InputError('time.step: missing. It should be a number or a formula; or give time.tolerance.');
  const step = names.formula('time.step', time.step ?? (end - start) / 1000, tolerance ? [] : [PEAK, T]);
  if (!step.real || (step.kind === 'constant' && !(step.re > 0))) {
    throw new InputError(`time.step: should be a positive number or a formula of peak, not ${time.step}.`);
  }
  return { start, end, step, tolerance };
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
    frames: frames === undefined ? undefined : names.wholeNumber('output.frames', frames, 1, MOST.outputs),
    samples:
      samples === undefined
        ? undefined
        : /^every-step$/i.test(`${samples}`)
          ? 'every-step'
          : names.wholeNumber('output.samples', samples, 1, MOST.outputs),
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

export function readProblem(scenario: Scenario, data: DataSets = {}): Problem {
  const names = new Names(scenario, data);
  const equations = readEquations(names);
  const axes = readAxes(scenario.domain, names);
  const initial = readInitial(scenario.initial, equations, axes, names);
  for (const profile of names.profiles) profile.fit(axes);
  const { polygon } = scenario.domain;
  return {
    scenario,
    fields: names.fields,
    equations,
    invariants: deriveInvariants(equations, axes),
    axes,
    polygon: polygon && readPolygon(polygon, axes, names),
    zoom: scenario.zoom ?? false,
    initial,
    profiles: names.profiles,
    formula: (key, text) => names.formula(key, text, [...names.fields, ...names.space, T]),
    exact: scenario.exact === undefined ? undefined : readFieldValues('exact', scenario.exact, names),
    time: readTime(scenario.time, names),
    stop: readStop(scenario.stop, names),
    output: readOutput(scenario.output, names),
    diagnostics: readDiagnostics(scenario.diagnostics, names),
  };
}
