/** The points of one axis, and their geometry as tables, in shares of a whole cell or face. */
import { lineShape } from '../../backend/arrays';
import { formula } from '../../formula/template';
import { constant, div, evaluate, mul, ONE, type Constant, type Expr } from '../../formula/tree';
import { isPeriodic, type Axis, type Boundary } from '../../problem/domain';
import { cellLine, type Line } from '../../problem/grid';
import type { Tables } from '../tables';
import { chainFor, type Chain } from './absorbing-chain';

export const isFixed = ({ kind }: Boundary): boolean => kind === 'dirichlet' || kind === 'dirichlet data';

/** Between two Neumann walls the points are cell centres. Any other wall needs a point on it, in half a cell. */
export const hasWallNodes = (axis: Axis): boolean =>
  !isPeriodic(axis) && axis.ends.some(({ kind }) => kind !== 'neumann');

export interface MeshLine extends Line {
  /** The indices of the box's first and last point. Chains lie beyond them, and have no true position. */
  readonly ends: readonly [number, number];
  readonly chains: readonly (Chain | undefined)[];
}

export function lineOf(axis: Axis): MeshLine {
  const cells = cellLine(axis);
  const { spacing } = cells;
  const chains = axis.ends.map(({ kind, absorber = {} }) =>
    kind === 'absorbing' ? chainFor(absorber, axis.to - axis.from, spacing) : undefined,
  );
  const [before, after] = chains.map((chain) => chain?.faces.length ?? 0);
  const [first, count] = hasWallNodes(axis) ? [axis.from, cells.count + 1] : [cells.first, cells.count];
  return {
    first: first - before * spacing,
    spacing,
    count: before + count + after,
    ends: [before, before + count - 1],
    chains,
  };
}

/** The box's share of the cell at a point. */
export function shareAt(axis: Axis, { ends }: MeshLine, index: number): number {
  return index < ends[0] || index > ends[1] ? 0 : hasWallNodes(axis) && ends.includes(index) ? 0.5 : 1;
}

export interface Geometry {
  readonly volume: Expr;
  /** The face towards the next point. */
  readonly face: Expr;
}

/** With its chains, which make it complex. */
export interface AxisMesh extends Geometry {
  /** Without them. */
  readonly box: Geometry;
  /** 1 in the box, and 0 on the chains. */
  readonly inside: Expr;
  /** 0 where a wall sets the value, else 1. */
  readonly free: Expr;
  /** For each wall, a table that is 1 there alone. */
  readonly marks: readonly Expr[];
}

/**
 * Trofimov and Trykin's end, u_t = −2|a|κ·∂ₙu + aκ²u + ..., lets the wavenumber κ out. With a one-sided ∂ₙ it is a cell of
 * this complex volume, which also takes in (κh)² of that volume times the field. The operator so stays symmetric.
 */
export const oneWayVolume = (wavenumber: Expr, dispersion: Constant, spacing: number): Expr =>
  formula`${dispersion} / |${dispersion}| / (2 * ${wavenumber} * ${spacing})`;

/** `dispersion` is the coefficient of the second derivative; only its direction matters. */
export function axisMesh(
  axis: Axis,
  line: MeshLine,
  dispersion: Constant,
  tables: Tables,
  holdsOneWay = false,
): AxisMesh {
  const { count, ends, chains, spacing } = line;
  const shape = lineShape('xy'.indexOf(axis.name), count);
  const table = (name: string, value: (index: number) => number): Expr =>
    tables.add(`${name} along ${axis.name}`, shape, 'real', () =>
      Float64Array.from({ length: count }, (_, index) => value(index)),
    );
  const isHeld = (index: number): boolean =>
    [0, count - 1].some(
      (end, side) =>
        end === index &&
        (isFixed(axis.ends[side]) || chains[side] || (holdsOneWay && axis.ends[side].kind === 'one-way')),
    );
  const box = {
    volume: hasWallNodes(axis) ? table('volume', (index) => shareAt(axis, line, index)) : ONE,
    face: isPeriodic(axis) ? ONE : table('face', (index) => Number(index >= ends[0] && index < ends[1])),
  };
  const plain = {
    ...box,
    box,
    inside: ONE,
    free: isHeld(0) || isHeld(count - 1) ? table('free', (index) => Number(!isHeld(index))) : ONE,
    marks: ends.map((end) => table(`point ${end}`, (index) => Number(index === end))),
  };
  if (!chains.some(Boolean) && axis.ends.every(({ kind }) => kind !== 'one-way')) return plain;

  const turn = evaluate(formula`sqrt(|${dispersion}| / ${dispersion})`);
  const complexTable = (name: string, value: (index: number) => Expr): Expr =>
    tables.add(`${name} along ${axis.name}`, shape, 'complex', () =>
      Float64Array.from(
        Array.from({ length: count }, (_, index) => evaluate(value(index))).flatMap(({ re, im }) => [re, im]),
      ),
    );
  const volume = complexTable('chained volume', (index) => {
    const wall = axis.ends[ends.indexOf(index)];
    if (wall?.kind === 'one-way') return oneWayVolume(wall.value, dispersion, spacing);
    if (shareAt(axis, line, index) > 0) return constant(shareAt(axis, line, index));
    const link = index < ends[0] ? chains[0]!.volumes[ends[0] - index - 1] : chains[1]!.volumes[index - ends[1] - 1];
    return div((link ?? spacing) / spacing, turn);
  });
  const face = complexTable('chained face', (index) => {
    if (index >= ends[0] && index < ends[1]) return ONE;
    return mul(
      spacing * ((index < ends[0] ? chains[0]!.faces[ends[0] - index - 1] : chains[1]?.faces[index - ends[1]]) ?? 0),
      turn,
    );
  });
  return {
    ...plain,
    volume,
    face,
    inside: chains.some(Boolean) ? table('inside', (index) => Math.sign(shareAt(axis, line, index))) : ONE,
  };
}
