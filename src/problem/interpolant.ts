/** Values between the points of a grid, by Lagrange's polynomials through the nearest. */
import { bisectRight } from 'd3-array';
import { stencilWeights } from '../formula/weights';

export interface Abscissae {
  /** Increasing. */
  readonly nodes: Float64Array;
  /** The data repeats after this length. */
  readonly period?: number;
  /** Or it is even (1) or odd (−1) about walls half a cell beyond its ends. */
  readonly mirrors?: readonly number[];
  /** Or, over a cell beyond its ends, it is this. */
  readonly beyond?: 'zero' | 'edge';
}

/** A place within this share of a cell of a node is that node. Coordinates in files are often rounded. */
export const ON_NODE = 1e-4;

type Stencil = readonly (readonly [index: number, weight: number])[];

function stencilAt(
  { nodes, period, mirrors, beyond }: Abscissae,
  place: number,
  order: number,
  width: number,
): Stencil {
  const count = nodes.length;
  const spacing = (nodes[count - 1] - nodes[0]) / (count - 1);
  const below = period || mirrors ? Math.floor((place - nodes[0]) / spacing) : bisectRight(nodes, place) - 1;
  const isBounded = !period && !mirrors;
  if (isBounded && (place < nodes[0] - 1.001 * spacing || place > nodes[count - 1] + 1.001 * spacing)) {
    return beyond === 'edge' && order === 0 ? [[below < 0 ? 0 : count - 1, 1]] : [];
  }
  const size = Math.min(width, count);
  const centred = below + 1 - (size >> 1);
  const indices = Array.from(
    { length: size },
    (_, n) => n + (isBounded ? Math.min(Math.max(centred, 0), count - size) : centred),
  );
  const places = indices.map((index) => ((isBounded ? nodes[index] : nodes[0] + index * spacing) - place) / spacing);
  const hit = places.findIndex(
    (each, n) => Math.abs(each) <= ON_NODE * Math.min(1, Math.abs(each - places[n === 0 ? 1 : n - 1])),
  );
  const weights = order === 0 && hit >= 0 ? places.map((_, n) => Number(n === hit)) : stencilWeights(places, 0, order);
  return indices.flatMap((index, n): Stencil => {
    const weight = weights[n] / spacing ** order;
    if (weight === 0) return [];
    if (!mirrors || (index >= 0 && index < count)) return [[((index % count) + count) % count, weight]];
    return [index < 0 ? [-1 - index, weight * mirrors[0]] : [2 * count - 1 - index, weight * mirrors[1]]];
  });
}

/** On uneven points a high degree would swing. */
const isEven = ({ nodes }: Abscissae): boolean =>
  nodes.every((value, n) => n < 2 || Math.abs((value - nodes[n - 1]) / (nodes[1] - nodes[0]) - 1) < 0.01);

export class Interpolant {
  private readonly widths: number[];
  private readonly known = new Map<number, Map<number, Stencil>>();

  /** `values` are (re, im) pairs with x running fastest. */
  constructor(
    private readonly values: Float64Array,
    private readonly lines: readonly Abscissae[],
    width = 8,
  ) {
    this.widths = lines.map((line) => (!isEven(line) ? 4 : line.period || line.mirrors ? width : 8));
  }

  private stencil(axis: number, order: number, place: number): Stencil {
    if (axis >= this.lines.length) return [[0, 1]];
    // In 2D every row asks for the same places.
    const known = this.known.get(2 * order + axis) ?? new Map<number, Stencil>();
    const stencil = known.get(place) ?? stencilAt(this.lines[axis], place, order, this.widths[axis]);
    if (this.lines.length > 1) this.known.set(2 * order + axis, known.set(place, stencil));
    return stencil;
  }

  /** The real (0) or imaginary (1) part of a derivative. */
  at(part: number, alongX: number, alongY: number, x: number, y: number): number {
    const columns = this.stencil(0, alongX, x);
    let total = 0;
    for (const [row, up] of this.stencil(1, alongY, y)) {
      for (const [column, across] of columns)
        total += up * across * this.values[2 * (row * this.lines[0].nodes.length + column) + part];
    }
    return total;
  }
}
