import { execFileSync, spawnSync } from 'node:child_process';

const found = ['python3', '/usr/bin/python3'].find(
  (name) => spawnSync(name, ['-c', 'import xarray, zarr']).status === 0,
);

/** What the program prints. */
export function python(source, cwd) {
  if (!found) throw new Error('This test needs Python with xarray and zarr.');
  return execFileSync(found, ['-c', source], { cwd, encoding: 'utf8', env: { ...process.env, MPLBACKEND: 'agg' } });
}
