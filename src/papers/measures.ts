/** The quantities that a paper's checks can ask of a run. */
import { bisectRight } from 'd3-array';
import { compile } from '../formula/lower';
import { parseFormula } from '../formula/parse';
import { add, I, mul, substitute, T, variable, X, Y } from '../formula/tree';
import { total } from '../methods/tableaux';
import { isPeriodic } from '../problem/domain';
import { Interpolant } from '../problem/interpolant';
import { Names, variableNames } from '../problem/names';
import { readProblem } from '../problem/problem';
import type { Scenario } from '../problem/schema';
import type { Sample } from '../run/diagnostics';
import { evenly, relativeDistance, type Frame } from '../run/frame';
import type { Summary } from '../run/summary';

export interface Recording {
  readonly scenario: Scenario;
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
    const below = Math.min(Math.max(bisectRight(points, at) - 1, 0), points.length - 2);
    const place = below + (at - points[below]) / (points[below + 1] - points[below]);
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
function extremum({ frames }: Recording, sign: number, from = -Infinity): [place: number, modulus: number] {
  const frame = evenly(frames.at(-1)!);
  const u = firstField(frame);
  const densities = Array.from(frame.x, (x, n) => (x < from ? 0 : sign * (u[2 * n] ** 2 + u[2 * n + 1] ** 2)));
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

/** A formula of the columns, at each row. `mass_before` is the mass of the row before, and so on. */
function overRows(run: Recording, text: string): number[] {
  const rows: Record<string, number | null>[] = run.rows.map((row, n) => ({
    ...row,
    ...Object.fromEntries(Object.entries(run.rows[n - 1] ?? row).map(([name, value]) => [`${name}_before`, value])),
  }));
  const names = Object.keys(rows[0]);
  if (names.includes(text)) return rows.map((row) => row[text] ?? NaN);
  const variables = names.map((name) => variable(name));
  const evaluator = compile(
    [
      parseFormula(
        { key: 'quantity', text },
        { dimensions: 1, names, resolve: (name) => variables[names.indexOf(name)] },
      ),
    ],
    variables,
  );
  const out = new Float64Array(2);
  return rows.map((row) => (evaluator(out, 0, ...names.map((name) => row[name] ?? NaN)), out[0]));
}

/**
 * A formula at each point of the last frame, with the point's weight in the trapezoidal rule. It may use the scenario's
 * names, `exact` for its first exact solution, and `u_other` for the field u of another run.
 */
function overPoints(
  { scenario, frames }: Recording,
  text: string,
  other?: Recording,
): { value: number; weight: number }[] {
  const frame = frames.at(-1)!;
  const own = Object.keys(frame.fields);
  const exact = typeof scenario.exact === 'object' ? scenario.exact[own[0]] : scenario.exact;
  const equation = [scenario.equation, own.map((name) => `${name}_other_${variableNames(scenario)[2]} = 0`)].flat();
  const names = new Names({ ...scenario, equation, parameters: { ...scenario.parameters, exact: exact ?? 0 } }, {});
  const parts = names.fields.flatMap(() => [variable('re'), variable('im')]);
  const formula = substitute(
    names.formula('quantity', text, 'anything'),
    names.fields.map((field, n) => [field, add(parts[2 * n], mul(I, parts[2 * n + 1]))]),
  );
  const evaluator = compile([formula], [X, Y, T, ...parts]);

  const { axes } = readProblem(scenario);
  const there = other?.frames.at(-1);
  const lines =
    there &&
    readProblem(other!.scenario).axes.map((axis) => ({
      nodes: there[axis.name]!,
      period: isPeriodic(axis) ? axis.to - axis.from : undefined,
    }));
  const others = own.map((name) => lines && new Interpolant(there.fields[name], lines, 16));
  const weightAt = (axis: number, n: number): number => {
    const nodes = axis === 0 ? frame.x : frame.y;
    if (!nodes || isPeriodic(axes[axis])) return nodes ? nodes[1] - nodes[0] : 1;
    return (
      (n + 1 < nodes.length ? (nodes[n] + nodes[n + 1]) / 2 : axes[axis].to) -
      (n > 0 ? (nodes[n - 1] + nodes[n]) / 2 : axes[axis].from)
    );
  };
  const out = new Float64Array(2);
  return [...(frame.y ?? [0])].flatMap((y, row) =>
    Array.from(frame.x, (x, column) => {
      const at = 2 * (row * frame.x.length + column);
      evaluator(
        out,
        0,
        x,
        y,
        frame.t,
        ...own.flatMap((name) => [...frame.fields[name].subarray(at, at + 2)]),
        ...others.flatMap((each) => [0, 1].map((part) => each?.at(part, 0, 0, x, y) ?? 0)),
      );
      return { value: out[0], weight: weightAt(0, column) * weightAt(1, row) };
    }),
  );
}

const most = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b));

export const MEASURES = {
  /** An entry of the summary, such as error.l2. */
  summary: ({ summary }: Recording, path: string) =>
    path.split('.').reduce<unknown>((at, key) => (at as Record<string, unknown> | null)?.[key], summary),
  first: (run: Recording, text: string) => overRows(run, text)[0],
  second: (run: Recording, text: string) => overRows(run, text)[1],
  last: (run: Recording, text: string) => overRows(run, text).at(-1),
  highest: (run: Recording, text: string) => most(overRows(run, text)),
  summed: (run: Recording, text: string) => total(overRows(run, text)),
  'least-spacing': ({ frames }: Recording) =>
    -most(Array.from(frames.at(-1)!.x.subarray(1), (node, n) => frames.at(-1)!.x[n] - node)),
  /** Of |u|, over the last frame's points beyond a place. */
  'crest-beyond': (run: Recording, from: number) => extremum(run, 1, from)[0],
  /** The largest change from the first row. */
  drift: (run: Recording, text: string) =>
    most(overRows(run, text).map((value, _, [first]) => Math.abs(value - first))),
  spread: (run: Recording, text: string) => most(overRows(run, text)) + most(overRows(run, `-(${text})`)),
  largest: (run: Recording, text: string, other?: Recording) =>
    most(overPoints(run, text, other).map(({ value }) => value)),
  total: (run: Recording, text: string, other?: Recording) =>
    overPoints(run, text, other).reduce((sum, { value }) => sum + value, 0),
  integral: (run: Recording, text: string, other?: Recording) =>
    overPoints(run, text, other).reduce((sum, { value, weight }) => sum + value * weight, 0),
  /** In L², with the points' weights. */
  norm: (run: Recording, text: string, other?: Recording) =>
    Math.sqrt(overPoints(run, `|${text}|^2`, other).reduce((sum, { value, weight }) => sum + value * weight, 0)),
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
