/** What the columns of a table mean. */
import { InputError } from '../formula/errors';
import type { DataSet, Reference } from '../problem/data';
import { bareName, roleOf, type Role, type Table } from './table';

const isMonotonic = (values: Float64Array): boolean =>
  values.every((value, n) => n === 0 || (value - values[n - 1]) * (values[1] - values[0]) > 0);

function isEvenlySpaced(values: Float64Array): boolean {
  const spacing = (values.at(-1)! - values[0]) / (values.length - 1);
  return values.every((value, n) => Math.abs(value - values[0] - n * spacing) < 0.05 * Math.abs(spacing));
}

function columnOf({ shape: [rows, width], values }: Table, column: number, part = 0): Float64Array {
  return Float64Array.from({ length: rows }, (_, row) => values[2 * (row * width + column) + part]);
}

/** The names of columns that have none, where only one reading is reasonable. */
function impliedNames(table: Table): readonly string[] {
  const [, width] = table.shape;
  const x = columnOf(table, 0);
  const isComplex = width > 1 && columnOf(table, 1, 1).some(Boolean);
  if (width === 2 && (isEvenlySpaced(x) || (isComplex && isMonotonic(x)))) return ['x', 'value'];
  if (width === 3 && isMonotonic(x) && !isComplex) return ['x', 're', 'im'];
  const choices = width === 2 ? '[x, value] or columns: [re, im]' : '[x, re, im], with "skip" for any other';
  throw new InputError(
    `it has ${table.shape[0]} rows and ${width} columns with no names. Add a header, or say what they are with columns: ${choices}.`,
  );
}

/** Rows of (x, y, value), in any order, as a grid. */
function onGrid(xs: Float64Array, ys: Float64Array, given: Float64Array): DataSet {
  const [x, y] = [xs, ys].map((all) => Float64Array.from(new Set(all)).sort());
  const [columns, rows] = [x, y].map((all) => new Map(Array.from(all, (value, n) => [value, n])));
  const points = Array.from(xs, (each, n) => rows.get(ys[n])! * x.length + columns.get(each)!);
  if (x.length * y.length !== xs.length || new Set(points).size !== xs.length) {
    throw new InputError(
      `its ${xs.length} rows do not fill a grid of its ${x.length} x and ${y.length} y. Give each pair once.`,
    );
  }
  const values = new Float64Array(given.length);
  points.forEach((point, n) => values.set(given.subarray(2 * n, 2 * n + 2), 2 * point));
  return { counts: [x.length, y.length], values, x, y };
}

export function fromColumns(table: Table, { name, key, columns }: Reference, dimensions: number): DataSet {
  const [rows, width] = table.shape;
  const names = columns ?? table.header ?? impliedNames(table);
  if (names.length !== width)
    throw new InputError(
      `it has ${width} columns, and "columns" names ${names.length}. Name each, with "skip" for any that is not wanted.`,
    );
  if (!columns && names.some((each) => roleOf(each) === 'phase' && /deg|°/i.test(each)))
    throw new InputError('its phase is in degrees. Save it in radians.');
  const roles = names.map(roleOf);
  const only = (role: Role): number => {
    if (roles.indexOf(role) !== roles.lastIndexOf(role))
      throw new InputError(
        `two of its columns (${names.join(', ')}) are "${role}". Name them with "columns", and one of the two "skip".`,
      );
    return roles.indexOf(role);
  };
  const along = only('x') >= 0 ? only('x') : only('t');
  const named = names.findIndex((each) => bareName(each) === (key ?? name).toLowerCase());
  const others = roles.flatMap((role, n) => (role === undefined || (dimensions === 1 && role === 'y') ? [n] : []));
  const isPaired = only('re') >= 0 || only('abs') >= 0;
  const whole =
    named >= 0 && named !== along ? named : !isPaired && key === undefined && others.length === 1 ? others[0] : -1;
  if (
    (whole < 0 && (!isPaired || key !== undefined)) ||
    (along < 0 && others.some((n) => n !== whole) && named < 0) ||
    (whole >= 0 && named < 0 && only('im') >= 0)
  ) {
    throw new InputError(
      `it is not clear what its columns (${names.join(', ')}) are. Choose one with "key", or name them with columns: [x, re, im].`,
    );
  }
  if (dimensions === 1 && only('y') >= 0 && whole !== only('y'))
    throw new InputError('it has a column y, but the domain has no y. Add "domain.y", or save one row.');
  const part = (role: Role): Float64Array => (only(role) < 0 ? new Float64Array(rows) : columnOf(table, only(role)));
  const isPolar = whole < 0 && only('re') < 0;
  const [a, b] =
    whole >= 0
      ? [0, 1].map((n) => columnOf(table, whole, n))
      : isPolar
        ? [part('abs'), part('phase')]
        : [part('re'), part('im')];
  const values = new Float64Array(2 * rows);
  a.forEach((value, n) =>
    values.set(isPolar ? [value * Math.cos(b[n]), value * Math.sin(b[n])] : [value, b[n]], 2 * n),
  );
  if (dimensions === 1) return { counts: [rows, 1], values, x: along < 0 ? undefined : columnOf(table, along) };
  if (along < 0 || only('y') < 0)
    throw new InputError('in 2D a table needs the columns x and y, or else no header and a row for each y.');
  return onGrid(columnOf(table, along), part('y'), values);
}
