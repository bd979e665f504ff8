import { InputError } from '../formula/errors';
import { T, ZERO, equals, type Expr } from '../formula/tree';
import type { Names } from './names';
import type { AxisScenario, Scenario, WallScenario } from './schema';

export type BoundaryKind =
  'periodic' | 'dirichlet' | 'neumann' | 'dirichlet data' | 'robin' | 'absorbing' | 'transparent';

export interface Boundary {
  readonly kind: BoundaryKind;
  /** The value of u for `dirichlet data`; for `robin`, the c of ∂u/∂n = c·u, n pointing outwards. */
  readonly value: Expr;
}

export interface Axis {
  readonly name: 'x' | 'y';
  readonly from: number;
  readonly to: number;
  readonly points: number;
  readonly ends: readonly [left: Boundary, right: Boundary];
}

export const isPeriodic = (axis: Axis): boolean => axis.ends[0].kind === 'periodic';

function readWall(key: string, wall: WallScenario | 'periodic', names: Names): Boundary {
  if (typeof wall === 'string') return { kind: wall, value: ZERO };
  if ('robin' in wall) {
    const value = names.formula(`${key}.robin`, wall.robin, names.space);
    return { kind: equals(value, 0) ? 'neumann' : 'robin', value };
  }
  const value = names.formula(`${key}.dirichlet`, wall.dirichlet, [...names.space, T]);
  return { kind: equals(value, 0) ? 'dirichlet' : 'dirichlet data', value };
}

function readAxis(name: Axis['name'], { range, points, boundary = 'periodic' }: AxisScenario, names: Names): Axis {
  const key = `domain.${name}`;
  const [from, to] = range.map((end) => names.number(`${key}.range`, end));
  if (!(to > from)) throw new InputError(`${key}.range: [${from}, ${to}] is empty. Put the smaller end first.`);
  const end = (side: 'left' | 'right'): Boundary =>
    typeof boundary === 'object' && 'left' in boundary
      ? readWall(`${key}.boundary.${side}`, boundary[side], names)
      : readWall(`${key}.boundary`, boundary, names);
  return { name, from, to, points: names.wholeNumber(`${key}.points`, points, 2), ends: [end('left'), end('right')] };
}

export function readAxes({ x, y }: Scenario['domain'], names: Names): Axis[] {
  return y ? [readAxis('x', x, names), readAxis('y', y, names)] : [readAxis('x', x, names)];
}
