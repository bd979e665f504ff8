/** The flow of  u_t = i g u + R  at each point, with time held still. */
import { array, type DeviceArray } from '../../backend/arrays';
import { map, type Operation } from '../../backend/operations';
import { formula } from '../../formula/template';
import { abs2, add, equals, mul, sub, type Expr } from '../../formula/tree';
import { termsOf, type FieldEquation } from '../../problem/equation';
import type { Problem } from '../../problem/problem';
import { STEP, type Setup, type Stepper } from '../method';
import { increased } from '../stages';
import type { SpectralSpace } from './space';

/** Whether g stays constant along the flow, so that u·exp(i g t) solves it exactly. */
export function isRotation({ equations }: Problem): boolean {
  if (
    equations.some(({ terms }) =>
      terms.some(({ kind, rate }) => !rate && !['linear', 'swept dispersion', 'phase', 'gain'].includes(kind)),
    )
  )
    return false;
  if (equations.some(({ terms }) => terms.some(({ rate }) => rate)))
    return equations.every(({ gain }) => equals(gain, 0));
  return (
    equations.every(({ gain }) => equals(gain, 0)) ||
    equations.every(({ phase, gain }) => !phase.hasField && !gain.hasField)
  );
}

const pointwiseRest = (equation: FieldEquation): Expr => termsOf(equation, 'source', 'mixing');

/** Whether the local part looks at other points. */
export const looksAround = ({ equations }: Problem): boolean =>
  equations.some(({ terms }) =>
    terms.some(({ kind }) => ['derivative coupling', 'derivative nonlinearity', 'nonlocal'].includes(kind)),
  );

/** For a part that does not look around. */
export function localFlow(setup: Setup, time: Expr, duration: Expr): Operation[] {
  const { problem, fields, bind } = setup;
  const gAt = (values: readonly Expr[]): Expr[] =>
    problem.equations.map(({ phase, gain }) => bind(add(phase, gain), time, values));
  const g = gAt(fields);
  const changes = fields.map((u, n) => formula`${u} * expm1(i * (${g[n]} * ${duration}))`);

  if (!isRotation(problem)) {
    // Lawson's Runge-Kutta step of order 4: the rotation by the first g is exact, so a stiff g does no harm.
    const halfTurns = g.map((each) => formula`exp(i * (${each} * (${duration} / 2)))`);
    const slopes = (values: readonly Expr[]): Expr[] =>
      gAt(values).map(
        (moved, n) =>
          formula`i * (${moved} - ${g[n]}) * ${values[n]} + ${bind(pointwiseRest(problem.equations[n]), time, values)}`,
      );
    const middle = fields.map((u, n) => formula`${u} * ${halfTurns[n]}`);
    const k1 = problem.equations.map(
      (equation, n) => formula`${bind(pointwiseRest(equation), time)} * ${halfTurns[n]}`,
    );
    const k2 = slopes(middle.map((u, n) => formula`${u} + ${duration} / 2 * ${k1[n]}`));
    const k3 = slopes(middle.map((u, n) => formula`${u} + ${duration} / 2 * ${k2[n]}`));
    const k4 = slopes(middle.map((u, n) => formula`(${u} + ${duration} * ${k3[n]}) * ${halfTurns[n]}`));
    changes.forEach((turn, n) => {
      changes[n] =
        formula`${turn} + ${duration} / 6 * ((${k1[n]} + 2 * (${k2[n]} + ${k3[n]})) * ${halfTurns[n]} + ${k4[n]})`;
    });
  }
  const assignments = fields.flatMap((u, n) => (equals(changes[n], 0) ? [] : [[u, increased(u, changes[n])] as const]));
  return assignments.length > 0 ? [map(...assignments)] : [];
}

/** Damps the fields in the absorbing layers, and adds the density that they lose to `lost`. */
function absorb({ problem, space, fields }: Setup<SpectralSpace>, lost: DeviceArray, duration: Expr): Operation {
  const changes = problem.equations.map((equation) => formula`expm1(-${space.damping(equation)} * ${duration})`);
  return map(...fields.map((u, n) => [u, increased(u, mul(u, changes[n]))] as const), [
    lost,
    sub(lost, add(...fields.map((u, n) => formula`${abs2(u)} * ${changes[n]} * (2 + ${changes[n]})`))),
  ]);
}

/** Layers damp between steps alone, as a stage may run backwards in time. `weight` is in shares of STEP. */
export function layerDamping(setup: Setup<SpectralSpace>): {
  damp(weight: number): Operation[];
  stepper: Pick<Stepper, 'state' | 'absorbed'>;
} {
  const { space, fields } = setup;
  const lost = space.window && array('absorbed', space.shape, 'real');
  return {
    damp: (weight) => (lost ? [absorb(setup, lost, mul(weight, STEP))] : []),
    stepper: {
      state: lost && [lost],
      absorbed: lost && add(lost, mul(sub(1, space.inside), add(...fields.map(abs2)))),
    },
  };
}
