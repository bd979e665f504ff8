import { join, parse } from 'node:path';
import { rollups } from 'd3-array';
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
import { table } from './lists';
import { Progress } from './progress';
import { brief } from './report';
import { loadScenario } from './source';

type Row = Sweep['rows'][number];

interface Flags extends Omit<SweepOptions, 'slurm' | 'out'>, NonNullable<SweepOptions['slurm']> {
  readonly slurm?: boolean;
  readonly out?: string;
  readonly set?: string[];
  readonly json?: boolean;
}

const SLURM_FLAGS = ['partition', 'gpus', 'time', 'tasks', 'sbatch'] as const;
/** A larger sweep is left to results.csv. */
const MOST_ROWS = 60;

const isGood = ({ outcome }: Row): boolean => ['completed', 'collapsed'].includes(outcome);
const isUnfinished = ({ outcome }: Row): boolean => ['missing', 'interrupted', 'device-lost'].includes(outcome);
const figure = (cell: unknown): string => (typeof cell === 'number' ? brief(cell) : '');
const word = (path: string): string => (/^[\w./\\:=+-]+$/.test(path) ? path : `'${path.replaceAll("'", `'\\''`)}'`);

function findings({ keys, rows, thresholds }: Sweep): string[][] {
  if (thresholds?.length === 0 && !rows.some(isUnfinished))
    return [
      ['threshold', 'none, as the outcome does not change. Widen the range, or set stop.growth and a later time.end.'],
    ];
  return (thresholds ?? []).map((threshold) => {
    const { key, value, low, high, below, above } = threshold;
    const margin = (high - low) / 2;
    const digits = Math.max(3, 2 + Math.ceil(Math.log10(Math.abs(value) / margin)));
    const where = keys.slice(1).map((other) => `, with ${other} = ${threshold[other]}`);
    return [
      'threshold',
      `${key} = ${brief(value, digits)} ± ${brief(margin, 2)}: ${below} below, ${above} above${where.join('')}`,
    ];
  });
}

function report(result: Sweep, folder: string, { shard }: Flags): string {
  const { keys, rows, ran, batches, job } = result;
  const collect = `townes sweep collect ${word(folder)}`;
  if (job !== undefined) {
    return table([
      [
        'submitted',
        `job ${job}, for ${rows.filter((row) => isUnfinished(row) || row.outcome === 'failed').length} members`,
      ],
      ['logs', join(folder, 'slurm')],
      ['next', `watch it with "squeue --jobs ${job}", and then: ${collect}`],
    ]);
  }
  const cells = rows.map((row) => [
    ...keys.map((key) => `${row[key]}`),
    row.outcome,
    ...[row.time, row.peak, row.trustedUntil].map(figure),
  ]);
  const counts = rollups(
    rows,
    ({ length }) => length,
    ({ outcome }) => outcome,
  );
  const together = batches.reduce((a, b) => a + b, 0);
  const warned = rows.filter(({ outcome, message }) => message !== '' && outcome !== 'failed').length;
  const next = rows.some(isUnfinished)
    ? `townes sweep resume ${word(folder)}${shard ? ` --shard ${shard}` : ''}`
    : shard
      ? collect
      : '';
  const facts = [
    ['members', counts.map(([outcome, count]) => `${count} ${outcome}`).join(', ') || 'none in this shard'],
    [
      'run now',
      ran === 0
        ? ''
        : `${ran}${together > 0 ? `, ${together} of them in ${batches.length === 1 ? 'one batch' : `${batches.length} batches`}` : ''}`,
    ],
    ['warnings', warned > 0 ? `for ${warned} of them, in the column "message"` : ''],
    ...findings(result),
    ['next', next],
    ['output', shard ? folder : join(folder, 'results.csv')],
  ];
  const listing =
    rows.length > 0 && rows.length <= MOST_ROWS
      ? `${table([[...keys, 'outcome', 'time', 'peak', 'trusted until'], ...cells])}\n\n`
      : '';
  return listing + table(facts.filter(([, text]) => text !== ''));
}

/** A search is meant to meet both outcomes, whichever they are. */
function statusOf({ rows, thresholds, job }: Sweep): number {
  if (job !== undefined) return 0;
  if (!thresholds) return rows.every(isGood) ? 0 : 1;
  return thresholds.length > 0 && !rows.some((row) => isUnfinished(row) || row.outcome === 'failed') ? 0 : 1;
}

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
      const varied = Object.keys(row).slice(0, Object.keys(row).indexOf('outcome'));
      const ending =
        row.outcome === 'failed' ? `. ${row.message}` : row.time === undefined ? '' : ` at t = ${figure(row.time)}`;
      console.error(`${varied.map((key) => `${key}=${row[key]}`).join(' ')} (${left} left): ${row.outcome}${ending}`);
    },
  }).finally(() => progress?.clear());
  console.log(flags.json ? JSON.stringify(result, null, 2) : report(result, folder, flags));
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
