/** The terms beyond L, g and the pointwise rest, sorted as finite differences treat them. */
import { expand, productOf, sumOf } from '../../formula/expand';
import {
  abs2,
  add,
  call,
  conj,
  div,
  evaluate,
  I,
  mul,
  ONE,
  sub,
  T,
  X,
  Y,
  ZERO,
  type Constant,
  type Derivative,
  type Expr,
} from '../../formula/tree';
import { dispersionOf, type FieldEquation, type Term } from '../../problem/equation';
import type { Problem } from '../../problem/problem';

/** The second derivative along an axis, as  outer·∂(inner·∂u).  One of the two is 1. */
export interface Spread {
  readonly outer: Expr;
  readonly inner: Expr;
  /** The terms that it holds, besides L's. */
  readonly terms: readonly Term[];
}

const isAlong = (node: Expr, axis: number, order: number): node is Derivative =>
  node.kind === 'derivative' && node.orders[axis] === order && node.orders[1 - axis] === 0;

/** A monomial as its one factor that `picks` chooses, and all the rest. */
export function parted(value: Expr, picks: (base: Expr) => boolean): { base: Expr; others: Expr } | undefined {
  const [monomial, ...more] = expand(value);
  const chosen = monomial?.factors.filter(({ base }) => picks(base)) ?? [];
  if (more.length > 0 || chosen.length !== 1 || chosen[0].power !== 1) return undefined;
  return {
    base: chosen[0].base,
    others: productOf({ ...monomial, factors: monomial.factors.filter((each) => each !== chosen[0]) }),
  };
}

export function spreadOf(equation: FieldEquation, axis: number): Spread {
  const [outers, inners]: [Term, Expr][][] = [[], []];
  for (const term of equation.terms.filter(
    ({ kind }) => kind === 'variable dispersion' || kind === 'swept dispersion',
  )) {
    const { base, others } = parted(term.value, ({ hasField }) => hasField)!;
    const within =
      isAlong(base, axis, 1) && others.kind === 'constant' ? parted(base.of, ({ hasField }) => hasField) : undefined;
    if (isAlong(base, axis, 2) && base.of === equation.field) outers.push([term, others]);
    if (within && isAlong(within.base, axis, 1) && within.base.of === equation.field)
      inners.push([term, mul(others, within.others)]);
  }
  const chosen = inners.length > 0 ? inners : outers;
  const whole = add(dispersionOf(equation, axis), ...chosen.map(([, coefficient]) => coefficient));
  return {
    outer: inners.length > 0 ? ONE : whole,
    inner: inners.length > 0 ? whole : ONE,
    terms: chosen.map(([term]) => term),
  };
}

/** The coefficient of the second derivative, in the middle of the box at the start. */
export function centralDispersion({ equations, axes, time }: Problem, axis: number): Constant {
  const { outer, inner } = spreadOf(equations[0], axis);
  return evaluate(mul(outer, inner), [
    ...axes.map(({ from, to }, n) => [[X, Y][n], (from + to) / 2] as const),
    [T, time.start],
  ]);
}

/** The terms with derivatives or nonlocal parts: those that together are i·u times a real potential, and the others. */
export function turningOf(equation: FieldEquation, axes: number): { potential: Expr; lagged: Expr } {
  const { field, terms } = equation;
  const spread = [0, 1].slice(0, axes).flatMap((axis) => spreadOf(equation, axis).terms);
  const wide = terms.filter(
    (term) =>
      !spread.includes(term) && !['linear', 'phase', 'gain', 'source', 'mixing', 'curvature'].includes(term.kind),
  );
  const currents = wide.filter(({ kind, rate }) => kind === 'derivative nonlinearity' && !rate);
  // Expansion writes |u|²/u, which is conj(u).
  const quotient = expand(div(add(...currents.map(({ value }) => value)), mul(I, field))).map(
    ({ coefficient, factors }) => {
      if (!factors.some(({ base, power }) => base === field && power === -1))
        return productOf({ coefficient, factors });
      const others = factors.filter(({ base }) => base !== field);
      return mul(sumOf(expand(div(productOf({ coefficient, factors: others }), abs2(field)))), conj(field));
    },
  );
  const cleared = add(...quotient);
  const isReal = currents.length > 0 && expand(sub(cleared, conj(cleared))).length === 0;
  return {
    potential: add(...wide.map(({ rate }) => rate ?? ZERO), isReal ? call('re', cleared) : ZERO),
    lagged: add(...wide.filter((term) => !term.rate && !(isReal && currents.includes(term))).map(({ value }) => value)),
  };
}
