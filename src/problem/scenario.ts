/** Scenario text: reading it, changing keys, and writing it back. */
import { parseDocument, stringify } from 'yaml';
import { InputError } from '../formula/errors';
import { scenarioSchema, type Scenario } from './schema';
import { isMap, validate } from './validate';

function readYaml(text: string): unknown {
  const document = parseDocument(text);
  const [error] = document.errors;
  if (error) {
    const advice = 'If a formula starts with | * [ or {, or holds ": ", put it in quotes.';
    throw new InputError(`The scenario is not valid YAML. ${error.message.trimEnd()}\n${advice}`);
  }
  try {
    return document.toJS();
  } catch (cause) {
    throw new InputError(
      `The scenario is not valid YAML: ${(cause as Error).message}. Quote a formula that starts with *.`,
    );
  }
}

/** A setting's value is YAML where it can be, so that lists and maps work; otherwise it is a formula. */
function readValue(text: string): unknown {
  const document = parseDocument(text);
  return document.errors.length > 0 || /^\s*[|*>]/.test(text) ? text : document.toJS();
}

function applySetting(root: Record<string, unknown>, setting: string): void {
  const [, key, text] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
  const path = key?.trim().split('.') ?? [''];
  if (path.some((part) => part === '' || part in Object.prototype)) {
    throw new InputError(`--set ${setting}: write key.path=value, as in --set time.end=2.`);
  }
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
  const root = copyOf(typeof source === 'string' ? readYaml(source) : source, 0);
  if (!isMap(root)) {
    throw new InputError(
      'A scenario is a map with the keys equation, domain, initial and time. See "townes examples".',
    );
  }
  for (const setting of settings) applySetting(root, setting);
  return validate(scenarioSchema, root);
}

function copyOf(value: unknown, depth: number): unknown {
  if (depth > 20)
    throw new InputError('The scenario nests too deeply, or holds itself. Remove the alias that does it.');
  if (Array.isArray(value)) return value.map((each) => copyOf(each, depth + 1));
  if (!isMap(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, copyOf(each, depth + 1)]));
}

export const scenarioText = (scenario: Scenario): string => stringify(scenario, { lineWidth: 0 });
