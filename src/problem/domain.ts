import { InputError } from '../formula/errors';
import { MOST } from '../formula/limits';
import { constant, equals, T, ZERO, type Expr } from '../formula/tree';
import { readFieldValues } from './initial';
import type { Names } from './names';
import type { AbsorberScenario, AxisScenario, Scenario, WallScenario } from './schema';

export type BoundaryKind =
  | 'periodic'
  | 'dirichlet'
  | 'neumann'
  | 'dirichlet data'
  | 'neumann data'
  | 'one-way'
  | 'robin'
  | 'absorbing'
  | 'transparent'
  | 'polygon';

/** √Z ≈ a0 + Σ a_j Z/(Z + d_j). */
export interface RationalRoot {
  readonly a0: number;
  readonly a: readonly number[];
  readonly d: readonly number[];
}

/** The options of an absorbing boundary: `width` for a layer, and the others for the rational condition. */
export interface Absorber {
  readonly order?: number;
  readonly band?: readonly [low: number, high: number];
  readonly coefficients?: RationalRoot;
  readonly width?: number;
}

export interface Boundary {
  readonly absorber?: Absorber;
  readonly kind: BoundaryKind;
  /** For `robin`, the c of ∂u/∂n = c·u, n pointing outwards. For `one-way`, the wavenumber that leaves. */
  readonly value: Expr;
  /** For each field, u for `dirichlet data` and ∂u/∂n for `neumann data`. */
  readonly data?: readonly Expr[];
}

export interface Axis {
  readonly name: 'x' | 'y';
  readonly from: number;
  readonly to: number;
  readonly points: number;
  readonly ends: readonly [left: Boundary, right: Boundary];
}

export const isPeriodic = (axis: Axis): boolean => axis.ends[0].kind === 'periodic';

function readAbsorber(key: string, { order, band, coefficients, width }: AbsorberScenario, names: Names): Absorber {
  const [low, high] = band?.map((end) => names.positive(`${key}.band`, end)) ?? [];
  if (low > high) throw new InputError(`${key}.band: put the smaller wavenumber first.`);
  if (coefficients && (order || band || coefficients.a.length !== coefficients.d.length)) {
    throw new InputError(`${key}.coefficients: give as many a as d, and leave "order" and "band" out.`);
  }
  return {
    order,
    coefficients,
    band: band && [low, high],
    width: width === undefined ? undefined : names.positive(`${key}.width`, width),
  };
}

function readWall(key: string, wall: WallScenario | 'periodic', names: Names): Boundary {
  if (typeof wall === 'string') return { kind: wall, value: ZERO };
  if ('absorbing' in wall && wall.absorbing.wavenumber !== undefined) {
    if (Object.keys(wall.absorbing).length > 1)
      throw new InputError(`${key}.absorbing: "wavenumber" stands alone. Remove the other keys.`);
    return {
      kind: 'one-way',
      value: constant(names.positive(`${key}.absorbing.wavenumber`, wall.absorbing.wavenumber)),
    };
  }
  if ('absorbing' in wall)
    return { kind: 'absorbing', value: ZERO, absorber: readAbsorber(`${key}.absorbing`, wall.absorbing, names) };
  if ('robin' in wall) {
    const value = names.formula(`${key}.robin`, wall.robin, names.space);
    return { kind: equals(value, 0) ? 'neumann' : 'robin', value };
  }
  const [kind, given] =
    'neumann' in wall ? (['neumann', wall.neumann] as const) : (['dirichlet', wall.dirichlet] as const);
  const data =
    typeof given === 'object'
      ? readFieldValues(`${key}.${kind}`, given, names)
      : names.fields.map(() => names.formula(`${key}.${kind}`, given, [...names.space, T]));
  return data.every((value) => equals(value, 0)) ? { kind, value: ZERO } : { kind: `${kind} data`, value: ZERO, data };
}

function readAxis(name: Axis['name'], { range, points, boundary = 'periodic' }: AxisScenario, names: Names): Axis {
  const key = `domain.${name}`;
  const [from, to] = range.map((end) => names.number(`${key}.range`, end));
  if (!(to > from)) throw new InputError(`${key}.range: [${from}, ${to}] is empty. Put the smaller end first.`);
  const end = (side: 'left' | 'right'): Boundary =>
    typeof boundary === 'object' && 'left' in boundary
      ? readWall(`${key}.boundary.${side}`, boundary[side], names)
      : readWall(`${key}.boundary`, boundary, names);
  return {
    name,
    from,
    to,
    points: names.wholeNumber(`${key}.points`, points, 2, MOST.points),
    ends: [end('left'), end('right')],
  };
}

/** A polygon's walls are the only ones, so the box round it becomes plain cells. */
export function readAxes({ x, y, polygon }: Scenario['domain'], names: Names): Axis[] {
  const axes = y ? [readAxis('x', x, names), readAxis('y', y, names)] : [readAxis('x', x, names)];
  if (!polygon) return axes;
  const wall: Boundary = { kind: 'neumann', value: ZERO };
  return axes.map((axis) => {
    if (axis.ends.every(({ kind }) => ['periodic', 'neumann', 'dirichlet'].includes(kind)))
      return { ...axis, ends: [wall, wall] };
    throw new InputError(
      `domain.${axis.name}.boundary: with a polygon, its edges are the only walls. Remove this key.`,
    );
  });
}
