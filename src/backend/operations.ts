/** The few operations that methods are written in. They are plain data; a backend compiles them. */
import { toExpr, variable, type Expr, type Operand, type Variable } from '../formula/tree';
import { arraysOf, commonShape, storageOf, type DeviceArray, type Shape } from './arrays';
import type { Basis } from './basis';

/** In any formula: the relative error of one rounding, on the backend that runs it. */
export const ROUNDING = variable('rounding');

export interface Assignment {
  readonly target: DeviceArray;
  readonly value: Expr;
}

/** Formulas at every point of targets of one shape. All are evaluated before any is stored. */
export interface MapOperation {
  readonly kind: 'map';
  readonly assignments: readonly Assignment[];
}

/** Complex arrays of one shape, which may be the same array. */
export interface AlongAxis {
  readonly source: DeviceArray;
  readonly target: DeviceArray;
  readonly axis: number;
  readonly basis: Basis;
}

/** Transform, multiply, transform back. In the multiplier, an array's index along the axis is the mode's slot. */
export interface SpectralOperation extends AlongAxis {
  readonly kind: 'spectral';
  readonly multiplier: Expr;
  /** Add the result to the target, rather than replace it. */
  readonly accumulate: boolean;
}

export interface TransformOperation extends AlongAxis {
  readonly kind: 'transform';
  readonly direction: 'forward' | 'inverse';
}

export interface Reduction extends Assignment {
  readonly combine: 'sum' | 'max';
}

/** Sums and maxima over x and y, into one value for each member of the batch. */
export interface ReduceOperation {
  readonly kind: 'reduce';
  readonly reductions: readonly Reduction[];
  readonly over: Shape;
}

/** lower·x[n − 1] + diagonal·x[n] + upper·x[n + 1]. Indices run round, so a plain system has zeros in its corners. */
export interface Rows {
  readonly lower: Expr;
  readonly diagonal: Expr;
  readonly upper: Expr;
}

/** Solves a system along every line of the target. Only `right` may read the target, and at its own point. */
export interface TridiagonalOperation extends Rows {
  readonly kind: 'tridiagonal';
  readonly target: DeviceArray;
  readonly axis: number;
  readonly right: Expr;
}

/** A pivot below this share of its row is rounding noise, and the solve ends in a `Breakdown`. */
export const smallestPivot = (rounding: number, length: number): number => 4 * rounding * Math.sqrt(length);
export const ZERO_PIVOT = 'a tridiagonal system is singular to rounding. Lower time.step, or use --precision double.';

/** Runs the body while a scalar is above zero. To need more than `most` passes is a `Breakdown`. */
export interface RepeatOperation {
  readonly kind: 'repeat';
  readonly excess: Expr;
  readonly body: readonly Operation[];
  readonly most: number;
  /** The breakdown's message. */
  readonly failure: string;
}

export type Operation =
  MapOperation | SpectralOperation | TransformOperation | ReduceOperation | TridiagonalOperation | RepeatOperation;

/** A formula that is valid once its operations have run. */
export interface Computed {
  readonly operations: readonly Operation[];
  readonly value: Expr;
}

/** Operations that are compiled once and replayed. `inputs` are the reals that each run is given. */
export interface Program {
  readonly name: string;
  readonly operations: readonly Operation[];
  readonly inputs: readonly Variable[];
  /** It changes nothing that a step depends on, so running it once more does no harm. */
  readonly onlyLooks?: boolean;
}

export function map(...pairs: readonly (readonly [target: DeviceArray, value: Operand])[]): MapOperation {
  const assignments = pairs.map(([target, value]) => ({ target, value: toExpr(value) }));
  const viewedArrays = arraysOf(...assignments.map(({ value }) => value))
    .filter((each) => each.view)
    .map(storageOf);
  const raced = assignments.find(({ target }) => viewedArrays.includes(target));
  if (raced) throw new Error(`A map reads other points of its own target, ${raced.target.name}.`);
  return { kind: 'map', assignments };
}

export function tridiagonal(target: DeviceArray, axis: number, rows: Rows, right: Expr): TridiagonalOperation {
  return { kind: 'tridiagonal', target, axis, ...rows, right };
}

export function repeat(
  loop: Pick<RepeatOperation, 'excess' | 'most' | 'failure'>,
  body: readonly Operation[],
): RepeatOperation {
  return { kind: 'repeat', ...loop, body };
}

export function spectral(along: AlongAxis, multiplier: Expr, accumulate = false): SpectralOperation {
  return { kind: 'spectral', ...along, multiplier, accumulate };
}

export function transform(along: AlongAxis, direction: TransformOperation['direction']): TransformOperation {
  return { kind: 'transform', ...along, direction };
}

export const sum = (target: DeviceArray, value: Expr): Reduction => ({ target, value, combine: 'sum' });
export const max = (target: DeviceArray, value: Expr): Reduction => ({ target, value, combine: 'max' });

export function reduce(...reductions: readonly Reduction[]): ReduceOperation {
  return { kind: 'reduce', reductions, over: commonShape(arraysOf(...reductions.map((each) => each.value))) };
}

export function formulasOf(operation: Operation): Expr[] {
  if (operation.kind === 'map') return operation.assignments.map((each) => each.value);
  if (operation.kind === 'reduce') return operation.reductions.map((each) => each.value);
  if (operation.kind === 'repeat') return [operation.excess, ...operation.body.flatMap(formulasOf)];
  if (operation.kind === 'tridiagonal') return [operation.lower, operation.diagonal, operation.upper, operation.right];
  return operation.kind === 'spectral' ? [operation.source, operation.multiplier] : [operation.source];
}

export function targetsOf(operation: Operation): DeviceArray[] {
  if (operation.kind === 'map') return operation.assignments.map((each) => each.target);
  if (operation.kind === 'repeat') return operation.body.flatMap(targetsOf);
  return operation.kind === 'reduce' ? operation.reductions.map((each) => each.target) : [operation.target];
}

/** Every array that the programs read or write. */
export function arraysIn(programs: readonly Program[]): DeviceArray[] {
  const operations = programs.flatMap((each) => each.operations);
  const used = arraysOf(...operations.flatMap((operation) => [...targetsOf(operation), ...formulasOf(operation)]));
  return [...new Set(used.map(storageOf))];
}
