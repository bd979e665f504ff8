/** Dense complex matrices, as (re, im) pairs by rows. */
import { maxIndex } from 'd3-array';

export function timesVector(matrix: Float64Array, vector: Float64Array): Float64Array {
  const result = new Float64Array((2 * matrix.length) / vector.length);
  for (let row = 0, at = 0; row < result.length; row += 2) {
    for (let n = 0; n < vector.length; n += 2, at += 2) {
      result[row] += matrix[at] * vector[n] - matrix[at + 1] * vector[n + 1];
      result[row + 1] += matrix[at] * vector[n + 1] + matrix[at + 1] * vector[n];
    }
  }
  return result;
}

/** row −= factor·other, from the entry `from` on. */
function subtract(row: Float64Array, re: number, im: number, other: Float64Array, from: number): void {
  for (let at = 2 * from; at < row.length; at += 2) {
    row[at] -= re * other[at] - im * other[at + 1];
    row[at + 1] -= re * other[at + 1] + im * other[at];
  }
}

function divide(values: Float64Array, n: number, by: Float64Array, m: number): void {
  const [a, b, c, d] = [values[2 * n], values[2 * n + 1], by[2 * m], by[2 * m + 1]];
  values.set([(a * c + b * d) / (c * c + d * d), (b * c - a * d) / (c * c + d * d)], 2 * n);
}

/** Factors the matrix in place, with exchanges of rows, and gives its solver. */
export function factored(matrix: Float64Array): (right: Float64Array) => Float64Array {
  const size = Math.sqrt(matrix.length / 2);
  const rows = Array.from({ length: size }, (_, n) => ({
    n,
    values: matrix.subarray(2 * n * size, 2 * (n + 1) * size),
  }));
  for (let column = 0; column < size; column++) {
    const best =
      column + maxIndex(rows.slice(column), ({ values }) => Math.hypot(values[2 * column], values[2 * column + 1]));
    [rows[column], rows[best]] = [rows[best], rows[column]];
    for (const { values } of rows.slice(column + 1)) {
      divide(values, column, rows[column].values, column);
      subtract(values, values[2 * column], values[2 * column + 1], rows[column].values, column + 1);
    }
  }
  return (right) => {
    const x = Float64Array.from(rows.flatMap(({ n }) => [right[2 * n], right[2 * n + 1]]));
    const less = (row: number, from: number, to: number): void => {
      const [re = 0, im = 0] =
        from < to ? timesVector(rows[row].values.subarray(2 * from, 2 * to), x.subarray(2 * from, 2 * to)) : [];
      x.set([x[2 * row] - re, x[2 * row + 1] - im], 2 * row);
    };
    for (let row = 0; row < size; row++) less(row, 0, row);
    for (let row = size - 1; row >= 0; row--) {
      less(row, row + 1, size);
      divide(x, row, rows[row].values, row);
    }
    return x;
  };
}
