/**
 * A problem in SI units has numbers far outside the range of f32. Methods are therefore given it in units of its own
 * sizes. These are powers of two, so the change rounds nothing.
 */
import { nearestPowerOfTwo, rescaler } from '../formula/rescale';
import { call, evaluate, mul, sub, T, X, Y, type Bindings, type Expr } from '../formula/tree';
import type { Axis, Boundary } from './domain';
import { partsOfG, sortEquation, termsOf } from './equation';
import { cellLine, sample } from './grid';
import { deriveInvariants } from './invariants';
import type { Problem } from './problem';

export interface Units {
  readonly field: number;
  readonly time: number;
  /** Along x and y. */
  readonly lengths: readonly number[];
}

/** Sizes within 2^±this of one are left as they are. */
const ORDINARY = { field: 10, time: 14, length: 10 };

const unitFor = (size: number, band: number): number =>
  Number.isFinite(size) && size > 0 && Math.abs(Math.log2(size)) > band ? nearestPowerOfTwo(size) : 1;

export const volumeUnit = ({ lengths }: Units): number => lengths[0] * lengths[1];

/** max|u| at the start, from at most `most` points along each axis. */
function initialPeak({ initial, axes, time }: Problem, most: number): number {
  const grid = axes.map((axis) => cellLine({ ...axis, points: Math.min(axis.points, most) }));
  const largest = (values: Float64Array): number => values.reduce((a, b) => Math.max(a, Math.abs(b)), 0);
  return Math.max(...initial.formulas.map((formula) => largest(sample(formula, grid, time.start))));
}

/** The amplitude at which the equation's terms turn or feed the field once in the run. */
function activeAmplitude({ equations, fields, axes, time }: Problem): number {
  const middle: Bindings = [
    ...axes.map(({ from, to }, n) => [[X, Y][n], 0.45 * from + 0.55 * to] as const),
    [T, time.end],
  ];
  const at = (term: Expr, amplitude: number): Expr =>
    evaluate(term, [...middle, ...fields.map((u) => [u, amplitude] as const)]);
  const effect = (rate: Expr): number => (time.end - time.start) * evaluate(call('abs', rate)).re;
  const { induced } = partsOfG(equations[0]);
  const amplitudes = Array.from({ length: 101 }, (_, n) => 16 ** (n - 50));
  const first = amplitudes.findIndex((each) => effect(sub(at(induced, 16 * each), at(induced, each))) >= 1);
  // A logarithm acts alike at every amplitude, and a saturable term may never act so much.
  return effect(at(termsOf(equations[0], 'source'), 0)) || (first > 0 ? amplitudes[first] : 1);
}

function amplitudeOf(problem: Problem): number {
  const { initial, axes } = problem;
  const { masses } = initial.groundState ?? {};
  if (masses) return Math.sqrt(axes.reduce((density, { from, to }) => density / (to - from), Math.max(...masses)));
  if (initial.groundState) return activeAmplitude(problem);
  const rough = initialPeak(problem, 64);
  if (rough > 0 && unitFor(rough, ORDINARY.field) === 1) return rough;
  return initialPeak(problem, axes.length === 1 ? 2 ** 20 : 2 ** 10) || activeAmplitude(problem);
}

export function unitsOf(problem: Problem): Units {
  const { axes, time } = problem;
  return {
    field: unitFor(amplitudeOf(problem), ORDINARY.field),
    time: unitFor(time.end - time.start, ORDINARY.time),
    lengths: [0, 1].map((n) => (axes[n] ? unitFor(axes[n].to - axes[n].from, ORDINARY.length) : 1)),
  };
}

/** The problem in those units, and the unit of each of the user's integrands. */
export function inUnits(problem: Problem, units: Units): { problem: Problem; integrands: ReadonlyMap<string, number> } {
  const { field, time, lengths } = units;
  if ([field, time, ...lengths].every((unit) => unit === 1)) return { problem, integrands: new Map() };
  const sized = rescaler((of) => (of === X ? lengths[0] : of === Y ? lengths[1] : of === T ? time : field));
  const over =
    (unit: number) =>
    (expr: Expr): Expr =>
      mul(sized(expr).size / unit, sized(expr).expr);

  const wallOf = ({ kind, value, data, absorber }: Boundary, length: number): Boundary => ({
    kind,
    value: over(1 / length)(value),
    data: data?.map(over(kind === 'neumann data' ? field / length : field)),
    absorber: absorber && {
      order: absorber.order,
      width: absorber.width && absorber.width / length,
      band: absorber.band && [absorber.band[0] * length, absorber.band[1] * length],
      coefficients: absorber.coefficients && {
        a0: absorber.coefficients.a0 * length,
        a: absorber.coefficients.a.map((each) => each * length),
        d: absorber.coefficients.d.map((each) => each * length ** 2),
      },
    },
  });
  const axes = problem.axes.map((axis, n): Axis => ({
    ...axis,
    from: axis.from / lengths[n],
    to: axis.to / lengths[n],
    ends: [wallOf(axis.ends[0], lengths[n]), wallOf(axis.ends[1], lengths[n])],
  }));
  const equations = problem.equations.map(({ key, residual }) => sortEquation(key, sized(residual).expr));
  const { polygon, initial } = problem;
  const state = initial.groundState;
  const integrands = [...problem.diagnostics].map(([name, integrand]) => ({ name, ...sized(integrand) }));
  return {
    integrands: new Map(integrands.map(({ name, size }) => [name, size])),
    problem: {
      ...problem,
      axes,
      equations,
      invariants: deriveInvariants(equations, axes),
      polygon: polygon && { ...polygon, vertices: polygon.vertices.map(([x, y]) => [x / lengths[0], y / lengths[1]]) },
      initial: {
        formulas: initial.formulas.map(over(state ? 1 : field)),
        rates: initial.rates?.map(over(field / time)),
        groundState: state && {
          masses: state.masses?.map((mass) => mass / field ** 2 / volumeUnit(units)),
          frequency: state.frequency && state.frequency * time,
          guess: state.guess && sized(state.guess).expr,
        },
      },
      formula: (key, text, power) => over(time ** power)(problem.formula(key, text, power)),
      exact: problem.exact?.map(over(field)),
      time: {
        ...problem.time,
        start: problem.time.start / time,
        end: problem.time.end / time,
        step: over(time)(problem.time.step),
      },
      diagnostics: new Map(integrands.map(({ name, expr }) => [name, expr])),
    },
  };
}
