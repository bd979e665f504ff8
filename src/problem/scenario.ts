/** Scenario text: reading it, changing keys, and writing it back. */
import { parseDocument, stringify } from 'yaml';
import { InputError } from '../formula/errors';
import { MOST } from '../formula/limits';
import { FORMAT, scenarioSchema, type Scenario } from './schema';
import { conform, isMap, validate } from './validate';

/** YAML takes a leading bar for the start of a block, but with a second bar on the line it can only be a modulus. */
const LEADING_MODULUS = /^([ \t]*(?:-|[^\s:#|][^:#\n|]{0,80}:)[ \t]+)(\|[^|#\n]+\|[^#\n]*)/gm;

/** Brackets nest at most this deep, in formulas too. YAML's parser would run out of stack far beyond. */
function refuseDeepBrackets(text: string): void {
  let depth = 0;
  for (const [bracket] of text.matchAll(/[[\]{}]/g)) {
    depth = Math.max(0, depth + ('[{'.includes(bracket) ? 1 : -1));
    if (depth > 2 * MOST.formulaDepth)
      throw new InputError('The scenario nests too deeply. Look for brackets that are never closed.');
  }
}

function readYaml(given: string): unknown {
  if (given.length > MOST.scenarioCharacters) {
    throw new InputError(
      `A scenario may have at most ${MOST.scenarioCharacters} characters. Put data in a file, with { file: ... }.`,
    );
  }
  refuseDeepBrackets(given);
  const text = given
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n')
    .replaceAll('\u00a0', ' ')
    .replace(LEADING_MODULUS, (_, key: string, formula: string) => `${key}${JSON.stringify(formula.trimEnd())} `);
  if ((text.match(/[\n,]/g)?.length ?? 0) > MOST.scenarioValues / 2)
    throw new InputError('The scenario holds too many values. Put data in a file, with { file: ... }.');
  try {
    const document = parseDocument(text, { logLevel: 'error' });
    if (document.errors.length > 0) throw document.errors[0];
    return document.toJS();
  } catch (cause) {
    const advice = 'If a formula starts with | * [ or {, or holds ": ", put it in quotes. Indent with spaces.';
    throw new InputError(`The scenario is not valid YAML. ${(cause as Error).message.trimEnd()}\n${advice}`);
  }
}

/** A setting's value is YAML where it can be, so that lists and maps work; otherwise it is a formula. */
function readValue(text: string): unknown {
  const document = parseDocument(text);
  return document.errors.length > 0 || /^\s*[|*>]/.test(text) ? text : readYaml(text);
}

/** An axis may go by the user's own name for it. */
function axisKey({ variables }: Record<string, unknown>, name: string): string {
  return (isMap(variables) && Array.isArray(variables.space) && 'xy'[variables.space.indexOf(name)]) || name;
}

function withPlainAxes(root: unknown): unknown {
  if (
    !isMap(root) ||
    !isMap(root.domain) ||
    Object.keys(root.domain).every((name) => ['x', 'y', 'polygon'].includes(name))
  )
    return root;
  return {
    ...root,
    domain: Object.fromEntries(Object.entries(root.domain).map(([name, axis]) => [axisKey(root, name), axis])),
  };
}

function applySetting(root: Record<string, unknown>, setting: string): void {
  const [, key, text] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
  const path = key?.trim().split('.') ?? [''];
  if (path.some((part) => part === '' || part in Object.prototype)) {
    throw new InputError(`--set ${setting}: write key.path=value, as in --set time.end=2.`);
  }
  if (path[0] === 'domain' && path.length > 1) path[1] = axisKey(root, path[1]);
  if (path[0] === 'method' && path.length > 1 && typeof root.method === 'string') root.method = { name: root.method };
  let parent = root;
  path.slice(0, -1).forEach((part, depth) => {
    const inner = (parent[part] ??= {});
    if (typeof inner !== 'object') {
      const outer = path.slice(0, depth + 1).join('.');
      throw new InputError(`--set ${key}: "${outer}" is a single value. Set it as a whole: --set ${outer}=...`);
    }
    parent = inner as Record<string, unknown>;
  });
  const value = readValue(text);
  if (value === null) delete parent[path[path.length - 1]];
  else parent[path[path.length - 1]] = value;
}

/**
 * Reads a scenario from YAML or JSON text, or checks one given as an object. Each setting is
 * `key.path=value`; a value of `null` removes the key.
 */
export function parseScenario(source: string | Scenario, settings: readonly string[] = []): Scenario {
  // The copy also parts the values that a YAML alias shares, so that a setting changes one of them.
  const root = conform(
    scenarioSchema,
    withPlainAxes(copyOf(typeof source === 'string' ? readYaml(source) : source, 0, { values: 0 })),
  );
  if (!isMap(root)) {
    throw new InputError(
      'A scenario is a map with the keys equation, domain, initial and time. See "townes examples".',
    );
  }
  if (typeof root.format === 'number' && root.format > FORMAT)
    throw new InputError(`format: ${root.format} is from a later Townes. Update Townes.`);
  // Only editors read this key.
  delete root.$schema;
  for (const setting of settings) applySetting(root, setting);
  return validate(scenarioSchema, root);
}

function copyOf(value: unknown, depth: number, count: { values: number }): unknown {
  if (++count.values > MOST.scenarioValues)
    throw new InputError(
      `The scenario holds over ${MOST.scenarioValues} values, with its aliases written out. Use fewer.`,
    );
  if (depth > 20)
    throw new InputError('The scenario nests too deeply, or holds itself. Remove the alias that does it.');
  if (Array.isArray(value)) return value.map((each) => copyOf(each, depth + 1, count));
  if (!isMap(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, copyOf(each, depth + 1, count)]));
}

export const scenarioText = (scenario: Scenario): string =>
  stringify({ format: FORMAT, ...scenario }, { lineWidth: 0 });
