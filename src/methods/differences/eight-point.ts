/**
 * The scheme of Sakhabutdinov and others. Each field's equation is  u_t = p·u + q·u_x + a·u_xx + b·u_xxx,  with p and q
 * functions of the moduli, and holds midway between nodes. It needs two conditions at one end and one at the other.
 */
import { array, SCALAR } from '../../backend/arrays';
import { solveBlocks } from '../../backend/blocks';
import { map } from '../../backend/operations';
import { program } from '../../backend/program';
import { shifted } from '../../backend/views';
import { expand, isOfModuli } from '../../formula/expand';
import { formula } from '../../formula/template';
import { add, call, div, I, mul, neg, ONE, sub, ZERO, type Expr } from '../../formula/tree';
import { coefficientOf, type FieldEquation, type Term } from '../../problem/equation';
import type { Problem } from '../../problem/problem';
import { choice } from '../../problem/schema';
import { iterationOptions, untilSettled } from '../iteration';
import { CLOCK, defineMethod, isNonlinear, repeating, STEP } from '../method';
import { arraysLike, assign, increased } from '../stages';
import { total } from '../tableaux';
import { parted } from './coefficients';
import { MIDDLE_TIME } from './field-step';
import { lineObjection } from './newton';
import { DifferenceSpace } from './space';

/** factor·∂(level)·u if it has a level, and factor·u_x if not. */
interface Part {
  readonly factor: Expr;
  readonly level?: Expr;
}

function partsOf({ field }: FieldEquation, { value }: Term): Part[] | undefined {
  const outer = parted(value, (base) => base.kind === 'derivative');
  if (outer?.base.kind !== 'derivative' || outer.base.orders[0] !== 1) return undefined;
  const { of } = outer.base;
  const [beside, within] = [outer.others, of].map((each) => parted(each, (base) => base === field)?.others);
  if (isOfModuli(of)) return beside && isOfModuli(beside) ? [{ factor: beside, level: of }] : undefined;
  if (!within || !isOfModuli(within) || !isOfModuli(outer.others)) return undefined;
  return [{ factor: mul(outer.others, within) }, ...(of === field ? [] : [{ factor: outer.others, level: within }])];
}

const derivativeTerms = ({ terms }: FieldEquation): Term[] =>
  terms.filter(({ kind }) => kind === 'derivative nonlinearity');

function objection(problem: Problem): string | undefined {
  const odd = problem.equations.flatMap((equation) =>
    derivativeTerms(equation).filter((term) => !partsOf(equation, term)),
  )[0];
  const isHigh = problem.equations.some(({ linear }) => linear.some(({ orders }) => orders[0] > 3));
  return (
    lineObjection(problem) ?? (odd ? `the term ${odd.written}` : isHigh ? 'a derivative of order above 3' : undefined)
  );
}

/** 1 if the two conditions belong on the left, and −1 if on the right. At the wrong end the solve blows up. */
function directionOf(equation: FieldEquation, parts: readonly Part[], spacing: number): number {
  const linear = 4 * coefficientOf(equation, 3, 0).re - coefficientOf(equation, 1, 0).re * spacing ** 2;
  const steepening = total(
    parts
      .filter(({ level }) => !level)
      .flatMap(({ factor }) => expand(factor).map(({ coefficient }) => coefficient.re)),
  );
  return (linear || -steepening) < 0 ? -1 : 1;
}

export const eightPoint = defineMethod({
  name: 'eight-point',
  summary:
    'Four nodes on two levels, for coupled fibre modes with third-order dispersion, steepening and a Raman slope',
  order: 2,
  conserves: [],
  accepts: { terms: ['linear', 'phase', 'gain', 'derivative nonlinearity'], boundaries: ['dirichlet'] },
  objection,
  options: iterationOptions.extend({ solves: choice('iterated', 'once') }),
  space: (problem) => new DifferenceSpace(problem),
  plan(setup, options) {
    const { problem, space, fields, bind } = setup;
    const [count] = space.shape;
    const [increments, corrections, middles] = ['increment', 'correction', 'middle'].map((name) =>
      arraysLike(fields, name),
    );
    const atMiddle = (value: Expr): Expr => bind(value, MIDDLE_TIME, middles);
    const solves = problem.equations.map((equation, n) => {
      const parts = derivativeTerms(equation).flatMap((term) => partsOf(equation, term)!);
      const direction = directionOf(equation, parts, space.spacing(0));
      const h = direction * space.spacing(0);
      const at = (f: Expr, by: number): Expr => shifted(f, 0, direction * by);
      const [mean, rise] = [
        (f: Expr): Expr => div(add(f, at(f, -1)), 2),
        (f: Expr): Expr => call('fence', sub(f, at(f, -1))),
      ];
      const sumOver = (hasLevel: boolean): Expr =>
        add(
          ...parts
            .filter(({ level }) => Boolean(level) === hasLevel)
            .map(({ factor, level }) => mul(mean(atMiddle(factor)), level ? div(rise(atMiddle(level)), h) : 1)),
        );
      const p = add(
        coefficientOf(equation, 0, 0),
        mul(I, mean(atMiddle(add(equation.phase, equation.gain)))),
        sumOver(true),
      );
      const q = div(add(coefficientOf(equation, 1, 0), sumOver(false)), h);
      const [a, b] = [div(coefficientOf(equation, 2, 0), 2 * h * h), div(coefficientOf(equation, 3, 0), h ** 3)];
      const rate = (f: Expr): Expr => {
        const [ahead, back] = [sub(at(rise(f), 1), rise(f)), sub(rise(f), at(rise(f), -1))].map((each) =>
          call('fence', each),
        );
        return formula`${p} * ${mean(f)} + ${q} * ${rise(f)} + ${a} * (${ahead} + ${back}) + ${b} * (${ahead} - ${back})`;
      };
      const free = space.tables.add(`free ${direction}`, space.shape, 'real', () =>
        new Float64Array(count).fill(1, direction > 0 ? 2 : 1, count - (direction > 0 ? 1 : 2)),
      );
      const weight = (mass: number, value: Expr): Expr => formula`${free} * (${mass} - ${STEP} / 2 * ${value})`;
      // The second unknown is the correction one node back, which makes four diagonals into three of blocks.
      const behind = [
        [weight(0.5, formula`${p} / 2 - ${q} - ${a} + 3 * ${b}`), weight(0, sub(a, b))],
        [neg(free), ZERO],
      ];
      const diagonal = [
        [add(sub(1, free), weight(0.5, formula`${p} / 2 + ${q} - ${a} - 3 * ${b}`)), ZERO],
        [ZERO, ONE],
      ];
      const before = [
        [weight(0, add(a, b)), ZERO],
        [ZERO, ZERO],
      ];
      const residual = formula`${free} * (${STEP} * (${rate(fields[n])} + ${rate(increments[n])} / 2) - ${mean(increments[n])})`;
      return solveBlocks(
        space.shape,
        { diagonal, lower: direction > 0 ? behind : before, upper: direction > 0 ? before : behind },
        [residual, ZERO],
        count,
      );
    });
    const pass = [
      assign(middles, (n) => add(fields[n], div(increments[n], 2))),
      ...solves.flatMap(({ operations }) => operations),
      map(
        ...solves.flatMap(({ unknowns: [found] }, n) => [
          [corrections[n], found] as const,
          [increments[n], add(increments[n], found)] as const,
        ]),
      ),
    ];
    const [nonlinear, isOnce] = [array('passes', SCALAR, 'real'), options.solves === 'once'];
    const operations = [
      assign(increments, () => 0),
      ...(isOnce ? pass : untilSettled(options, nonlinear, pass, { corrections, increments, fields })),
      assign(fields, (n) => increased(fields[n], increments[n])),
    ];
    return {
      ...repeating(program('step', operations, CLOCK)),
      order: isOnce && isNonlinear(problem) ? 1 : 2,
      counters: { nonlinear },
    };
  },
});
