/** A sweep's table: a row for each member, from what its folder holds. */
import Papa from 'papaparse';
import type { Summary } from '../run/summary';
import type { Member } from './member';
import type { Variation } from './vary';

type Cell = number | string | boolean | null;

/** The columns of results.csv. `outcome` may also be `failed` or `missing`. */
export interface SweepRow {
  readonly [column: string]: Cell;
  readonly outcome: string;
  readonly folder: string;
  readonly message: string;
}

function flattened(value: unknown, name: string): [string, Cell][] {
  if (!(value instanceof Object)) return [[name, value as Cell]];
  return Object.entries(value).flatMap(([key, each]) => flattened(each, name === '' ? key : `${name}.${key}`));
}

function figuresOf(summary: Summary, member: Member): [string, Cell][] {
  const peakAt = Object.fromEntries((summary.peakAt ?? []).map((place, axis) => ['xy'[axis], place]));
  const last = { ...member.stored?.samples().at(-1), t: undefined, peak: undefined };
  const left = { warnings: undefined, notes: undefined, versions: undefined };
  const figures = { ...summary, ...left, peakAt, error: summary.error ?? {}, last };
  return flattened(figures, '').filter(([, cell]) => cell !== undefined);
}

export function rowOf(member: Member, vary: readonly Variation[]): SweepRow {
  const { summary, failure, folder, choice } = member;
  const varied = vary.map(({ key }, n) => [key, `${Number(choice[n])}` === choice[n] ? Number(choice[n]) : choice[n]]);
  const unfinished = failure !== undefined ? 'failed' : member.hasBegun ? 'interrupted' : 'missing';
  const figures = summary && failure === undefined ? figuresOf(summary, member) : [['outcome', unfinished] as const];
  const clashes = (column: string, cell: Cell): boolean =>
    varied.some(([key, value]) => key === column && value !== cell);
  return Object.fromEntries([
    ...varied,
    ...figures.map(([column, cell]) => [clashes(column, cell) ? `summary.${column}` : column, cell]),
    ['folder', folder],
    ['message', failure ?? summary?.warnings.join(' ') ?? ''],
  ]) as SweepRow;
}

/** With every column that any row has, each in its place among the others. */
export function csvOf(rows: readonly object[], leading: readonly string[]): string {
  const fields = [...leading];
  for (const columns of new Set(rows.map((row) => Object.keys(row).join('\0')))) {
    let place = 0;
    for (const column of columns.split('\0')) {
      if (!fields.includes(column)) fields.splice(place, 0, column);
      place = fields.indexOf(column) + 1;
    }
  }
  const cells = rows.map((row) => fields.map((field) => (row as Record<string, unknown>)[field]));
  return `${Papa.unparse([fields, ...cells], { newline: '\n' })}\n`;
}
