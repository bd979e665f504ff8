import { join } from 'node:path';
import { rollups } from 'd3-array';
import type { Sweep } from '../node';
import { table } from './lists';
import { brief } from './report';

type Row = Sweep['rows'][number];

/** A larger sweep is left to results.csv. */
const MOST_ROWS = 60;

const isGood = ({ outcome }: Row): boolean => ['completed', 'collapsed'].includes(outcome);
export const isUnfinished = ({ outcome }: Row): boolean => ['missing', 'interrupted', 'device-lost'].includes(outcome);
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

export function report(result: Sweep, folder: string, shard?: string): string {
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
export function statusOf({ rows, thresholds, job }: Sweep): number {
  if (job !== undefined) return 0;
  if (!thresholds) return rows.every(isGood) ? 0 : 1;
  return thresholds.length > 0 && !rows.some((row) => isUnfinished(row) || row.outcome === 'failed') ? 0 : 1;
}

/** The line for a member that has ended. */
export function endingOf(row: Row, left: number): string {
  const varied = Object.keys(row).slice(0, Object.keys(row).indexOf('outcome'));
  const how =
    row.outcome === 'failed' ? `. ${row.message}` : row.time === undefined ? '' : ` at t = ${figure(row.time)}`;
  return `${varied.map((key) => `${key}=${row[key]}`).join(' ')} (${left} left): ${row.outcome}${how}`;
}
