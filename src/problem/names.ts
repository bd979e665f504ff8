/** The names of one scenario (fields, coordinates, parameters), and its formulas read against them. */
import { errorAt, InputError } from '../formula/errors';
import { MOST } from '../formula/limits';
import { parseEquation, parseFormula, type Scope } from '../formula/parse';
import { splitAtGreek, tokenise, type Token } from '../formula/tokens';
import { add, call, pow, T, variable, variablesOf, X, Y, type Expr, type Variable } from '../formula/tree';
import { DataProfile, type DataSets } from './data';
import type { DataFile, FormulaText, Scenario } from './schema';

/** max|u|, which the step may follow. */
export const PEAK = variable('peak');

const RESERVED = ['i', 'x', 'y', 't', 'peak'];
const NAME = /^\p{L}[\p{L}\d_₀-₉]*$/u;

/** Each name with `_t` is a field; in `iψ_t` and `iu_t` the field is what follows the factors. */
function findFields(
  equations: readonly string[],
  keys: readonly string[],
  parameters: readonly string[],
  variables: readonly string[],
): string[] {
  const tokens = equations.flatMap((text, index) =>
    tokenise({ key: keys[index], text }, { variables, names: parameters }),
  );
  const stem = (token: Token): string => token.text.replace(/_[xyt]+$/, '');
  const evolves = (token: Token, index: number): boolean => {
    const before = tokens[index - 1];
    return /_t+$/.test(token.text) || (before?.kind === 'partial' && /^t+$/.test(before.text));
  };
  const words = tokens.filter((token) => token.kind === 'name');
  const still = new Set(words.filter((token) => !/_t+$/.test(token.text)).map(stem));
  const fields = tokens
    .filter((token, index) => token.kind === 'name' && evolves(token, index) && !parameters.includes(token.text))
    .map((token) => (still.has(stem(token)) ? stem(token) : stem(splitAtGreek(token).at(-1)!)))
    .map((name) => (name.length > 1 && name[0] === 'i' && !still.has(name) ? name.slice(1) : name));
  return [...new Set(fields)].filter((name) => !parameters.includes(name) && !RESERVED.includes(name));
}

const equationKeys = (equation: Scenario['equation']): string[] =>
  typeof equation === 'string' ? ['equation'] : equation.map((_, index) => `equation.${index}`);

/** The user's names for x, y and t. */
export function variableNames({ variables, domain }: Pick<Scenario, 'variables' | 'domain'>): string[] {
  const { time = 't', space = [] } = variables ?? {};
  const [x = 'x', y = ['y', 'x', 't'].find((name) => name !== x && name !== time)!] = space;
  if (
    new Set([x, y, time]).size === 3 &&
    [x, y, time].every((name) => /^\p{L}$/u.test(name) && name !== 'i') &&
    space.length <= (domain.y ? 2 : 1)
  )
    return [x, y, time];
  throw new InputError(
    'variables: give a different single letter, other than i, for the time and for each axis, as in { time: z, space: [T] }.',
  );
}

export const fieldNames = (scenario: Scenario): string[] =>
  findFields(
    [scenario.equation].flat(),
    equationKeys(scenario.equation),
    Object.keys(scenario.parameters ?? {}),
    variableNames(scenario),
  );

export class Names {
  readonly fields: readonly Variable[];
  /** x, and y in 2D. */
  readonly space: readonly Variable[];
  readonly equations: readonly { readonly key: string; readonly residual: Expr }[];
  private readonly values = new Map<string, Expr>();
  private readonly reading: string[] = [];

  /** The user's names for x, y and t. */
  readonly variables: readonly string[];
  readonly profiles: DataProfile[] = [];
  private readonly parameters: NonNullable<Scenario['parameters']>;

  constructor(
    scenario: Scenario,
    private readonly data: DataSets,
  ) {
    const { equation, parameters = {} } = scenario;
    const dimensions = scenario.domain.y ? 2 : 1;
    const given = Object.keys((this.parameters = parameters));
    this.variables = variableNames(scenario);
    if (given.length > MOST.parameters)
      throw new InputError(`parameters: there may be at most ${MOST.parameters}. Use fewer.`);
    for (const name of given) {
      if (RESERVED.includes(name) || this.variables.includes(name) || !NAME.test(name)) {
        const rule = `A name starts with a letter, holds letters, digits and _, and is none of ${[...new Set([...RESERVED, ...this.variables])].join(', ')}.`;
        throw new InputError(`parameters.${name}: this cannot be a parameter's name. ${rule}`);
      }
    }
    const texts = [equation].flat();
    const keys = equationKeys(equation);
    this.fields = fieldNames(scenario).map((name) => variable(name, 'field'));
    if (Math.max(this.fields.length, texts.length) > MOST.fields)
      throw new InputError(`equation: a system may have at most ${MOST.fields} fields. Use fewer.`);
    if (this.fields.length === 0) {
      const advice = 'Write the unknown with _t, as in i*u_t + lap(u) = 0, and do not list it under "parameters".';
      throw errorAt({ key: keys[0], text: texts[0] }, 0, texts[0].length, `no time derivative. ${advice}`);
    }
    this.space = [X, Y].slice(0, dimensions);
    for (const each of [...this.fields, ...this.space, T, PEAK]) this.values.set(each.name, each);
    if (!given.includes('r') && !this.values.has('r')) {
      this.values.set('r', dimensions === 1 ? call('abs', X) : call('sqrt', add(pow(X, 2), pow(Y, 2))));
    }
    given.forEach((name) => this.resolve(name));
    const scope = this.scope([...this.fields, ...this.space, T]);
    this.equations = texts.map((text, n) => ({ key: keys[n], residual: parseEquation({ key: keys[n], text }, scope) }));
  }

  /** Reads a formula that may depend on `allowed` alone. */
  formula(key: string, text: FormulaText, allowed: readonly Variable[] | 'anything'): Expr {
    return parseFormula({ key, text: `${text}` }, this.scope(allowed));
  }

  /** An equation's two sides as they were read, with its parameters left as names. */
  sidesOf(text: string): Expr[] {
    const scope = this.scope('anything');
    const symbolic: Scope = {
      ...scope,
      resolve: (name) =>
        Object.hasOwn(this.parameters, name) || name === 'r'
          ? { ...variable(name, 'field'), real: this.resolve(name).real }
          : this.resolve(name),
    };
    const sides = [...text.split('='), '0'].slice(0, 2);
    try {
      return sides.map((side) => parseFormula({ key: 'equation', text: side }, symbolic));
    } catch {
      return sides.map((side) => parseFormula({ key: 'equation', text: side }, scope));
    }
  }

  /** A formula, or the data of the field or parameter `name`. */
  value(key: string, name: string, given: FormulaText | DataFile, allowed: readonly Variable[] | 'anything'): Expr {
    if (typeof given !== 'object') return this.formula(key, given, allowed);
    if (!this.data[key])
      throw new InputError(`${key}: the file ${given.file} was not supplied. Pass it in the option "files".`);
    this.profiles.push(new DataProfile(name, key, given, this.data[key], this.space.length));
    return this.profiles.at(-1)!.formula;
  }

  number(key: string, text: FormulaText): number {
    const value = this.formula(key, text, []);
    if (value.kind === 'constant' && value.real) return value.re;
    throw new InputError(`${key}: "${text}" is complex. Give a real number.`);
  }

  positive(key: string, text: FormulaText): number {
    const value = this.number(key, text);
    if (value > 0) return value;
    throw new InputError(`${key}: should be above zero, not ${value}.`);
  }

  wholeNumber(key: string, text: FormulaText, least: number, most = Infinity): number {
    const value = this.number(key, text);
    if (value > most) throw new InputError(`${key}: should be at most ${most}, not ${value}.`);
    const whole = Math.round(value);
    if (Math.abs(value - whole) <= 1e-12 * Math.abs(value) && whole >= least) return whole;
    throw new InputError(`${key}: should be a whole number of at least ${least}, not ${value}.`);
  }

  private resolve(name: string): Expr {
    if (!this.values.has(name)) {
      if (this.reading.includes(name)) {
        const loop = [...this.reading.slice(this.reading.indexOf(name)), name].join(' → ');
        throw new InputError(`parameters.${name}: it is defined by itself (${loop}). Give one of these a value.`);
      }
      if (this.reading.push(name) > MOST.parameterDepth)
        throw new InputError(
          `parameters.${name}: parameters may rest on each other at most ${MOST.parameterDepth} deep. Write some out.`,
        );
      this.values.set(name, this.value(`parameters.${name}`, name, this.parameters[name], 'anything'));
      this.reading.pop();
    }
    return this.values.get(name)!;
  }

  private scope(allowed: readonly Variable[] | 'anything'): Scope {
    return {
      dimensions: this.space.length,
      variables: this.variables,
      names: [...new Set([...this.values.keys(), ...Object.keys(this.parameters)])],
      resolve: (name) => this.resolve(name),
      objection(name, value) {
        if (name.endsWith(' ')) return `"${name.trim()}" has no meaning, as "variables" gives other names. Use those.`;
        if (!value) return name === 'y' ? 'the domain has no y. Add "domain.y", or remove y here.' : undefined;
        if (allowed === 'anything') return undefined;
        const stray = variablesOf(value).find((each) => !allowed.includes(each));
        if (!stray) return undefined;
        const cause = stray.name === name ? `"${name}"` : `"${name}" depends on ${stray.name}, which`;
        const offer = allowed.length > 0 ? `${allowed.map((each) => each.name).join(', ')} and constants` : 'constants';
        return `${cause} cannot be used here. Use only ${offer}.`;
      },
    };
  }
}
