import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** An empty folder that goes when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'townes-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a built script. The promise also carries the process, as `child`. */
export function script(path, args, options = {}) {
  const child = spawn(process.execPath, [path, ...args], { ...options, env: { ...process.env, ...options.env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (output[name] += chunk));
  const ended = new Promise((resolve) => child.on('close', (status) => resolve({ status, ...output })));
  return Object.assign(ended, { child });
}

export const townes = (args, options) => script(join(root, 'dist/node/cli.js'), args, options);
