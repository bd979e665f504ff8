/** The quantities that a paper's checks can ask of a run. */
import { relativeDistance, type Frame } from '../run/frame';
import type { Sample } from '../run/diagnostics';
import type { Summary } from '../run/summary';

export interface Recording {
  readonly summary: Summary;
  readonly rows: readonly Sample[];
  readonly frames: readonly Frame[];
}

/** An argument that names another run is given as that run. */
export type Argument = number | string | Recording;

const frameAt = ({ frames }: Recording, t: number): Frame =>
  frames.reduce((a, b) => (Math.abs(b.t - t) < Math.abs(a.t - t) ? b : a));
const firstField = (frame: Frame): Float64Array => Object.values(frame.fields)[0];

/** The first field between its points, bilinearly. */
function interpolate(frame: Frame, x: number, y = 0): [re: number, im: number] {
  const corners = (points: Float64Array | undefined, at: number): [index: number, weight: number][] => {
    if (!points) return [[0, 1]];
    const place = (at - points[0]) / (points[1] - points[0]);
    const below = Math.min(Math.max(Math.floor(place), 0), points.length - 2);
    return [
      [below, below + 1 - place],
      [below + 1, place - below],
    ];
  };
  const part = (offset: number): number =>
    corners(frame.y, y).reduce(
      (sum, [row, up]) =>
        corners(frame.x, x).reduce(
          (inner, [column, across]) =>
            inner + up * across * firstField(frame)[2 * (row * frame.x.length + column) + offset],
          sum,
        ),
      0,
    );
  return [part(0), part(1)];
}

/** The top of the parabola through values[n − 1], values[n] and values[n + 1]: its place and its height. */
function vertex(places: ArrayLike<number>, values: readonly number[], n: number): [place: number, height: number] {
  const [below, middle, above] = values.slice(n - 1, n + 2);
  const shift = (below - above) / (2 * (below - 2 * middle + above));
  return [places[n] + (shift * (places[n + 1] - places[n - 1])) / 2, middle - ((below - above) * shift) / 4];
}

/** The highest (1) or lowest (−1) |u| along the last frame's first row. */
function extremum({ frames }: Recording, sign: number): [place: number, modulus: number] {
  const frame = frames.at(-1)!;
  const u = firstField(frame);
  const densities = Array.from(frame.x, (_, n) => sign * (u[2 * n] ** 2 + u[2 * n + 1] ** 2));
  const [place, density] = vertex(frame.x, densities, densities.indexOf(Math.max(...densities)));
  return [place, Math.sqrt(sign * density)];
}

function firstMaximum({ rows }: Recording): [time: number, height: number] {
  const peaks = rows.map((row) => row.peak);
  const n = peaks.findIndex((peak, at) => peak > peaks[at - 1] && peak >= peaks[at + 1]);
  return vertex(
    rows.map((row) => row.t),
    peaks,
    n,
  );
}

/** When the peak first passes `height`, by linear interpolation of 1/peak². */
export function crossing({ rows }: Pick<Recording, 'rows'>, height: number): number {
  const after = rows.findIndex((row) => row.peak >= height);
  if (after < 1) return NaN;
  const [a, b] = [rows[after - 1], rows[after]];
  return a.t + ((b.t - a.t) * (a.peak ** -2 - height ** -2)) / (a.peak ** -2 - b.peak ** -2);
}

/** The largest ‖u − other‖² over the frames and over this run's points, as a share of the first ‖u‖². */
function reflected({ frames }: Recording, other: Recording): number {
  const squares = (frame: Frame, less: (x: number) => number[]): number =>
    frame.x.reduce(
      (sum, x, n) =>
        sum + [0, 1].reduce((inner, part) => inner + (firstField(frame)[2 * n + part] - less(x)[part]) ** 2, 0),
      0,
    );
  return (
    Math.max(...frames.map((frame) => squares(frame, (x) => interpolate(frameAt(other, frame.t), x)))) /
    squares(frames[0], () => [0, 0])
  );
}

export const MEASURES = {
  /** An entry of the summary, such as error.l2. */
  summary: ({ summary }: Recording, path: string) =>
    path.split('.').reduce<unknown>((at, key) => (at as Record<string, unknown> | null)?.[key], summary),
  first: ({ rows }: Recording, column: string) => rows[0][column],
  last: ({ rows }: Recording, column: string) => rows.at(-1)![column],
  modulus: (run: Recording, t: number, x: number, y?: number) => Math.hypot(...interpolate(frameAt(run, t), x, y)),
  'crest-place': (run: Recording) => extremum(run, 1)[0],
  'crest-height': (run: Recording) => extremum(run, 1)[1],
  'trough-place': (run: Recording) => extremum(run, -1)[0],
  'trough-height': (run: Recording) => extremum(run, -1)[1],
  'first-maximum-time': (run: Recording) => firstMaximum(run)[0],
  'first-maximum': (run: Recording) => firstMaximum(run)[1],
  crossing,
  reflected,
  /** Between the last frames, relative, in L². */
  distance: (run: Recording, other: Recording) =>
    relativeDistance(firstField(run.frames.at(-1)!), firstField(other.frames.at(-1)!)),
} satisfies Record<string, (run: Recording, ...args: never[]) => unknown>;
