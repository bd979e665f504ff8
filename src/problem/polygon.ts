import { InputError } from '../formula/errors';
import type { Axis } from './domain';
import type { Names } from './names';
import type { Scenario } from './schema';

export type Point = readonly [x: number, y: number];
export type Edge = readonly [from: Point, to: Point];

/** Walls inside the box. */
export interface Polygon {
  /** Counter-clockwise. */
  readonly vertices: readonly Point[];
  readonly boundary: 'neumann' | 'dirichlet';
}

const KEY = 'domain.polygon.vertices';
const MOST_VERTICES = 4096;

export const edgesOf = (vertices: readonly Point[]): Edge[] =>
  vertices.map((vertex, n) => [vertex, vertices[(n + 1) % vertices.length]]);

const side = ([a, b]: Edge, [x, y]: Point): number =>
  Math.sign((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]));
const liesOn = (edge: Edge, point: Point): boolean =>
  side(edge, point) === 0 && [0, 1].every((axis) => (point[axis] - edge[0][axis]) * (point[axis] - edge[1][axis]) <= 0);

/** Neighbouring edges share a corner, and may share nothing else. */
function meet(a: Edge, b: Edge): boolean {
  const straddles = (edge: Edge, [from, to]: Edge): boolean => side(edge, from) * side(edge, to) < 0;
  const touches = (edge: Edge, other: Edge): boolean =>
    other.some((point) => !edge.includes(point) && liesOn(edge, point));
  return (straddles(a, b) && straddles(b, a)) || touches(a, b) || touches(b, a);
}

const spell = (point: Point): string => `[${point.join(', ')}]`;

export function readPolygon(
  given: NonNullable<Scenario['domain']['polygon']>,
  axes: readonly Axis[],
  names: Names,
): Polygon {
  if (axes.length < 2) throw new InputError('domain.polygon: a polygon needs two dimensions. Add "domain.y".');
  if (given.vertices.length > MOST_VERTICES)
    throw new InputError(`${KEY}: there may be at most ${MOST_VERTICES}. Use fewer.`);
  const listed = given.vertices.map(([x, y], n): Point => [
    names.number(`${KEY}.${n}`, x),
    names.number(`${KEY}.${n}`, y),
  ]);
  const vertices = edgesOf(listed).flatMap(([from, to]) => (spell(from) === spell(to) ? [] : [from]));
  if (vertices.length < 3) throw new InputError(`${KEY}: a polygon needs three different corners. Add some.`);
  axes.forEach(({ name, from, to }, axis) => {
    const slack = 1e-12 * (to - from);
    const stray = vertices.find((vertex) => vertex[axis] < from - slack || vertex[axis] > to + slack);
    if (stray)
      throw new InputError(
        `${KEY}: the corner ${spell(stray)} is outside the box. Move it in, or widen domain.${name}.range.`,
      );
  });
  const edges = edgesOf(vertices);
  edges.forEach((edge, n) => {
    const other = edges.find((each, m) => m > n && meet(edge, each));
    if (!other) return;
    const [first, second] = [edge, other].map((ends) => ends.map(spell).join(' to '));
    throw new InputError(
      `${KEY}: the polygon crosses itself: the edge from ${first} meets the edge from ${second}. List the corners in order round the outline.`,
    );
  });
  const area = edges.reduce((sum, [a, b]) => sum + a[0] * b[1] - a[1] * b[0], 0);
  return { vertices: area > 0 ? vertices : vertices.reverse(), boundary: given.boundary ?? 'neumann' };
}
