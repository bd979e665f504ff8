import { variable, variablesOf, type Expr, type Variable } from '../formula/tree';

/** Points along x and y, and members of a batch. In formulas, an extent of 1 stretches to any other. */
export type Shape = readonly [x: number, y: number, batch: number];

export const SCALAR: Shape = [1, 1, 1];

/**
 * An array on a backend, and in a formula its value at the current point. On the host it is a
 * Float64Array with x running fastest, complex values as (re, im) pairs.
 */
export interface DeviceArray extends Variable {
  readonly shape: Shape;
  /** Its content when loaded; zeros if missing. */
  readonly content?: () => Float64Array;
  /** If it has no memory of its own, and is another array read at other points. */
  readonly view?: View;
  /** Nothing in it outlives a program, so the backend may borrow it for programs that do not use it. */
  readonly scratch?: boolean;
}

/** Along `axis`, point n is point `offset + direction·n` of the array `of`, counted round its end. */
export interface View {
  readonly of: DeviceArray;
  readonly axis: number;
  readonly offset: number;
  readonly direction: 1 | -1;
}

export const storageOf = (of: DeviceArray): DeviceArray => (of.view ? storageOf(of.view.of) : of);

export function array(name: string, shape: Shape, type: 'real' | 'complex', content?: () => Float64Array): DeviceArray {
  return { ...variable(name, type), shape, content };
}

export const isArray = (expr: Expr): expr is DeviceArray => 'shape' in expr;
export const countOf = (shape: Shape): number => shape[0] * shape[1] * shape[2];
export const sameShape = (a: Shape, b: Shape): boolean => a.every((extent, axis) => extent === b[axis]);

/** The number of reals that the array holds. */
export const lengthOf = (of: DeviceArray): number => countOf(of.shape) * (of.real ? 1 : 2);

/** The shape of a table that varies along one axis only. */
export const lineShape = (axis: number, count: number): Shape => [axis === 0 ? count : 1, axis === 1 ? count : 1, 1];

export function arraysOf(...formulas: readonly Expr[]): DeviceArray[] {
  return variablesOf(...formulas).filter(isArray);
}

/** The smallest shape that all the arrays stretch to. */
export function commonShape(arrays: readonly DeviceArray[]): Shape {
  const extent = (axis: number): number => Math.max(1, ...arrays.map((each) => each.shape[axis]));
  return [extent(0), extent(1), extent(2)];
}
