/** Hands a sweep to Slurm as a job array, whose task i runs shard i. */
import { execFile } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '../formula/errors';
import { DiskFolder, diskReader } from '../host/disk';
import { builtFolder } from '../host/server';
import { decodeText } from '../io/text';
import { SWEEP_FILES } from './definition';

/** `partition`, `gpus` and `time` go to sbatch as they are, and hold for each task. */
export interface SlurmOptions {
  readonly partition?: string;
  readonly gpus?: string;
  readonly time?: string;
  /** By default one for each member, and at most 1,000. */
  readonly tasks?: number;
  /** Further options for sbatch, such as `--account=optics`. */
  readonly sbatch?: readonly string[];
}

/** Slurm's own default refuses a larger array. */
export const MOST_TASKS = 1000;
/** How many seconds before the time limit Slurm is to warn. */
const WARNING = 60;

const SCRIPT = `${SWEEP_FILES.slurm}/task.sh`;
const JOB = `${SWEEP_FILES.slurm}/job`;

const execute = promisify(execFile);
const quoted = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

function isOnPath(name: string): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => {
    try {
      accessSync(join(folder, name), constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

export function checkSlurm({ tasks, sbatch = [] }: SlurmOptions): void {
  if (tasks !== undefined && !(Number.isInteger(tasks) && tasks >= 1))
    throw new InputError(`--tasks: should be a whole number of at least 1, not ${tasks}.`);
  const stray = sbatch.find((option) => !/^--[\w-]+(=|$)/.test(option));
  if (stray !== undefined)
    throw new InputError(`--sbatch ${stray}: give one long option of sbatch, as in --sbatch=--account=optics.`);
  if (!isOnPath('sbatch')) {
    throw new InputError(
      "--slurm: there is no sbatch on PATH. Run this on the cluster's login node, or use --shard i/n with another scheduler.",
    );
  }
}

/** Two sets of tasks must not write the same members. */
export async function refuseIfQueued(root: string): Promise<void> {
  const job = /^\d+/.exec(decodeText(diskReader(root)(JOB) ?? new Uint8Array()))?.[0];
  const listed = job && (await execute('squeue', ['--noheader', `--jobs=${job}`]).catch(() => undefined));
  if (listed && listed.stdout.trim() !== '')
    throw new InputError(
      `${root}: Slurm is still at this sweep, as job ${job}. Wait, or end it with "scancel ${job}".`,
    );
}

function scriptOf(root: string, tasks: number, checkpointEvery?: number): string {
  const command = [process.execPath, join(builtFolder('node'), 'cli.js'), 'sweep', 'resume', resolve(root)];
  if (checkpointEvery !== undefined) command.push(`--checkpoint-every=${checkpointEvery}`);
  return `#!/bin/bash
# Runs one shard of a sweep. When Slurm warns of the time limit, it checkpoints and goes back in the queue.
trap 'warned=1; kill -TERM "$child"' USR1
trap 'kill -TERM "$child"' TERM
${command.map(quoted).join(' ')} --shard "$SLURM_ARRAY_TASK_ID/${tasks}" &
child=$!
[ -z "$warned" ] || kill -TERM "$child"
# A signal ends a wait early.
while kill -0 "$child" 2>/dev/null; do wait "$child"; done
wait "$child"
status=$?
if [ -n "$warned" ] && [ "$status" -gt 128 ]; then
  scontrol requeue "\${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi
exit "$status"
`;
}

/** As in 1-3,7. */
function rangesOf(rising: readonly number[]): string {
  const starts = rising.filter((each, n) => rising[n - 1] !== each - 1);
  const ends = rising.filter((each, n) => rising[n + 1] !== each + 1);
  return starts.map((start, n) => (start === ends[n] ? start : `${start}-${ends[n]}`)).join();
}

/** Submits the `wanted` of `tasks` shards, and returns the job's number. */
export async function submit(
  root: string,
  wanted: readonly number[],
  tasks: number,
  options: SlurmOptions & { readonly checkpointEvery?: number },
): Promise<string> {
  const folder = DiskFolder.open(root);
  await folder.put(SCRIPT, scriptOf(root, tasks, options.checkpointEvery));
  const logs = resolve(root, SWEEP_FILES.slurm);
  const passed = (['partition', 'gpus', 'time'] as const).filter((name) => options[name] !== undefined);
  const { stdout } = await execute('sbatch', [
    '--parsable',
    '--job-name=townes-sweep',
    `--array=${rangesOf(wanted)}`,
    '--requeue',
    `--signal=B:USR1@${WARNING}`,
    `--chdir=${logs}`,
    `--output=${logs.replaceAll('%', '%%')}/%A_%a.log`,
    '--open-mode=append',
    ...passed.map((name) => `--${name}=${options[name]}`),
    ...(options.sbatch ?? []),
    resolve(root, SCRIPT),
  ]).catch((error: Error & { stderr?: string }) => {
    throw new InputError(
      `--slurm: sbatch refused the job, so nothing runs. Check --partition, --gpus, --time and --tasks.\n${(error.stderr || error.message).trim()}`,
    );
  });
  const job = /\d+/.exec(stdout)?.[0] ?? stdout.trim();
  await folder.put(JOB, `${job}\n`);
  return job;
}
