/** The implicit system of a step, and its tridiagonal parts. */
import type { DeviceArray } from '../../backend/arrays';
import { tridiagonal, type Operation, type Rows } from '../../backend/operations';
import { shifted } from '../../backend/views';
import { formula } from '../../formula/template';
import { add, div, mul, neg, ONE, ZERO, type Expr } from '../../formula/tree';
import { dispersionOf, type FieldEquation } from '../../problem/equation';
import type { Spread } from './coefficients';
import type { DifferenceSpace } from './space';

/** The operator  volume·(1 − duration·(second derivatives + rate)),  on the points that no wall sets. */
export interface System {
  readonly space: DifferenceSpace;
  readonly equation: FieldEquation;
  readonly duration: Expr;
  /** What multiplies the field at each point in u_t. */
  readonly rate?: Expr;
  /** For each axis, as `DifferenceSpace.robin`. */
  readonly intake?: readonly Expr[];
  /** For each axis, if the dispersion varies: its factor outside the derivatives, and that on the faces. */
  readonly spreads?: readonly Pick<Spread, 'outer' | 'inner'>[];
  /** In 1D, in place of the mesh's own. */
  readonly free?: Expr;
}

/** duration·a/h², for the term a·∂²u along an axis. */
export function strengthOf({ space, equation, duration, spreads }: System, axis: number): Expr {
  return mul(div(spreads?.[axis].outer ?? dispersionOf(equation, axis), space.spacing(axis) ** 2), duration);
}

/** 1 + extra − duration·a·∂² along one axis of the box. A row that a wall sets is 1 + extra alone. */
export function rowsAlong(system: System, axis: number, extra: Expr = ZERO): Rows {
  const line = system.space.lines[axis];
  const [volume, face, free] = [
    line.volume,
    mul(line.face, system.spreads?.[axis].inner ?? ONE),
    system.free ?? line.free,
  ];
  const strength = mul(strengthOf(system, axis), div(free, volume));
  const back = shifted(face, axis, -1);
  return {
    lower: neg(mul(strength, back)),
    diagonal: formula`1 + ${extra} + ${strength} * (${back} + ${face} - ${system.intake?.[axis] ?? 0})`,
    upper: neg(mul(strength, face)),
  };
}

/** Solves along each axis in turn. In 1D that solves the system; in 2D it solves it but for a term in duration². */
export function sweeps(system: System, target: DeviceArray, right: Expr): Operation[] {
  const { space, duration, rate = ZERO } = system;
  const volume = mul(...space.lines.map((line) => line.volume));
  return space.lines.map((_, axis) =>
    axis === 0
      ? tridiagonal(target, 0, rowsAlong(system, 0, neg(mul(duration, rate))), div(right, volume))
      : tridiagonal(target, axis, rowsAlong(system, axis), target),
  );
}

/** Rows as a formula of the array that they multiply. */
export function timesRows({ lower, diagonal, upper }: Rows, axis: number, x: Expr): Expr {
  return add(mul(lower, shifted(x, axis, -1)), mul(diagonal, x), mul(upper, shifted(x, axis, 1)));
}
