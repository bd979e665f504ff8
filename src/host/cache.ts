/** What Townes keeps between runs, and can always make again. */
import { createHash } from 'node:crypto';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Wisdom } from '../backend/gpu/tuner';

export const cachePath = (...names: string[]): string =>
  join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'townes', ...names);

const planPath = (key: string): string => cachePath('plans', createHash('sha1').update(key).digest('hex'));

/** A file a key, so that runs that start together lose nothing. */
export const diskWisdom: Wisdom = {
  get: (key) => readFile(planPath(key), 'utf8'),
  async set(key, plan) {
    await mkdir(cachePath('plans'), { recursive: true });
    await writeFile(planPath(key), plan);
  },
};
