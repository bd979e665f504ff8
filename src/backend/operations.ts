/** The few operations that methods are written in. They are plain data; a backend compiles them. */
import { toExpr, type Expr, type Operand, type Variable } from '../formula/tree';
import { arraysOf, commonShape, type DeviceArray, type Shape } from './arrays';
import type { Basis } from './basis';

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

export type Operation = MapOperation | SpectralOperation | TransformOperation | ReduceOperation;

/** Operations that are compiled once and replayed. `inputs` are the reals that each run is given. */
export interface Program {
  readonly name: string;
  readonly operations: readonly Operation[];
  readonly inputs: readonly Variable[];
}

export function program(name: string, operations: readonly Operation[], inputs: readonly Variable[] = []): Program {
  return { name, operations, inputs };
}

export function map(...assignments: readonly (readonly [target: DeviceArray, value: Operand])[]): MapOperation {
  return { kind: 'map', assignments: assignments.map(([target, value]) => ({ target, value: toExpr(value) })) };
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
  return operation.kind === 'spectral' ? [operation.source, operation.multiplier] : [operation.source];
}

export function targetsOf(operation: Operation): DeviceArray[] {
  if (operation.kind === 'map') return operation.assignments.map((each) => each.target);
  return operation.kind === 'reduce' ? operation.reductions.map((each) => each.target) : [operation.target];
}

/** Every array that the programs read or write. */
export function arraysIn(programs: readonly Program[]): DeviceArray[] {
  const operations = programs.flatMap((each) => each.operations);
  return arraysOf(...operations.flatMap((operation) => [...targetsOf(operation), ...formulasOf(operation)]));
}
