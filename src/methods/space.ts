import type { DeviceArray, Shape } from '../backend/arrays';
import type { Computed, Operation } from '../backend/operations';
import type { Expr } from '../formula/tree';
import type { FieldEquation } from '../problem/equation';
import type { Grid } from '../problem/grid';
import type { Operator } from './spectral/operator';
import type { Tables } from './tables';

/** What a field's derivatives contribute to the diagnostics. Each is a formula to be summed over the grid. */
export interface Gradients {
  readonly operations: readonly Operation[];
  /** The sums are integrals once multiplied by the volume of a cell, and by this. */
  readonly scale: number;
  /** Re conj(u)·iLu. */
  readonly kinetic: Expr;
  /** Im conj(u)·∂u, along a periodic axis. */
  momentum(axis: number): Expr;
  /** The part of |u|² in the finest third of the modes. */
  readonly fine: Expr;
}

/** A discretisation in space: where the points lie, and how to integrate and differentiate on them. */
export interface Space {
  readonly tables: Tables;
  /** Of its error in the spacing; Infinity if spectral. */
  readonly order: number;
  readonly shape: Shape;
  /** Each point's share of a cell. */
  readonly weight: Expr;
  /** The same on the host, unless they are all 1. */
  shares?(): Float64Array;
  /** If the grid reaches beyond the box: for each axis, the points that lie in it. */
  readonly window?: readonly { readonly start: number; readonly count: number }[];
  /** 1 within the window, and 0 outside. */
  readonly inside: Expr;
  /** Makes values obey the walls. */
  constrain?(values: Float64Array, time: number, field?: number): void;
  /** If the points move: where they are. The grid of `tables` then only counts them. */
  readonly position?: DeviceArray;
  /** L u, without L's constant term. */
  linear(field: DeviceArray, equation: FieldEquation): Computed;
  /** Roughly (1 − duration·L)⁻¹ of a formula. */
  resolve(target: DeviceArray, source: Expr, equation: FieldEquation, duration: Expr): Operation[];
  gradients(field: DeviceArray, equation: FieldEquation): Gradients;
  /** `spare` gives it arrays to work in. */
  derivative(
    field: DeviceArray,
    orders: readonly [x: number, y: number],
    spare: () => DeviceArray,
    operator?: Operator,
  ): Computed;
}

export const shapeOf = ([x, y]: Grid): Shape => [x.count, y?.count ?? 1, 1];

/** A bound on |L| over the modes of a grid. */
export const fastestRate = ({ linear }: FieldEquation, grid: Grid): number =>
  linear.reduce(
    (sum, { coefficient: { re, im }, orders }) =>
      sum + grid.reduce((rate, { spacing }, axis) => rate * (Math.PI / spacing) ** orders[axis], Math.hypot(re, im)),
    0,
  );
