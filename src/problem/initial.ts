/** Initial data and exact solutions. */
import { didYouMean, InputError } from '../formula/errors';
import { ONE, T, type Expr } from '../formula/tree';
import { isDataFile } from './data';
import type { Axis } from './domain';
import { dispersionOf, symbolCoefficient, TERM_KINDS, type FieldEquation } from './equation';
import type { Names } from './names';
import type { DataFile, FieldValues, FormulaText, GroundStateScenario, Scenario } from './schema';

/** It has either masses, one a field, or a frequency. */
export interface GroundState {
  readonly masses?: readonly number[];
  readonly frequency?: number;
  readonly guess?: Expr;
}

export interface Initial {
  /** One a field. With a ground state, they multiply it. */
  readonly formulas: readonly Expr[];
  /** The fields' time derivatives, for equations with u_tt. */
  readonly rates?: readonly Expr[];
  readonly groundState?: GroundState;
}

/** One value for each field, in their order, with its key. */
function perField<Value extends FormulaText | DataFile>(
  key: string,
  given: Value | Readonly<Record<string, Value>>,
  names: Names,
): [key: string, value: Value][] {
  const fields = names.fields.map((field) => field.name);
  const form = `${key}: { ${fields.map((name) => `${name}: ...`).join(', ')} }`;
  if (typeof given !== 'object' || isDataFile(given)) {
    if (fields.length === 1) return [[key, given as Value]];
    if (isDataFile(given)) return fields.map((name) => [`${key}.${name}`, given as Value]);
    throw new InputError(`${key}: a system needs a value for each field. Write ${form}.`);
  }
  const stray = Object.keys(given).find(
    (name) => !fields.includes(name) && !fields.some((field) => name === `${field}_${names.variables[2]}`),
  );
  if (stray)
    throw new InputError(
      `${key}.${stray}: not a field.${didYouMean(stray, [...fields, 'ground-state'])} Write ${form}.`,
    );
  return fields.map((name) => {
    if (!Object.hasOwn(given, name)) throw new InputError(`${key}.${name}: missing. Write ${form}.`);
    return [`${key}.${name}`, (given as Record<string, Value>)[name]];
  });
}

export function readFieldValues(key: string, given: FieldValues | DataFile, names: Names): Expr[] {
  return perField<FormulaText | DataFile>(key, given, names).map(([own, value], n) =>
    names.value(own, names.fields[n].name, value, [...names.space, T]),
  );
}

const KEY = 'initial.ground-state';

/** Loss and sources, which keep no state still, are left out of the search: they act on it once the run starts. */
function refuseUnsuitable(equations: readonly FieldEquation[], axes: readonly Axis[]): void {
  for (const equation of equations) {
    const other = equation.terms.find(({ kind }) => !['linear', 'phase', 'gain', 'source'].includes(kind));
    if (other)
      throw new InputError(
        `${KEY}: the search cannot take the term ${other.written}, ${TERM_KINDS[other.kind]}. Give a formula.`,
      );
    const dispersions = axes.map((_, axis) => dispersionOf(equation, axis).im);
    const isDiffusive = equation.linear.some(
      (term) => term.orders[0] + term.orders[1] > 0 && symbolCoefficient(term).re !== 0,
    );
    if (isDiffusive || !dispersions.every((each) => each * dispersions[0] > 0)) {
      throw new InputError(
        `${KEY}: it needs dispersion of one sign along every axis, as in i*u_t + lap(u), and no diffusion. Give a formula.`,
      );
    }
  }
  if (axes.some(({ ends }) => ends.some(({ kind }) => kind === 'dirichlet data'))) {
    throw new InputError(`${KEY}: it cannot meet walls with data. Use "dirichlet", or give a formula.`);
  }
}

function readGroundState({ mass, frequency, guess, times }: GroundStateScenario, names: Names): Initial {
  if ((mass === undefined) === (frequency === undefined))
    throw new InputError(`${KEY}: give either "mass" or "frequency".`);
  if (frequency !== undefined && names.fields.length > 1)
    throw new InputError(`${KEY}.frequency: for a system, give each field's mass instead.`);
  const masses =
    mass === undefined
      ? undefined
      : perField<FormulaText>(`${KEY}.mass`, mass, names).map(([key, text]) => names.positive(key, text));
  return {
    formulas: times === undefined ? names.fields.map(() => ONE) : readFieldValues(`${KEY}.times`, times, names),
    groundState: {
      masses,
      frequency: frequency === undefined ? undefined : names.number(`${KEY}.frequency`, frequency),
      guess: guess === undefined ? undefined : names.formula(`${KEY}.guess`, guess, names.space),
    },
  };
}

export function readInitial(
  given: Scenario['initial'],
  equations: readonly FieldEquation[],
  axes: readonly Axis[],
  names: Names,
): Initial {
  if (typeof given === 'object' && 'ground-state' in given) {
    if (typeof given['ground-state'] !== 'object')
      throw new InputError(`${KEY}: write { mass: ... } or { frequency: ... }.`);
    refuseUnsuitable(equations, axes);
    return readGroundState(given['ground-state'] as GroundStateScenario, names);
  }
  const rates = equations.flatMap(({ field, drag }) => {
    const name = `${field.name}_${names.variables[2]}`;
    const rate = typeof given === 'object' ? (given as Record<string, FormulaText | DataFile>)[name] : undefined;
    if (rate !== undefined && !drag)
      throw new InputError(
        `initial.${name}: the equation has no ${name}${names.variables[2]}, so it needs no initial rate. Remove it.`,
      );
    if (rate === undefined && drag)
      throw new InputError(
        `initial.${name}: missing, as the equation is of second order in time. Write initial: { ${field.name}: ..., ${name}: ... }.`,
      );
    return rate === undefined ? [] : [names.value(`initial.${name}`, name, rate, [...names.space, T])];
  });
  return { formulas: readFieldValues('initial', given as FieldValues, names), rates };
}
