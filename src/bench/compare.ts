/** Several benchmark results side by side. */
import { extent } from 'd3-array';
import { CURVE_COLOURS, drawing, text } from '../io/charts';
import { readBenchmark, type Benchmark } from './result';
import { figure } from './suite';

export interface Comparison {
  /** What each column is. */
  readonly legend: readonly string[];
  /** A table, headings first. */
  readonly rows: readonly (readonly string[])[];
  readonly svg: string;
}

/** A time that counts, or null for a wrong answer. */
type Times = Map<string, number | null>;

const timesOf = ({ cases }: Benchmark): Times =>
  new Map(cases.map(({ name, pass, nanoseconds }) => [name, pass ? nanoseconds.median : null]));
const accuracyOf = ({ accuracy }: Benchmark): Times =>
  new Map(
    accuracy.map(({ method, target, pass, seconds }) => [`${method} to ${target}, seconds`, pass ? seconds : null]),
  );
const namesOf = (columns: readonly Times[]): string[] => [...new Set(columns.flatMap((column) => [...column.keys()]))];

function rowsOf(columns: readonly Times[]): string[][] {
  return namesOf(columns).map((name) => {
    const [first] = columns.map((column) => column.get(name));
    const cell = (time: number | null | undefined, n: number): string =>
      time === undefined
        ? '-'
        : time === null
          ? 'wrong'
          : `${figure(time)}${n > 0 && first ? ` (${figure(first / time)}× as fast)` : ''}`;
    return [name, ...columns.map((column, n) => cell(column.get(name), n))];
  });
}

/** A row a case and a dot a result, on a logarithmic axis. */
function dotPlot(columns: readonly Times[], legend: readonly string[]): string {
  const names = namesOf(columns);
  const [least = 1, most = 10] = extent(
    columns.flatMap((column) => [...column.values()].flatMap((time) => (time ? [time] : []))),
  );
  const [low, high] = [Math.floor(Math.log10(least) - 0.01), Math.ceil(Math.log10(most) + 0.01)];
  const [left, width, top] = [270, 600, 36 + 18 * legend.length];
  const bottom = top + 24 * names.length;
  const across = (time: number): number => left + (width * (Math.log10(time) - low)) / (high - low);
  const colour = (n: number): string => CURVE_COLOURS[n % CURVE_COLOURS.length];
  const grid = Array.from({ length: high - low + 1 }, (_, n) => 10 ** (low + n)).map(
    (time) =>
      `<path d="M${across(time)} ${top}V${bottom}" stroke="#ccd"/>${text(across(time), bottom + 16, figure(time), 'text-anchor="middle"')}`,
  );
  const dots = names.map((name, row) => {
    const y = top + 24 * row + 12;
    const marks = columns.map((column, n) =>
      column.get(name)
        ? `<circle cx="${across(column.get(name)!)}" cy="${y}" r="5" fill="${colour(n)}" opacity="0.85"/>`
        : '',
    );
    return `<path d="M${left} ${y}h${width}" stroke="#eef"/>${text(left - 10, y + 4, name, 'text-anchor="end"')}${marks.join('')}`;
  });
  return drawing(left + width + 30, bottom + 48, [
    ...legend.map((label, n) => text(16, 24 + 18 * n, `● ${label}`, `fill="${colour(n)}"`)),
    ...grid,
    ...dots,
    text(left + width / 2, bottom + 36, 'nanoseconds a point and step; further left is faster', 'text-anchor="middle"'),
  ]);
}

/** `text` is the content of a result file. */
export function compareBenchmarks(files: readonly { readonly name: string; readonly text: string }[]): Comparison {
  const results = files.map(({ name, text }) => readBenchmark(name, text));
  const legend = results.map(
    ({ adapter, precision, version }, n) =>
      `${n + 1}: ${adapter}, ${precision} precision, Townes ${version} (${files[n].name})`,
  );
  const [times, accuracy] = [results.map(timesOf), results.map(accuracyOf)];
  const rows = [['ns a point and step', ...results.map((_, n) => `${n + 1}`)], ...rowsOf(times), ...rowsOf(accuracy)];
  return { legend, rows, svg: dotPlot(times, legend) };
}
