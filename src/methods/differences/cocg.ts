/** Conjugate gradients for a complex symmetric system, with the unconjugated product (van der Vorst and Melissen). */
import { array, SCALAR, type DeviceArray } from '../../backend/arrays';
import { map, reduce, sum, type Computed, type Operation } from '../../backend/operations';
import { formula } from '../../formula/template';
import { abs2, mul, type Expr } from '../../formula/tree';
import { countedLoop } from '../iteration';

export interface Krylov {
  multiply(x: DeviceArray): Expr;
  precondition(residual: DeviceArray): Computed;
  /** On the norm of the residual, relative to the first. */
  readonly tolerance: Expr;
  readonly iterations: number;
  /** Receives the most iterations that a solve has taken. */
  readonly counter: DeviceArray;
}

/** `residual` holds the right side, and is used up. */
export function cocg(krylov: Krylov, x: DeviceArray, residual: DeviceArray): Operation[] {
  const [direction, image] = ['direction', 'image'].map((name) => array(name, x.shape, 'complex'));
  const [rho, previous, curvature] = ['rho', 'previous rho', 'curvature'].map((name) => array(name, SCALAR, 'complex'));
  const [first, left] = ['first residual', 'residual left'].map((name) => array(name, SCALAR, 'real'));
  const { operations, value: z } = krylov.precondition(residual);
  const alpha = formula`${rho} / ${curvature}`;
  const loop = {
    excess: formula`${left} - ${krylov.tolerance}^2 * ${first}`,
    most: krylov.iterations,
    failure: `the linear solver did not converge in ${krylov.iterations} iterations. Lower time.step, or raise method.iterations.`,
  };
  const body = [
    ...operations,
    reduce(sum(rho, mul(residual, z))),
    map([direction, formula`${z} + ${rho} / ${previous} * ${direction}`]),
    map([image, krylov.multiply(direction)]),
    reduce(sum(curvature, mul(direction, image))),
    map([x, formula`${x} + ${alpha} * ${direction}`], [residual, formula`${residual} - ${alpha} * ${image}`]),
    reduce(sum(left, abs2(residual))),
  ];
  return [
    map([x, 0], [direction, 0]),
    reduce(sum(first, abs2(residual))),
    ...countedLoop(krylov.counter, loop, body, {
      start: [
        [left, first],
        [previous, 1],
      ],
      update: [[previous, rho]],
    }),
  ];
}
