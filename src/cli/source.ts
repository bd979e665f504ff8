import { existsSync, readFileSync, statSync } from 'node:fs';
import { closest } from 'fastest-levenshtein';
import { examples, InputError, parseScenario, type Scenario } from '../node';

export function exampleText(name: string, whatElse = ''): string {
  const all = examples();
  const found = all.find((example) => example.name === name);
  if (found) return found.text;
  const nearest = closest(
    name,
    all.map((example) => example.name),
  );
  throw new InputError(
    `"${name}" is ${whatElse}not an example. The nearest example is "${nearest}"; "townes examples" lists them all.`,
  );
}

export function readText(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    throw new InputError(`${path} cannot be read (${(error as Error).message}). Check its name and permissions.`);
  }
}

/** The scenario in a file, or else the example of that name. */
export function loadScenario(name: string, settings: readonly string[] = []): Scenario {
  const isFile = existsSync(name) && !statSync(name).isDirectory();
  return parseScenario(isFile ? readText(name) : exampleText(name, 'not a file, and '), settings);
}
