import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../node';

/** A path under runs/ that holds nothing yet. */
export function freshPath(name: string, ending = ''): string {
  const stem = join('runs', name);
  let path = stem + ending;
  for (let n = 2; existsSync(path); n++) path = `${stem}-${n}${ending}`;
  return path;
}

export function writeOutput(path: string, content: string | Uint8Array): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  } catch (error) {
    throw new InputError(`${path} cannot be written (${(error as Error).message}). Choose another place.`);
  }
}
