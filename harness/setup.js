/** Brings a checkout to the point where it runs. Plain JavaScript on Node alone, as nothing is installed yet. */
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
const stamp = join(root, 'dist', 'stamp');
const SOURCES = ['src', 'shaders', 'harness', 'bench', 'examples'];

const read = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : undefined);

function isInstalled() {
  const [wanted, present] = ['package-lock.json', 'node_modules/.package-lock.json'].map(
    (path) => JSON.parse(read(join(root, path)) ?? '{}').packages ?? {},
  );
  return Object.entries(wanted).every(
    ([path, entry]) => !path || entry.optional || entry.devOptional || present[path]?.version === entry.version,
  );
}

function fingerprint() {
  const files = SOURCES.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)),
  );
  const hash = createHash('sha1');
  for (const path of ['package.json', 'package-lock.json', ...files.sort()]) {
    if (statSync(join(root, path)).isFile()) hash.update(path).update(readFileSync(join(root, path)));
  }
  return hash.digest('hex');
}

/** Standard output belongs to the command that the user asked for, so the steps write to standard error. */
function step(command, args, shell = false) {
  const { status } = spawnSync(command, args, { cwd: root, shell, stdio: ['ignore', 2, 2] });
  if (status !== 0) throw new Error(`Setting up failed at: ${command} ${args.join(' ')}`);
}

function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error.code === 'EPERM';
  }
}

/** Several commands may start at once; one sets up while the others wait. */
async function alone(work) {
  const lock = join(root, 'dist', 'lock');
  mkdirSync(join(root, 'dist'), { recursive: true });
  for (;;) {
    try {
      writeFileSync(lock, `${process.pid}`, { flag: 'wx' });
      break;
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
      const holder = Number(read(lock));
      if (holder && !isAlive(holder)) rmSync(lock, { force: true });
      await setTimeout(200);
    }
  }
  try {
    work();
  } finally {
    rmSync(lock, { force: true });
  }
}

export function markBuilt() {
  writeFileSync(stamp, fingerprint());
}

export async function setUp() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19))
    throw new Error(`Townes needs Node 20.19 or later, and this is ${process.version}.`);
  const isBuilt = () => read(stamp) === fingerprint();
  if (isInstalled() && isBuilt()) return;
  await alone(() => {
    if (!isInstalled()) {
      console.error('Installing what Townes needs; this happens once.');
      step('npm', ['ci', '--include=dev', '--loglevel=error'], process.platform === 'win32');
    }
    if (!isBuilt()) step(process.execPath, ['harness/build.js']);
  });
}
