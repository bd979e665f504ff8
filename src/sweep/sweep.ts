/** Sweeps: starting one, going on with it, and collecting its results. */
import { existsSync } from 'node:fs';
import { cp, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../formula/errors';
import { MOST } from '../formula/limits';
import { nodePlatform } from '../host/dawn';
import { DiskFolder } from '../host/disk';
import { rasterise } from '../host/rasterise';
import type { Reader } from '../io/data';
import type { Scenario } from '../problem/schema';
import { chooseBackend } from '../run/platform';
import { bracketsOf, linesOf, middleOf, nextChoices } from './bisect';
import { define, type DefiningOptions } from './define';
import { claim, frozenReader, readDefinition, SWEEP_FILES, writeDefinition, type Definition } from './definition';
import { Member } from './member';
import { sweepPlot } from './plot';
import { csvOf, rowOf, type SweepRow } from './results';
import { Runner, type Watching } from './runner';
import { checkSlurm, MOST_TASKS, refuseIfQueued, submit, type SlurmOptions } from './slurm';
import { choicesOf, type Choice } from './vary';

export interface ResumeSweepOptions extends Watching {
  /** `i/n` runs members i, i + n, i + 2n and so on, and writes no table. */
  readonly shard?: string;
  /** Submit the sweep as a job array, and return at once. */
  readonly slurm?: SlurmOptions;
  /** As each member ends. `left` are known to be still to do. */
  onMember?(row: SweepRow, left: number): void;
}

export interface SweepOptions extends DefiningOptions, ResumeSweepOptions {
  readonly out: string;
  /** Run finished members again, and accept a folder that holds other files. */
  readonly force?: boolean;
}

/** The outcome is `below` at `low` and `above` at `high`. The other varied keys are here too. */
export interface Threshold {
  readonly [otherKey: string]: number | string;
  readonly key: string;
  readonly value: number;
  readonly low: number;
  readonly high: number;
  readonly below: string;
  readonly above: string;
}

export interface Sweep {
  /** The varied keys. */
  readonly keys: readonly string[];
  /** Of a shard, only its own. */
  readonly rows: readonly SweepRow[];
  /** If it bisects. */
  readonly thresholds?: readonly Threshold[];
  /** How many members were run this time, and how many of those each batch had. */
  readonly ran: number;
  readonly batches: readonly number[];
  /** Slurm's number for the job array, if one was submitted. */
  readonly job?: string;
}

function readShard(text: string): (index: number) => boolean {
  const [, own, count] = (/^(\d+)\/(\d+)$/.exec(text.trim()) ?? []).map(Number);
  if (own >= 1 && own <= count) return (index) => index % count === own - 1;
  throw new InputError(`--shard ${text}: write i/n with i from 1 to n, as in --shard 1/4.`);
}

async function check(root: string, { bisect, settings }: Definition, options: ResumeSweepOptions): Promise<void> {
  const { shard, slurm } = options;
  if (slurm && shard !== undefined) throw new InputError('--shard: --slurm makes its own shards. Use --tasks.');
  if (bisect && (slurm || shard !== undefined)) {
    throw new InputError(
      '--bisect: each run waits for the one before, so it cannot be spread. Run it as one job, without --slurm or --shard.',
    );
  }
  if (shard !== undefined) readShard(shard);
  else await refuseIfQueued(root);
  if (slurm) checkSlurm(slurm);
  else if (!settings.browser) await chooseBackend(settings, nodePlatform);
}

/** Does `work` on the members, and on those that bisection then asks for. Without a shard it writes the tables. */
async function survey(
  root: string,
  definition: Definition,
  shard: string | undefined,
  work: (members: readonly Member[]) => Promise<void>,
): Promise<Pick<Sweep, 'keys' | 'rows' | 'thresholds'>> {
  const { vary, bisect, scenario } = definition;
  const keys = vary.map(({ key }) => key);
  let trials: { choice: Choice; outcome: string; row: SweepRow }[] = [];
  const isOwn = shard === undefined ? undefined : readShard(shard);
  let choices = choicesOf(vary).filter((_, index) => isOwn?.(index) ?? true);
  while (choices.length > 0 && trials.length + choices.length <= MOST.sweepMembers) {
    const members = choices.map((choice) => new Member(root, definition, choice));
    await work(members);
    for (const member of members) {
      const row = rowOf(member, vary);
      trials.push({ choice: member.choice, outcome: row.outcome, row });
    }
    choices = bisect ? nextChoices(trials, bisect) : [];
  }
  if (bisect) trials = linesOf(trials).flat();
  const rows = trials.map(({ row }) => row);
  if (isOwn) return { keys, rows };

  const thresholds = (bisect ? bracketsOf(trials) : undefined)?.map((bracket): Threshold => {
    const { others, ...ends } = bracket;
    const where = Object.fromEntries(others.map((value, n) => [keys[n + 1], value]));
    return { ...where, key: keys[0], value: Number(middleOf(bracket)), ...ends };
  });
  const folder = DiskFolder.shared(root);
  await folder.put(SWEEP_FILES.results, csvOf(rows, [...keys, 'outcome', 'time', 'peak']));
  if (thresholds) {
    const columns = [...keys.slice(1), 'key', 'value', 'low', 'high', 'below', 'above'];
    await folder.put(SWEEP_FILES.thresholds, csvOf(thresholds, columns));
  }
  await folder.put(SWEEP_FILES.plot, await rasterise(sweepPlot(scenario.title, keys, rows, thresholds)));
  return { keys, rows, thresholds };
}

async function carryOut(
  root: string,
  definition: Definition,
  options: ResumeSweepOptions,
  force = false,
): Promise<Sweep> {
  const { signal, checkpointEvery, onProgress, onMember, shard, slurm } = options;
  let [ran, left] = [0, 0];
  let job: string | undefined;
  const watching = { signal, checkpointEvery, onProgress };
  const runner = new Runner(definition.settings, frozenReader(root, definition), watching, (member) => {
    [ran, left] = [ran + 1, left - 1];
    onMember?.(rowOf(member, definition.vary), left);
  });
  const surveyed = await survey(root, definition, shard, async (members) => {
    if (force && !signal?.aborted) for (const member of members) await member.forget();
    const missing = members.flatMap((member, index) => (member.isDone ? [] : [index]));
    left = missing.length;
    if (!slurm) return runner.run(missing.map((index) => members[index]));
    const tasks = Math.min(slurm.tasks ?? MOST_TASKS, members.length);
    const wanted = [...new Set(missing.map((index) => (index % tasks) + 1))].sort((a, b) => a - b);
    if (wanted.length > 0) job = await submit(root, wanted, tasks, { ...slurm, checkpointEvery });
  });
  return { ...surveyed, ran, batches: runner.batches, job };
}

export async function startSweep(scenario: Scenario, options: SweepOptions, read: Reader): Promise<Sweep> {
  const { out, force = false } = options;
  if (typeof out !== 'string') throw new InputError('out: a sweep needs a folder. Give one.');
  const { definition, inputs } = define(scenario, options, read);
  await claim(out, force);
  await check(out, definition, options);
  await writeDefinition(out, definition, inputs);
  return carryOut(out, definition, options, force);
}

/** Does what is missing of the sweep in a folder, with the scenario, data and settings that it was given. */
export async function resumeSweep(folder: string, options: ResumeSweepOptions = {}): Promise<Sweep> {
  const definition = readDefinition(folder);
  await check(folder, definition, options);
  return carryOut(folder, definition, options);
}

async function copy(from: Member, to: Member): Promise<void> {
  const partial = `${to.path}.partial`;
  await cp(from.path, partial, { recursive: true });
  await rm(to.path, { recursive: true, force: true });
  await rename(partial, to.path);
}

/** Writes the tables from the members as they stand. Those that only the folders `from` have finished are copied in. */
export async function collectSweep(folder: string, { from = [] }: { from?: readonly string[] } = {}): Promise<Sweep> {
  const isNew = from.length > 0 && !existsSync(join(folder, SWEEP_FILES.definition));
  const definition = readDefinition(isNew ? from[0] : folder);
  const other = from.find((root) => JSON.stringify(readDefinition(root)) !== JSON.stringify(definition));
  if (other !== undefined) {
    throw new InputError(
      `${other}: its scenario, data, --vary or settings are not those of ${isNew ? from[0] : folder}. Collect only the shards of one sweep.`,
    );
  }
  if (isNew) {
    await claim(folder, false);
    const read = frozenReader(from[0], definition);
    const inputs = Object.entries(definition.files).map(([path, hash]) => [hash, read(path)!] as const);
    await writeDefinition(folder, definition, new Map(inputs));
  }
  const surveyed = await survey(folder, definition, undefined, async (members) => {
    for (const member of from.length > 0 ? members.filter(({ isDone }) => !isDone) : []) {
      const twins = from.map((root) => member.in(root));
      const finished = twins.find(({ isDone }) => isDone);
      const failure = twins.find((twin) => twin.failure !== undefined)?.failure;
      if (finished) await copy(finished, member);
      else if (failure !== undefined) await member.setFailure(failure);
    }
  });
  return { ...surveyed, ran: 0, batches: [] };
}
