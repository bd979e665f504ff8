/** The local step of Bao and Zheng, for a system Φ_t = i A(Φ) Φ with a Hermitian A. It keeps Σ|Φ|² at each point. */
import { array, SCALAR } from '../../backend/arrays';
import { map, max, reduce, repeat, ROUNDING, type Operation } from '../../backend/operations';
import { InputError } from '../../formula/errors';
import { formula } from '../../formula/template';
import { abs2, add, call, conj, div, evaluate, I, mul, sub, T, type Expr } from '../../formula/tree';
import { termsOf } from '../../problem/equation';
import { keepsMass, probes } from '../../problem/invariants';
import type { Problem } from '../../problem/problem';
import type { FormulaText } from '../../problem/schema';
import { STEP, type Setup } from '../method';
import { arraysLike, assign, increased } from '../stages';
import { total } from '../tableaux';

type Matrix = (row: number, column: number) => Expr;

/** The rotations on the diagonal, and the mixing P as (PΦ* + ΦP*)/|Φ|² less its part along Φ. */
function derivedMatrix({ equations, fields }: Problem): Matrix {
  const forces = equations.map((equation) => div(termsOf(equation, 'mixing'), I));
  const density = call('max', add(...fields.map(abs2)), 1e-30);
  const along = div(call('re', add(...fields.map((u, n) => mul(conj(u), forces[n])))), density);
  return (j, k) =>
    formula`${j === k ? equations[j].phase : 0} + ((${forces[j]} - ${along} * ${fields[j]}) * conj(${fields[k]}) + ${fields[j]} * conj(${forces[k]})) / ${density}`;
}

/** The user's upper triangle, once it has given the equation's terms at some generic points. */
function givenMatrix(problem: Problem, rows: readonly (readonly FormulaText[])[]): Matrix {
  const { fields, equations, axes, time } = problem;
  if (rows.length !== fields.length || rows.some(({ length }, n) => length !== fields.length - n)) {
    throw new InputError(`method.matrix: give ${fields.length} rows, each from the diagonal to its end.`);
  }
  const upper = rows.map((row, j) => row.map((text, n) => problem.formula(`method.matrix.${j}.${n}`, text, -1)));
  const matrix: Matrix = (j, k) =>
    j === k ? call('re', upper[j][0]) : j < k ? upper[j][k - j] : conj(upper[k][j - k]);
  for (const probe of probes(fields, axes)) {
    const at = (value: Expr): number =>
      evaluate(call('abs', value), [
        ...probe,
        [T, time.start + (time.end - time.start) * Math.abs(Math.sin(evaluate(abs2(fields[0]), probe).re * 99))],
      ]).re;
    equations.forEach((equation, j) => {
      const terms = fields.map((u, k) => mul(I, matrix(j, k), u));
      if (
        at(sub(add(...terms), add(mul(I, equation.phase, fields[j]), termsOf(equation, 'mixing')))) <=
        1e-9 * total(terms.map(at))
      )
        return;
      throw new InputError(
        `method.matrix: its row ${j + 1} times the fields is not the local part of ${equation.key}. Correct it, or leave the matrix out.`,
      );
    });
  }
  return matrix;
}

export function unitaryFlow(setup: Setup, time: Expr, rows?: readonly (readonly FormulaText[])[]): Operation[] {
  const { problem, fields, bind } = setup;
  if (
    !problem.equations.every(({ terms }) =>
      terms.every(({ kind }) => ['linear', 'swept dispersion', 'phase', 'mixing'].includes(kind)),
    ) ||
    !keepsMass(problem.equations, problem.axes)
  ) {
    throw new InputError(
      'method.local: "unitary" needs pointwise terms that keep the sum of the masses. Scale the fields so that they do, or remove the option.',
    );
  }
  const matrix = rows ? givenMatrix(problem, rows) : derivedMatrix(problem);
  const pairs = fields.flatMap((_, j) => fields.slice(j).map((_, n) => [j, j + n]));
  const entries = pairs.map(() => array('matrix', fields[0].shape, 'complex'));
  const stored: Matrix = (j, k) =>
    j > k
      ? conj(stored(k, j))
      : j === k
        ? call('re', entries[pairs.findIndex(([a, b]) => a === j && b === k)])
        : entries[pairs.findIndex(([a, b]) => a === j && b === k)];
  const [terms, changes] = ['term', 'change'].map((name) => arraysLike(fields, name));
  const [power, excess] = ['power', 'excess'].map((name) => array(name, SCALAR, 'real'));
  const next = fields.map(
    (_, j) => formula`i * ${STEP} / ${power} * ${add(...terms.map((term, k) => mul(stored(j, k), term)))}`,
  );
  const loop = { excess, most: 40, failure: 'the exponential of the local step did not converge. Lower time.step.' };
  // Taylor's series of exp(i·STEP·A)Φ − Φ, until its terms are lost in rounding.
  const exponential = [
    map(...fields.flatMap((u, n) => [[terms[n], u] as const, [changes[n], 0] as const])),
    map([power, 1], [excess, 1]),
    repeat(loop, [
      map(...next.flatMap((value, n) => [[terms[n], value] as const, [changes[n], add(changes[n], value)] as const])),
      reduce(max(excess, formula`${add(...terms.map(abs2))} - ${ROUNDING}^2 * ${add(...fields.map(abs2))} - 1e-36`)),
      map([power, add(power, 1)]),
    ]),
  ];
  const predicted = fields.map((u, n) => add(u, changes[n]));
  return [
    assign(entries, (n) => bind(matrix(pairs[n][0], pairs[n][1]), time)),
    ...exponential,
    assign(entries, (n) => div(add(entries[n], bind(matrix(pairs[n][0], pairs[n][1]), time, predicted)), 2)),
    ...exponential,
    assign(fields, (n) => increased(fields[n], changes[n])),
  ];
}
