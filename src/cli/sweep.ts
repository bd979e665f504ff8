import { join, parse } from 'node:path';
import {
  collectSweep,
  InputError,
  resumeSweep,
  sweep,
  type ResumeSweepOptions,
  type Sweep,
  type SweepOptions,
} from '../node';
import { INTERRUPTED, interruption } from './interruption';
import { Progress } from './progress';
import { loadScenario } from './source';
import { endingOf, isUnfinished, report, statusOf } from './sweep-report';

interface Flags extends Omit<SweepOptions, 'slurm' | 'out'>, NonNullable<SweepOptions['slurm']> {
  readonly slurm?: boolean;
  readonly out?: string;
  readonly set?: string[];
  readonly json?: boolean;
}

const SLURM_FLAGS = ['partition', 'gpus', 'time', 'tasks', 'sbatch'] as const;

async function follow(
  folder: string,
  flags: Flags,
  work: (options: ResumeSweepOptions) => Promise<Sweep>,
): Promise<void> {
  const stray = SLURM_FLAGS.find((name) => flags[name] !== undefined);
  if (stray && !flags.slurm) throw new InputError(`--${stray}: it is for Slurm. Add --slurm, or remove it.`);
  const signal = interruption();
  let progress: Progress | undefined;
  const result = await work({
    signal,
    shard: flags.shard,
    checkpointEvery: flags.checkpointEvery,
    slurm: flags.slurm ? flags : undefined,
    onProgress: (status) => (progress ??= new Progress(status.time)).show(status),
    onMember(row, left) {
      progress?.clear();
      progress = undefined;
      console.error(endingOf(row, left));
    },
  }).finally(() => progress?.clear());
  console.log(flags.json ? JSON.stringify(result, null, 2) : report(result, folder, flags.shard));
  process.exitCode = signal.aborted && result.rows.some(isUnfinished) ? INTERRUPTED : statusOf(result);
}

export function sweepCommand(name: string, flags: Flags): Promise<void> {
  const { scenario, directory } = loadScenario(name, flags.set);
  const { out = join('runs', `${parse(name).name}-sweep`) } = flags;
  return follow(out, flags, (options) =>
    sweep(scenario, { ...flags, ...options, slurm: options.slurm, out, directory }),
  );
}

/** The folder holds these, so a flag that is given anew would be ignored. */
function refuseRedefining(flags: Flags, command: string): void {
  const names = ['vary', 'set', 'bisect', 'within', 'precision', 'plan', 'verify', 'browser', 'force'] as const;
  const given = flags.backend === 'auto' ? names.find((name) => flags[name] !== undefined) : 'backend';
  if (given)
    throw new InputError(
      `--${given}: "sweep ${command}" keeps the sweep as it is. To change it, give "townes sweep" its scenario again.`,
    );
}

function folderOf(given: string | undefined, { out }: Flags): string {
  if (given === undefined && out === undefined) throw new InputError('No sweep is named. Give its folder.');
  return out ?? given!;
}

export function resumeSweepCommand(given: string | undefined, flags: Flags): Promise<void> {
  refuseRedefining(flags, 'resume');
  const folder = given ?? folderOf(given, flags);
  return follow(folder, flags, (options) => resumeSweep(folder, options));
}

export function collectCommand(given: string[], flags: Flags): Promise<void> {
  refuseRedefining(flags, 'collect');
  const folder = folderOf(given[0], flags);
  return follow(folder, { ...flags, shard: undefined }, () =>
    collectSweep(folder, { from: given.filter((each) => each !== folder) }),
  );
}
