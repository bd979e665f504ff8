/** Tables of numbers in text, as NumPy, MATLAB, spreadsheets and instruments write them. */
import { InputError } from '../formula/errors';
import type { DataFile } from '../problem/schema';
import type { NumberArray } from './numbers';
import Papa from 'papaparse';

export interface Table extends NumberArray {
  /** The columns' names, if a line above the numbers gives one for each. */
  readonly header?: readonly string[];
}

const REAL = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?`;
const COMPLEX = new RegExp(String.raw`^(?:([-+]?${REAL})(?=[-+]|$))?(?:([-+]?(?:${REAL})?)\*?(?:i|j|im))?$`);
const COMMENT = /^\s*"?(#|%|!|\/\/)+/;

function numberIn(cell: string, hasCommas: boolean): [re: number, im: number] | undefined {
  const plain = (hasCommas ? cell.replaceAll(',', '.') : cell)
    .toLowerCase()
    .replace(/^\((.*[ij])\)$/, '$1')
    .replace(/(?<=[\d.])d/g, 'e')
    .replace('+-', '-');
  if (/^[-+]?(nan|inf|infinity)$/.test(plain)) return [NaN, 0];
  const [, re, im] = (plain.length < 200 && COMPLEX.exec(plain)) || [];
  if (re === undefined && (im === undefined || !/[\d+-]/.test(plain))) return undefined;
  return [Number(re ?? 0), im === undefined ? 0 : Number(/\d/.test(im) ? im : `${im}1`)];
}

/** MATLAB and Julia put spaces inside a complex number. */
const closed = (line: string): string =>
  line.replaceAll('−', '-').replace(/(?<=[\d.]) ([-+]) {1,8}(?=[\d.,]+(?:e[-+]?\d+)?(?:i|j|im)\b)/gi, '$1');

function cellsOf(line: string, delimiter: string): string[] {
  const text = closed(line);
  if (delimiter === ' ')
    return text
      .trim()
      .replace(/\s+(?=[([][^\d\s+-])/g, '')
      .split(/\s+/)
      .map((cell) => cell.replace(/^"(.*)"$/, '$1'));
  const cells = (text.includes('"') ? Papa.parse<string[]>(text, { delimiter }).data[0] : text.split(delimiter)).map(
    (cell) => cell.trim(),
  );
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

/** `rows` are the last lines, which hold numbers. */
function delimiterOf(rows: readonly string[], decimal: DataFile['decimal']): string {
  const bare = rows.map((row) =>
    closed(row)
      .replace(/"[^"]*"/g, '0')
      .trim(),
  );
  const marked = [';', '\t', '|'].find((mark) => bare.some((row) => row.includes(mark)));
  if (marked) return marked;
  if (decimal === 'comma' || !bare.some((row) => row.includes(','))) return ' ';
  return decimal === undefined && bare.some((row) => /[^,\s]\s+[^,\s]/.test(row)) ? ' ' : ',';
}

export function readTable(text: string, decimal: DataFile['decimal']): Table {
  if (text.slice(0, 2000).includes('\0'))
    throw new InputError('it is neither a table of text, nor .npy, .npz or .mat. Save it as one of these.');
  const lines = text
    .split(/\r\n|\r|\n/)
    .map((line, n) => ({ line, number: n + 1 }))
    .filter(({ line }) => /[^\s,;|"\p{Cc}]/u.test(line));
  const content = lines.filter(({ line }) => !COMMENT.test(line));
  const last = content
    .map(({ line }) => line)
    .filter((line) => /^[\s"(,;]*[-+−]?[\d.]/.test(line))
    .slice(-20);
  const delimiter = delimiterOf(last, decimal);
  const cells = content.map(({ line }) => cellsOf(line.replace(/\s#.*/, ''), delimiter));
  // A column of labels has no number in any of the last rows.
  const ends = last.map((line) => cellsOf(line, delimiter));
  const labels = (ends.at(-1) ?? []).flatMap((_, n) =>
    n > 0 && ends.length > 1 && ends.every((row) => !numberIn(row[n] ?? '', true)) ? [n] : [],
  );
  const isNumeric = (row: readonly string[]): boolean =>
    row.length > 0 && row.every((cell, n) => labels.includes(n) || numberIn(cell, true));
  const first = cells.findIndex(isNumeric);
  if (first < 0)
    throw new InputError('it holds no row of numbers. Save it as a table of numbers, with or without a header.');

  const rows = cells
    .slice(first)
    .map((row) =>
      labels.length > 0
        ? Array.from({ ...row, length: Math.max(row.length, labels.at(-1)! + 1) }, (cell, n) =>
            labels.includes(n) ? '0' : (cell ?? ''),
          )
        : row,
    );
  const { length: width } = rows[0];
  const above = lines
    .filter(({ number }) => number < content[first].number)
    .map(({ line }) => line.replace(COMMENT, ''))
    .reverse();
  const headers = above
    .flatMap((line) => [delimiter, ',', ' '].map((mark) => cellsOf(line, mark)))
    .filter((row) => row.length === width && !isNumeric(row));
  const header =
    headers.find((row) => row.some((name) => roleOf(name))) ??
    headers.find((row) => row.join() === cells[first - 1]?.join());
  const wordy = labels.find((n) => !header || roleOf(header[n]));
  if (wordy !== undefined)
    throw new InputError(
      `its column ${wordy + 1} holds text, such as "${ends.at(-1)![wordy].slice(0, 40)}". Remove it, or give it a name of its own in a header.`,
    );
  // A row of data with a fault in it must not pass for a title.
  const before = cells[first - 1] ?? [];
  if (
    before.length === width &&
    before.filter((cell) => numberIn(cell, true)).length >
      (width === 2 ? Number(!numberIn(before[0], true)) : width / 2)
  ) {
    throw new InputError(
      `line ${content[first - 1].number} is neither a header nor a row of numbers. Correct it, or start it with #.`,
    );
  }
  if (
    delimiter === ',' &&
    decimal === undefined &&
    !header &&
    rows.every((row) => /^-?\d+(,\d+(e[-+]?\d+)?)?$/i.test(row.join()))
  ) {
    throw new InputError(`"${last[0].trim()}" may be one number or two. Add "decimal: comma" or "decimal: point".`);
  }
  const hasCommas = rows.some((row) => row.some((cell) => cell.includes(',')));
  if (hasCommas && (decimal === 'point' || rows.some((row) => row.some((cell) => cell.includes('.'))))) {
    throw new InputError('its numbers hold both points and commas. Save it with no separator of thousands.');
  }

  const uneven = rows.findIndex(({ length }) => length !== width);
  if (uneven >= 0) {
    throw new InputError(
      `line ${content[first + uneven].number} has ${rows[uneven].length} values, and line ${content[first].number} has ${width}. Correct one, or start it with # if it is a remark.`,
    );
  }
  const values = new Float64Array(2 * rows.length * width);
  rows.forEach((row, n) =>
    row.forEach((cell, column) => {
      const value = numberIn(cell, hasCommas);
      if (!value?.every(Number.isFinite))
        throw new InputError(
          `line ${content[first + n].number}: "${cell.slice(0, 40)}" is not a finite number. Correct it, or start the line with #.`,
        );
      values.set(value, 2 * (n * width + column));
    }),
  );
  return {
    shape: [rows.length, width],
    values,
    header: header?.map((name, n) => (labels.includes(n) ? 'skip' : name)),
  };
}

const ROLES = {
  x: /^(x|pos|position)$/,
  y: /^y$/,
  t: /^(t|time|tau)$/,
  re: /^(re|real)([ _.].*)?$|[ _.](re|real)$/,
  im: /^(im|imag|imaginary)([ _.].*)?$|[ _.](im|imag)$/,
  abs: /^(abs|amplitude|modulus|magnitude)$/,
  phase: /^(phase|arg|angle)$/,
  skip: /^(|index|skip|_)$/,
};

export type Role = keyof typeof ROLES;

/** A column's name without its unit or argument, as in `x (mm)` or `Re(u)`. */
export const bareName = (name: string): string =>
  name
    .slice(0, 100)
    .replace(/\s*[([/].*/, '')
    .trim()
    .toLowerCase();

export const roleOf = (name: string): Role | undefined =>
  (Object.keys(ROLES) as Role[]).find((role) => ROLES[role].test(bareName(name)));
