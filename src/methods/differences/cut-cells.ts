/** What a polygon leaves of a grid of cells, in f64. Lengths are in cells, and cell (i, j) spans [i, i + 1] × [j, j + 1]. */
import { InputError } from '../../formula/errors';
import type { Grid } from '../../problem/grid';
import { edgesOf, type Edge, type Point, type Polygon } from '../../problem/polygon';

export interface CutCells {
  /** Each cell's share of a whole one. */
  readonly volume: Float64Array;
  /** Along each axis: the open share of the face towards the next cell. */
  readonly faces: readonly Float64Array[];
  /** Along each axis: how strongly Dirichlet walls pull each cell to zero. */
  readonly walls: readonly Float64Array[];
}

/** Less of a cell than this is rounding. */
const NOTHING = 1e-10;
/** A centre nearer to a Dirichlet wall than this counts as this near, which keeps the rows within f32. */
const NEAREST = 1e-3;

const clamp = (value: number): number => Math.min(1, Math.max(0, value));

/** The stretches of the line along `axis`, at `level` on the other axis, that lie inside. */
function stretches(edges: readonly Edge[], axis: number, level: number): [from: number, to: number][] {
  const other = 1 - axis;
  const crossings = edges
    .filter(([a, b]) => a[other] <= level !== b[other] <= level)
    .map(([a, b]) => a[axis] + ((b[axis] - a[axis]) * (level - a[other])) / (b[other] - a[other]))
    .sort((a, b) => a - b);
  return crossings.flatMap((from, n): [number, number][] => (n % 2 === 0 ? [[from, crossings[n + 1]]] : []));
}

/** The mean of clamp(z) as z runs evenly from a to b. */
function meanClamp(a: number, b: number): number {
  const [low, high] = [Math.min(a, b), Math.max(a, b)];
  if (high - low < 1e-12) return clamp(low);
  return (
    (((clamp(high) - clamp(low)) * (clamp(high) + clamp(low))) / 2 + Math.max(0, high - Math.max(low, 1))) /
    (high - low)
  );
}

/** A downward edge adds the area to its right, and an upward edge takes it away. */
function volumes(edges: readonly Edge[], nx: number, ny: number): Float64Array {
  const [volume, onwards] = [new Float64Array(nx * ny), new Float64Array(nx * ny)];
  for (const [a, b] of edges.filter((edge) => edge[0][1] !== edge[1][1])) {
    const [bottom, top] = [Math.max(0, Math.min(a[1], b[1])), Math.min(ny, Math.max(a[1], b[1]))];
    for (let row = Math.floor(bottom); row < top; row++) {
      const levels = [Math.max(row, bottom), Math.min(row + 1, top)];
      const [first, second] = levels.map((y) => a[0] + ((b[0] - a[0]) * (y - a[1])) / (b[1] - a[1]));
      const height = Math.sign(a[1] - b[1]) * (levels[1] - levels[0]);
      let column = Math.max(0, Math.floor(Math.min(first, second)));
      for (; column < Math.min(nx, Math.max(first, second)); column++) {
        volume[row * nx + column] += height * meanClamp(column + 1 - first, column + 1 - second);
      }
      if (column < nx) onwards[row * nx + column] += height;
    }
  }
  let whole = 0;
  return volume.map((part, at) => {
    whole = (at % nx === 0 ? 0 : whole) + onwards[at];
    return part + whole < NOTHING ? 0 : part + whole > 1 - NOTHING ? 1 : part + whole;
  });
}

/** The index of the cell at `along` on an axis and `across` on the other. */
type Indexer = (axis: number, along: number, across: number) => number;

/** Finite volumes: nothing flows through a wall, so it only narrows cells and faces. */
function neumannCells(edges: readonly Edge[], counts: readonly number[], at: Indexer): CutCells {
  const volume = volumes(edges, counts[0], counts[1]);
  const faces = counts.map((count, axis) => {
    const open = new Float64Array(volume.length);
    for (let n = 0; n + 1 < count; n++) {
      for (const [from, to] of stretches(edges, 1 - axis, n + 1)) {
        for (let across = Math.max(0, Math.floor(from)); across < Math.min(to, counts[1 - axis]); across++) {
          const [here, next] = [at(axis, n, across), at(axis, n + 1, across)];
          if (volume[here] > 0 && volume[next] > 0) open[here] += clamp(to - across) - clamp(from - across);
        }
      }
    }
    return open;
  });
  return { volume, faces, walls: [] };
}

/**
 * The symmetric scheme of Gibou, Fedkiw, Cheng and Kang: the unknowns are the centres inside, and a link
 * that meets a wall after a share θ of its length is replaced by a pull of 1/θ.
 */
function dirichletCells(edges: readonly Edge[], counts: readonly number[], at: Indexer): CutCells {
  const size = counts[0] * counts[1];
  // How far each centre sees along each axis, back and ahead. It is zero outside.
  const reaches = counts.map((_, axis) => {
    const [back, ahead] = [new Float64Array(size), new Float64Array(size)];
    for (let across = 0; across < counts[1 - axis]; across++) {
      for (const [from, to] of stretches(edges, axis, across + 0.5)) {
        for (let n = Math.ceil(from - 0.5); n + 0.5 < to; n++) {
          back[at(axis, n, across)] = n + 0.5 - from;
          ahead[at(axis, n, across)] = to - n - 0.5;
        }
      }
    }
    return [back, ahead];
  });
  const volume = Float64Array.from({ length: size }, (_, cell) =>
    Number(reaches.flat().every((reach) => reach[cell] > NOTHING)),
  );
  const pull = (reach: number): number => 1 / Math.min(1, Math.max(NEAREST, reach));
  const strides = [1, counts[0]];
  const faces = reaches.map(([, ahead], axis) =>
    volume.map((inside, cell) => (ahead[cell] > 1 ? inside * volume[cell + strides[axis]] : 0)),
  );
  const walls = reaches.map(([back, ahead], axis) =>
    volume.map((inside, cell) => {
      const isJoinedBack = back[cell] > 1 && faces[axis][cell - strides[axis]] > 0;
      return inside * ((faces[axis][cell] > 0 ? 0 : pull(ahead[cell])) + (isJoinedBack ? 0 : pull(back[cell])));
    }),
  );
  return { volume, faces, walls };
}

export function cutCells({ vertices, boundary }: Polygon, grid: Grid): CutCells {
  const inCells = (vertex: Point, axis: number): number => {
    const { first, spacing } = grid[axis];
    const value = (vertex[axis] - first) / spacing + 0.5;
    return Math.abs(value - Math.round(value)) < NOTHING ? Math.round(value) : value;
  };
  const edges = edgesOf(vertices.map((vertex) => [inCells(vertex, 0), inCells(vertex, 1)]));
  const counts = grid.map((line) => line.count);
  const at: Indexer = (axis, along, across) => (axis === 0 ? across * counts[0] + along : along * counts[0] + across);
  const cells = (boundary === 'neumann' ? neumannCells : dirichletCells)(edges, counts, at);
  if (cells.faces.some((open) => open.some((share) => share > 0))) return cells;
  throw new InputError(
    'domain.polygon: it covers no two neighbouring cells. Raise the points, or shrink the box round it.',
  );
}
