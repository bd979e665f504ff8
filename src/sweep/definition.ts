/** What a sweep is, and how its folder keeps that. docs/sweeps.md describes the files. */
import { createHash } from 'node:crypto';
import { readdir } from 'node:fs/promises';
import * as z from 'zod';
import { ALL_PLANS } from '../backend/backend';
import { InputError } from '../formula/errors';
import { DiskFolder, diskReader } from '../host/disk';
import type { Reader } from '../io/data';
import { decodeText } from '../io/text';
import { parseScenario } from '../problem/scenario';
import type { Scenario } from '../problem/schema';

export const SWEEP_FILES = {
  definition: 'sweep.json',
  inputs: 'sweep-inputs',
  members: 'members',
  results: 'results.csv',
  plot: 'results.png',
  thresholds: 'thresholds.csv',
  slurm: 'slurm',
};

const FORMAT = 1;

/** How the members run. All of it can change their results. */
export const runSettings = z.object({
  backend: z.enum(['auto', 'gpu', 'cpu']).default('auto'),
  precision: z.enum(['single', 'double']).optional(),
  plan: z.enum(ALL_PLANS).optional(),
  verify: z.boolean().default(false),
  browser: z.boolean().default(false),
});

const definitionSchema = z.object({
  scenario: z.record(z.string(), z.unknown()).transform((given) => parseScenario(given as Scenario)),
  vary: z.array(z.object({ key: z.string(), values: z.array(z.string()).min(1).readonly() })).min(1),
  settings: runSettings,
  /** The width at which bisection ends. */
  bisect: z.number().positive().optional(),
  /** The hash of each data file, by the path that the scenario gives. Its copy has that name. */
  files: z.record(z.string(), z.string().regex(/^[0-9a-f]{64}$/)),
});

export type Definition = z.infer<typeof definitionSchema>;

export const hashOf = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');

export function readDefinition(root: string): Definition {
  const bytes = diskReader(root)(SWEEP_FILES.definition);
  if (!bytes) throw new InputError(`${root}: there is no sweep here. Give the folder that "townes sweep" wrote.`);
  let format: unknown;
  try {
    const stored = JSON.parse(decodeText(bytes)) as { format?: unknown };
    format = stored.format;
    if (format === FORMAT) return definitionSchema.parse(stored);
  } catch {
    format = undefined;
  }
  if (Number(format) > FORMAT)
    throw new InputError(`${root}: it has format ${format}, from a later Townes. Update Townes.`);
  throw new InputError(
    `${root}: its ${SWEEP_FILES.definition} is damaged, or is not a sweep's. Move that file away, and start the sweep again with --force.`,
  );
}

/** Checks that a sweep may be written to `root`. It changes nothing. */
export async function claim(root: string, force: boolean): Promise<void> {
  await DiskFolder.claim(root, true);
  const present = await readdir(root).catch((): string[] => []);
  if (present.includes(SWEEP_FILES.definition)) return void readDefinition(root);
  // Another shard may have got as far as these.
  const isOurs = (name: string): boolean => name === SWEEP_FILES.inputs || /^sweep\.json\..*\.partial$/.test(name);
  if (!force && !present.every(isOurs))
    throw new InputError(`--out: ${root} holds other files, and no sweep. Choose another folder, or add --force.`);
}

/** `inputs` are the data files by their hashes. The tables of an earlier sweep go; its members stay. */
export async function writeDefinition(
  root: string,
  definition: Definition,
  inputs: ReadonlyMap<string, Uint8Array>,
): Promise<void> {
  const folder = DiskFolder.shared(root);
  for (const [hash, content] of inputs) await folder.put(`${SWEEP_FILES.inputs}/${hash}`, content, true);
  const text = `${JSON.stringify({ format: FORMAT, ...definition }, null, 2)}\n`;
  const earlier = diskReader(root)(SWEEP_FILES.definition);
  if (earlier && decodeText(earlier) === text) return;
  for (const name of [SWEEP_FILES.results, SWEEP_FILES.plot, SWEEP_FILES.thresholds]) await folder.remove(name);
  await folder.put(SWEEP_FILES.definition, text, true);
}

/** Reads the data as it was when the sweep was defined, whatever has become of the files since. */
export function frozenReader(root: string, { files }: Definition): Reader {
  return (path) => {
    if (!Object.hasOwn(files, path)) return undefined;
    const copy = diskReader(root)(`${SWEEP_FILES.inputs}/${files[path]}`);
    if (copy && hashOf(copy) === files[path]) return copy;
    throw new InputError(`its copy in ${SWEEP_FILES.inputs} is missing or damaged. Start the sweep again.`);
  };
}
