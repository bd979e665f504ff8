/** The whole Jacobian of a 1D step, as a block system. Each field and its conjugate are two unknowns. */
import { matrixOf, solveBlocks, type Matrix } from '../../backend/blocks';
import type { Operation, Rows } from '../../backend/operations';
import { differentiate } from '../../formula/differentiate';
import { formula } from '../../formula/template';
import { add, call, conj, div, I, mul, ONE, sub, substituter, variable, type Expr } from '../../formula/tree';
import { isPeriodic } from '../../problem/domain';
import { coefficientOf, remainderOf } from '../../problem/equation';
import type { Problem } from '../../problem/problem';
import type { Setup } from '../method';
import type { FieldStep } from './field-step';
import { rowsAlong } from './lines';
import type { DifferenceSpace } from './space';

/** The pointwise part of each u_t: all but the derivatives. */
export const localRates = ({ equations }: Problem): Expr[] =>
  equations.map((equation) => add(mul(coefficientOf(equation, 0, 0), equation.field), remainderOf(equation)));

export const lineObjection = ({ axes }: Problem): string | undefined =>
  axes.length > 1 ? 'two dimensions' : undefined;

/**
 * Solves (1 − factor·J) x = right, with J taken at `values`. The factor may be complex, with an imaginary unit that acts
 * on the real system; each result is then the real part in that sense.
 */
export function solveLinearised(
  setup: Setup<DifferenceSpace>,
  steps: readonly FieldStep[],
  at: { values: readonly Expr[]; time: Expr },
  factor: Expr,
  rights: readonly Expr[],
  reach?: number,
): { operations: Operation[]; values: Expr[] } {
  const { problem, space, bind } = setup;
  const parts = problem.fields.flatMap(() => [variable('re'), variable('im')]);
  const inParts = substituter(problem.fields.map((field, n) => [field, add(parts[2 * n], mul(I, parts[2 * n + 1]))]));
  const atValues = substituter(parts.map((part, n) => [part, call(n % 2 === 0 ? 're' : 'im', at.values[n >> 1])]));
  const slopes = localRates(problem).map((rate) =>
    parts.map((part) => atValues(bind(differentiate(inParts(rate), part), at.time))),
  );
  const rows = steps.map(({ system }) => rowsAlong({ ...system, duration: ONE }, 0));
  const free = steps[0].system.free ?? space.mesh.free;

  const block = (name: keyof Rows): Matrix =>
    matrixOf(parts.length, (j, k) => {
      const [n, m, isOwn] = [j >> 1, k >> 1, name === 'diagonal' && j === k];
      // A conjugate's row is the conjugate of the field's, with each pair of columns exchanged.
      const local = formula`${free} * (${slopes[n][2 * m]} + ${j % 2 === k % 2 ? -1 : 1} * i * ${slopes[n][2 * m + 1]}) / 2`;
      const entry = add(j === k ? sub(Number(isOwn), rows[n][name]) : 0, name === 'diagonal' ? local : 0);
      return sub(Number(isOwn), mul(factor, j % 2 === 0 ? entry : conj(entry)));
    });
  const whole = { lower: block('lower'), diagonal: block('diagonal'), upper: block('upper') };
  const { operations, unknowns } = solveBlocks(
    space.shape,
    whole,
    rights.flatMap((right) => [right, conj(right)]),
    reach ?? (isPeriodic(space.axes[0]) ? Infinity : space.shape[0]),
  );
  return { operations, values: rights.map((_, n) => div(add(unknowns[2 * n], conj(unknowns[2 * n + 1])), 2)) };
}
