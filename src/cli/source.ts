import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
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

/** Scenarios and benchmark results are far smaller. */
const MOST_BYTES = 2 ** 24;

export function readBytes(path: string): Buffer {
  try {
    const status = statSync(path);
    if (status.size > MOST_BYTES || status.isCharacterDevice()) throw new Error('it is too large');
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`${path} cannot be read (${(error as Error).message}). Check its name and permissions.`);
  }
}

/** The scenario in a file, or else the example of that name, and where the paths of its data start. */
export function loadScenario(
  name: string,
  settings: readonly string[] = [],
): { scenario: Scenario; directory: string } {
  const isFile = existsSync(name) && !statSync(name).isDirectory();
  const scenario = parseScenario(isFile ? readBytes(name) : exampleText(name, 'not a file, and '), settings);
  return { scenario, directory: isFile ? dirname(name) : '.' };
}
