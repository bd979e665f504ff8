/** Convolutions and inverse Laplacians, by transforms. */
import { array, countOf, lineShape, sameShape, type DeviceArray, type Shape } from '../backend/arrays';
import { isSmooth, smoothNeighbours, type Basis } from '../backend/basis';
import { Fft } from '../backend/cpu/fft';
import { map, type Computed } from '../backend/operations';
import { viewed } from '../backend/views';
import { InputError } from '../formula/errors';
import { keyOf } from '../formula/expand';
import { compile } from '../formula/lower';
import { print } from '../formula/print';
import { formula } from '../formula/template';
import { add, mul, X, Y, type Call, type Constant, type Expr } from '../formula/tree';
import { isPeriodic, type Axis } from '../problem/domain';
import { cellVolume, type Grid } from '../problem/grid';
import type { Space } from './space';
import { filterWith, SpectralSpace } from './spectral/space';

/** A line's or a plane's unnormalised Fourier transform. Its lengths are smooth. */
function fourier(values: Float64Array, [nx, ny]: Shape): Float64Array {
  [nx, ny].forEach((length, axis) => {
    const fft = new Fft(length);
    for (let across = 0; across < [ny, nx][axis] && length > 1; across++) {
      const place = (at: number): number =>
        2 * (axis === 0 ? across * nx + (at >> 1) : (at >> 1) * nx + across) + (at % 2);
      fft
        .apply(new Float64Array(2 * length).map((_, at) => values[place(at)]))
        .forEach((value, at) => (values[place(at)] = value));
    }
  });
  return values;
}

/** The Green function of the open line or plane. Its value at zero makes the sum fourth order on square cells. */
function green(grid: Grid, units: readonly number[]): Expr {
  const [hx, hy] = grid.map(({ spacing }, axis) => spacing * units[axis]);
  if (grid.length === 1) return formula`select(-|${X}|, ${hx / 12}, |${X}| * ${units[0]} / 2) / ${units[0]}`;
  // The sum of ln r over a lattice falls short of its integral by Kronecker's limit formula.
  const [long, short] = [Math.max(hx, hy), Math.min(hx, hy)];
  const product = [1, 2, 3, 4, 5, 6].reduce(
    (total, n) => total + Math.log1p(-Math.exp((-2 * Math.PI * n * long) / short)),
    0,
  );
  const centre = Math.log(short / (2 * Math.PI)) + (Math.PI * long) / (6 * short) - 2 * product;
  const square = formula`(${X} * ${units[0]})^2 + (${Y} * ${units[1]})^2`;
  return formula`select(-${square}, ${centre}, log(${square}) / 2) * ${units[1] / units[0] / (2 * Math.PI)}`;
}

/** The kernel wraps round along the axes that `wraps` marks. Along the others, the source is zero beyond the box. */
function convolution(
  name: string,
  kernel: (grid: Grid) => Expr,
  wraps: readonly boolean[],
  source: DeviceArray,
  { tables, shape }: Space,
  spare: DeviceArray,
): Computed {
  const lengths = wraps.map((isRound, axis) =>
    isRound && isSmooth(shape[axis]) ? shape[axis] : smoothNeighbours(2 * shape[axis] - 1)[1],
  );
  const padded: Shape = [lengths[0], lengths[1] ?? 1, 1];
  const multiplier = tables.add(name, padded, 'complex', () => {
    const evaluator = compile([mul(cellVolume(tables.grid), kernel(tables.grid))], [X, Y]);
    const [xs, ys = [0]] = tables.grid.map(({ count, spacing }, axis) =>
      Array.from({ length: lengths[axis] }, (_, n) => {
        const apart = 2 * n < lengths[axis] ? n : n - lengths[axis];
        return Math.abs(apart) >= count
          ? undefined
          : spacing * (wraps[axis] ? apart - count * Math.round(apart / count) : apart);
      }),
    );
    const values = new Float64Array(2 * countOf(padded));
    ys.forEach((y, row) =>
      xs.forEach(
        (x, column) => x !== undefined && y !== undefined && evaluator(values, 2 * (row * xs.length + column), x, y),
      ),
    );
    if (values.every(Number.isFinite)) return fourier(values, padded);
    throw new InputError(
      `equation: the kernel of ${name} is not finite at some distance on the grid. Soften it, or write |x| in an exponent that a step cuts off.`,
    );
  });
  const bases = wraps.map((): Basis => 'fourier');
  if (sameShape(padded, shape)) return { operations: filterWith(bases, source, spare, multiplier), value: spare };
  const work = array('padded', padded, 'complex');
  const within = lengths.map((length, axis) =>
    tables.add(`unpadded ${axis} ${length}`, lineShape(axis, length), 'real', () =>
      new Float64Array(length).fill(1, 0, shape[axis]),
    ),
  );
  const resized = (of: Expr, to: Shape): Expr =>
    lengths.reduce((inner, _, axis) => viewed(inner, axis, 0, to[axis]), of);
  return {
    operations: [
      map([work, mul(resized(source, padded), ...within)]),
      ...filterWith(bases, work, work, multiplier),
      map([spare, resized(work, shape)]),
    ],
    value: spare,
  };
}

export function nonlocalTerm(
  node: Call,
  source: DeviceArray,
  space: Space,
  axes: readonly Axis[],
  spare: DeviceArray,
): Computed {
  const name = print(node);
  if (node.name === 'convolve')
    return convolution(keyOf(node), () => node.args[0], axes.map(isPeriodic), source, space, spare);
  const units = node.args.slice(1).map((unit) => (unit as Constant).re);
  if (node.name === 'openInvlap')
    return convolution(
      name,
      (grid) => green(grid, units),
      axes.map(() => false),
      source,
      space,
      spare,
    );
  if (!(space instanceof SpectralSpace)) throw new InputError(`${name}: on this method's grid, write invlap(f, open).`);
  const square = add(...axes.map((_, axis) => mul((units[0] / units[axis]) ** 2, space.wavenumber(axis, 2))));
  return {
    operations: space.filter(source, spare, formula`select(-${square}, 0, -1 / max(${square}, 1e-30))`),
    value: spare,
  };
}
