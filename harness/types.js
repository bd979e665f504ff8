/** Writes the package's type declarations into dist/types. */
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root } from './setup.js';

const folder = join(root, 'dist', 'types');
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
rmSync(folder, { recursive: true, force: true });
execFileSync(process.execPath, [tsc, '-p', join(root, 'harness', 'tsconfig.types.json')], { stdio: ['ignore', 2, 2] });

// A project that resolves modules as Node does needs the extensions, which the sources leave out.
for (const name of readdirSync(folder, { recursive: true }).filter((each) => each.endsWith('.d.ts'))) {
  const path = join(folder, name);
  writeFileSync(path, readFileSync(path, 'utf8').replace(/(from |import\()(['"])(\.[^'"]*)\2/g, '$1$2$3.js$2'));
}
