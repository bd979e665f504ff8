/** Conjugate gradients for a complex symmetric system, with the unconjugated product (van der Vorst and Melissen). */
import { array, SCALAR, type DeviceArray } from '../../backend/arrays';
import { map, reduce, sum, type Computed, type Operation } from '../../backend/operations';
import { formula } from '../../formula/template';
import { abs2, conj, mul, type Expr } from '../../formula/tree';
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

/**
 * The unconjugated product of a travelling wave with itself all but vanishes, and conjugate gradients would then
 * divide noise by noise. Below this share of the product of the norms, a pass minimises the residual instead.
 */
const LEAST_PRODUCT = 1e-4;

/** `residual` holds the right side, and is used up. */
export function cocg(krylov: Krylov, x: DeviceArray, residual: DeviceArray): Operation[] {
  const [direction, image] = ['direction', 'image'].map((name) => array(name, x.shape, 'complex'));
  const scalars = (type: 'real' | 'complex', ...names: string[]): DeviceArray[] =>
    names.map((name) => array(name, SCALAR, type));
  const [rho, previous, curvature, overlap] = scalars('complex', 'rho', 'previous rho', 'curvature', 'overlap');
  const [first, left, remaining] = scalars('real', 'first residual', 'residual left', 'new residual');
  const [zNorm, imageNorm, wasSound] = scalars('real', 'preconditioned norm', 'image norm', 'was sound');
  const { operations, value: z } = krylov.precondition(residual);
  const isSound = formula`abs2(${rho} / (sqrt(${left}) * sqrt(${zNorm}))) - ${LEAST_PRODUCT ** 2}`;
  const alpha = formula`select(${isSound}, ${rho} / ${curvature}, ${overlap} / ${imageNorm})`;
  const beta = formula`select(min(${isSound}, ${wasSound}), ${rho} / ${previous}, 0)`;
  const loop = {
    excess: formula`${left} - ${krylov.tolerance}^2 * ${first}`,
    most: krylov.iterations,
    failure: `the linear solver did not converge in ${krylov.iterations} iterations. Lower time.step, or raise method.iterations.`,
  };
  const body = [
    ...operations,
    reduce(sum(rho, mul(residual, z)), sum(zNorm, abs2(z))),
    map([direction, formula`${z} + ${beta} * ${direction}`]),
    map([image, krylov.multiply(direction)]),
    reduce(
      sum(curvature, mul(direction, image)),
      sum(overlap, mul(conj(image), residual)),
      sum(imageNorm, abs2(image)),
    ),
    map([x, formula`${x} + ${alpha} * ${direction}`], [residual, formula`${residual} - ${alpha} * ${image}`]),
    reduce(sum(remaining, abs2(residual))),
  ];
  return [
    map([x, 0], [direction, 0]),
    reduce(sum(first, abs2(residual))),
    ...countedLoop(krylov.counter, loop, body, {
      start: [
        [left, first],
        [previous, 1],
        [wasSound, -1],
      ],
      update: [
        [previous, rho],
        [wasSound, isSound],
        [left, remaining],
      ],
    }),
  ];
}
