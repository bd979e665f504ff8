/**
 * Sun's transparent boundary. Beyond the wall u_t = a·u_xx + i·g·u with constant g, so ∂ₙu is −1/√a times the half
 * derivative in time. On steps that is  ∂ₙu = −κ·(2m − Σ d_l·e^{iglτ}·m_l),  with m_l the wall's value l steps ago.
 *
 * d_l is an integral of e^{−s(l − 1)} over s. The trapezoidal rule in ln s gives it to rounding as a sum of a few
 * exponentials, so the whole history is one number for each, however long the run.
 */
import { array, lineShape, SCALAR, type DeviceArray } from '../../backend/arrays';
import { map, reduce, sum, type Operation } from '../../backend/operations';
import { onLine } from '../../backend/views';
import { formula } from '../../formula/template';
import { add, call, div, equals, evaluate, mul, T, X, type Expr } from '../../formula/tree';
import { coefficientOf, dispersionOf, partsOfG, type FieldEquation } from '../../problem/equation';
import type { Problem } from '../../problem/problem';
import { isNonlinear, STEP, type Setup } from '../method';
import { increased } from '../stages';
import type { DifferenceSpace } from './space';

const MODES = 128;
const SPACING = 0.25;

/** Mode 0 forgets at once, and makes d₁ exact. */
const DECAYS = Float64Array.from({ length: MODES }, (_, n) => (n === 0 ? 80 : Math.exp(3.75 - n * SPACING)));
const WEIGHTS = DECAYS.map((s, n) => (n === 0 ? 0 : (SPACING * Math.expm1(-s) ** 2) / Math.sqrt(Math.PI * s)));
WEIGHTS[0] = 4 - 2 * Math.SQRT2 - WEIGHTS.reduce((a, b) => a + b);

const [decays, weights] = [DECAYS, WEIGHTS].map((values) =>
  array('kernel', lineShape(0, MODES), 'real', () => values.slice()),
);

/** One field's transparent ends, in 1D. */
export class TransparentEnds {
  readonly state: readonly DeviceArray[];
  /** Forms the sums over the history. */
  readonly recall: readonly Operation[];
  /** h·∂ₙu is intake·m + inflow, at the walls. */
  readonly intake: Expr;
  readonly inflow: Expr;
  /** The mass that has left, in cells, to be summed over the grid. */
  readonly absorbed: Expr;
  private readonly ends;

  constructor({ problem, space }: Setup<DifferenceSpace>, equation: FieldEquation) {
    const [a, h] = [dispersionOf(equation, 0), space.spacing(0)];
    this.ends = space.walls
      .filter(({ kind }) => kind === 'transparent')
      .map(({ mark, index, side }) => {
        const [history, past, lost] = [
          array('history', lineShape(0, MODES), 'complex'),
          array('past', SCALAR, 'complex'),
          array('absorbed', SCALAR, 'real'),
        ];
        const g = evaluate(partsOfG(equation).given, [
          [X, problem.axes[0][side === 0 ? 'from' : 'to']],
          [T, problem.time.start],
        ]);
        const turn = formula`(i * ${g} + ${coefficientOf(equation, 0, 0)}) * ${STEP}`;
        const kappa = formula`${h} / sqrt(pi * ${a}) / sqrt(${STEP})`;
        return {
          mark,
          index,
          history,
          past,
          lost,
          turn,
          intake: mul(-2, kappa),
          inflow: mul(kappa, call('exp', turn), past),
          rate: mul(div(a, h * h), STEP),
        };
      });
    const { ends } = this;
    this.state = ends.flatMap(({ history, lost }) => [history, lost]);
    this.recall = ends.length > 0 ? [reduce(...ends.map(({ history, past }) => sum(past, mul(weights, history))))] : [];
    this.intake = add(...ends.map(({ mark, intake }) => mul(mark, intake)));
    this.inflow = add(...ends.map(({ mark, inflow }) => mul(mark, inflow)));
    this.absorbed = add(...ends.map(({ mark, lost }) => mul(mark, lost)));
  }

  /** Adds a step's value to the history, and counts what left. */
  remember(middle: Expr): Operation[] {
    return this.ends.flatMap(({ index, history, lost, turn, intake, inflow, rate }) => {
      const m = onLine(middle, 0, index);
      return [
        map([lost, formula`${lost} - 2 * re(conj(${m}) * ${rate} * (${intake} * ${m} + ${inflow}))`]),
        map([history, increased(history, formula`${history} * expm1(${turn} - ${decays}) + ${m}`)]),
      ];
    });
  }
}

export function transparentObjection(problem: Problem): string | undefined {
  if (!problem.axes.some(({ ends }) => ends.some(({ kind }) => kind === 'transparent'))) return undefined;
  const isPlain = problem.equations.every(
    (equation) => !equals(dispersionOf(equation, 0), 0) && equation.linear.every(({ orders }) => orders[0] !== 1),
  );
  if (problem.axes.length === 1 && isPlain && !isNonlinear(problem) && problem.time.step.kind === 'constant')
    return undefined;
  return 'a transparent boundary, unless the equation is linear and in 1D, with no first derivative, and the step is fixed ("absorbing" has no such limits)';
}
