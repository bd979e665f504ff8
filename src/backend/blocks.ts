/**
 * Block-tridiagonal systems along x, by cyclic reduction in its parallel form: each level takes every row's two
 * neighbours out of it, and so doubles the distance to the next. The levels are maps, so both backends compile them.
 * No rows are exchanged, within a block or between blocks.
 */
import { add, div, mul, neg, sub, toExpr, type Expr, type Operand } from '../formula/tree';
import { array, type DeviceArray, type Shape } from './arrays';
import { map, type Operation, type Rows } from './operations';
import { shifted } from './views';

export type Matrix = readonly (readonly Expr[])[];

export type BlockRows = Record<keyof Rows, Matrix>;

/** A periodic system is reduced until its couplings have gone round it 2^this times, and have died away. */
const FURTHER_LEVELS = 5;

const product = (a: Matrix, b: Matrix): Matrix =>
  a.map((row) => b[0].map((_, column) => add(...row.map((entry, n) => mul(entry, b[n][column])))));

const combined = (a: Matrix, b: Matrix, entry: (a: Expr, b: Expr) => Expr): Matrix =>
  a.map((row, j) => row.map((each, k) => entry(each, b[j][k])));

export const matrixOf = (size: number, entry: (row: number, column: number) => Operand): Matrix =>
  Array.from({ length: size }, (_, row) => Array.from({ length: size }, (_, column) => toExpr(entry(row, column))));

/** By Gauss and Jordan. */
function inverse(matrix: Matrix): Matrix {
  const { length } = matrix;
  let rows = matrix.map((row, j) => [...row, ...row.map((_, k) => toExpr(Number(j === k)))]);
  for (let pivot = 0; pivot < length; pivot++) {
    const scale = div(1, rows[pivot][pivot]);
    const unit = rows[pivot].map((entry) => mul(entry, scale));
    rows = rows.map((row, j) => (j === pivot ? unit : row.map((entry, k) => sub(entry, mul(row[pivot], unit[k])))));
  }
  return rows.map((row) => row.slice(length));
}

/** Gives the unknowns as arrays of `shape`. `reach` is the length of the longest run of coupled rows; Infinity if they are periodic. */
export function solveBlocks(
  shape: Shape,
  { lower, diagonal, upper }: BlockRows,
  right: readonly Expr[],
  reach: number,
): { operations: Operation[]; unknowns: DeviceArray[] } {
  const size = right.length;
  const levels = Number.isFinite(reach) ? Math.ceil(Math.log2(reach)) : Math.ceil(Math.log2(shape[0])) + FURTHER_LEVELS;
  // Rows are kept with the identity on their diagonal, as (lower, upper, right).
  const stores = [0, 1].map(() =>
    [size, size, 1].map((width) =>
      right.map(() => Array.from({ length: width }, () => array('block', shape, 'complex'))),
    ),
  );
  const keep = (level: number, pivot: Matrix, parts: readonly Matrix[]): Operation => {
    const scale = inverse(pivot);
    const [targets, values] = [stores[level % 2], parts.map((part) => product(scale, part))].map((all) =>
      all.slice(level === levels ? 2 : 0).flat(2),
    );
    return map(...targets.map((target, n) => [target as DeviceArray, values[n]] as const));
  };
  const operations = [keep(0, diagonal, [lower, upper, right.map((entry) => [entry])])];
  for (let level = 1; level <= levels; level++) {
    const [l, u, r] = stores[(level - 1) % 2];
    const away = (of: Matrix, sign: number): Matrix =>
      of.map((row) => row.map((entry) => shifted(entry, 0, sign * 2 ** (level - 1))));
    const less = (start: Matrix, back: Matrix, ahead: Matrix): Matrix =>
      combined(start, combined(product(l, away(back, -1)), product(u, away(ahead, 1)), add), sub);
    const onwards = (of: Matrix, sign: number): Matrix => product(of, away(of, sign)).map((row) => row.map(neg));
    operations.push(
      keep(
        level,
        less(
          matrixOf(size, (j, k) => Number(j === k)),
          u,
          l,
        ),
        [onwards(l, -1), onwards(u, 1), less(r, r, r)],
      ),
    );
  }
  return { operations, unknowns: stores[levels % 2][2].flat() };
}
