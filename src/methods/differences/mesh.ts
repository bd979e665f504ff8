/** The geometry of a five-point stencil, as tables. Everything is in shares of a whole cell or face. */
import { ZERO, mul, type Expr } from '../../formula/tree';
import type { Polygon } from '../../problem/polygon';
import { shapeOf } from '../space';
import type { Tables } from '../tables';
import type { Geometry } from './axis-mesh';
import { cutCells, type CutCells } from './cut-cells';

export interface Mesh {
  readonly volume: Expr;
  readonly free: Expr;
  /** For each axis, as in `CutCells`. */
  readonly faces: readonly Expr[];
  readonly walls: readonly Expr[];
}

/** The product of the volumes along the other axes: the area of a whole face. */
export const crossSection = (axes: readonly Geometry[], axis: number): Expr =>
  mul(...axes.filter((_, n) => n !== axis).map((each) => each.volume));

export function boxMesh(axes: readonly Geometry[], free: Expr): Mesh {
  return {
    volume: mul(...axes.map((axis) => axis.volume)),
    free,
    faces: axes.map((axis, n) => mul(axis.face, crossSection(axes, n))),
    walls: axes.map(() => ZERO),
  };
}

export function polygonMesh(polygon: Polygon, tables: Tables): Mesh & { cells(): CutCells } {
  let known: CutCells | undefined;
  const cells = (): CutCells => (known ??= cutCells(polygon, tables.grid));
  const table = (name: string, values: () => Float64Array): Expr =>
    tables.add(name, shapeOf(tables.grid), 'real', values);
  return {
    cells,
    volume: table('volume', () => cells().volume),
    free: table('wet', () => cells().volume.map(Math.sign)),
    faces: [0, 1].map((axis) => table(`faces along ${'xy'[axis]}`, () => cells().faces[axis])),
    walls: [0, 1].map((axis) =>
      polygon.boundary === 'neumann' ? ZERO : table(`walls along ${'xy'[axis]}`, () => cells().walls[axis]),
    ),
  };
}
