/**
 * Expands a formula to a sum of monomials, so that its terms can be sorted. It multiplies out only what
 * it must: a power of a sum that holds fields through their moduli alone stays one factor.
 */
import { derive } from './differentiate';
import { InputError } from './errors';
import { MOST } from './limits';
import { print } from './print';
import {
  abs2,
  add,
  call,
  childrenOf,
  conj,
  constant,
  COORDINATES,
  dependsOn,
  derivativeNode,
  div,
  isCall,
  isNonlocal,
  mul,
  ONE,
  pow,
  T,
  type Call,
  type Constant,
  type Derivative,
  type Expr,
} from './tree';

export interface Factor {
  readonly base: Expr;
  readonly power: number;
}

export interface Monomial {
  readonly coefficient: Constant;
  readonly factors: readonly Factor[];
}

type Polynomial = readonly Monomial[];

/** The products that the expansion in hand may still form. */
let allowance: number | undefined;

const keys = new WeakMap<Expr, string>();

/** Text that two formulas share exactly when they are written alike. */
export function keyOf(expr: Expr): string {
  if (!keys.has(expr)) keys.set(expr, print(expr, 17));
  return keys.get(expr)!;
}

/** Whether fields occur in the formula only as |u|, so that it is blind to their phases. */
export function isOfModuli(expr: Expr): boolean {
  if (!expr.hasField) return true;
  if (expr.kind !== 'call' || isNonlocal(expr)) return false;
  const isModulus = (expr.name === 'abs2' || expr.name === 'abs') && expr.args[0].kind === 'variable';
  return isModulus || childrenOf(expr).every(isOfModuli);
}

export function productOf({ coefficient, factors }: Monomial): Expr {
  const powers = (sign: number): Expr[] =>
    factors.filter(({ power }) => power * sign > 0).map(({ base, power }) => pow(base, power * sign));
  return div(mul(coefficient, ...powers(1)), mul(...powers(-1)));
}

export const sumOf = (polynomial: Polynomial): Expr => add(...polynomial.map(productOf));

const atom = (base: Expr, power = 1): Polynomial =>
  base.kind === 'constant'
    ? collect([{ coefficient: pow(base, power) as Constant, factors: [] }])
    : [{ coefficient: ONE, factors: [{ base, power }] }];

/** Merges equal bases, turns z·conj(z) into |z|², and orders the factors with bare fields last. */
function tidy(factors: readonly Factor[]): Factor[] {
  const merged = new Map<string, Factor>();
  const include = (base: Expr, power: number): void => {
    merged.set(keyOf(base), { base, power: power + (merged.get(keyOf(base))?.power ?? 0) });
  };
  for (const { base, power } of factors) include(base, power);
  for (const { base, power } of [...merged.values()]) {
    if (!isCall(base, 'conj')) continue;
    const pairs = Math.min(power, merged.get(keyOf(base.args[0]))?.power ?? 0);
    if (pairs <= 0) continue;
    include(base, -pairs);
    include(base.args[0], -pairs);
    include(abs2(base.args[0]), pairs);
  }
  // Factors of position come next to the coefficient, so that one f64 table takes them both.
  const rank = ({ base }: Factor): string =>
    `${Number(base.hasField) + Number(!isOfModuli(base))}${Number(dependsOn(base, T))}${keyOf(base)}`;
  return [...merged.values()].filter(({ power }) => power !== 0).sort((a, b) => (rank(a) < rank(b) ? -1 : 1));
}

function collect(monomials: Polynomial): Polynomial {
  const merged = new Map<string, Monomial>();
  for (const { coefficient, factors } of monomials) {
    const key = factors.map(({ base, power }) => `(${keyOf(base)})^${power}`).join('*');
    const earlier = merged.get(key)?.coefficient ?? 0;
    merged.set(key, { coefficient: add(earlier, coefficient) as Constant, factors });
  }
  return [...merged.values()].filter(({ coefficient }) => coefficient.re !== 0 || coefficient.im !== 0);
}

function times(left: Polynomial, right: Polynomial): Polynomial {
  if (left.length > 1 && right.length > 1 && (allowance! -= left.length * right.length) < 0) {
    throw new InputError(
      `multiplying it out takes over ${MOST.products} products. Lower the powers of sums of fields.`,
    );
  }
  const product = (a: Monomial, b: Monomial): Monomial => ({
    coefficient: mul(a.coefficient, b.coefficient) as Constant,
    factors: tidy([...a.factors, ...b.factors]),
  });
  return collect(left.flatMap((a) => right.map((b) => product(a, b))));
}

const scaled = (polynomial: Polynomial, re: number, im = 0): Polynomial => times(polynomial, atom(constant(re, im)));

/** Applies a function that respects products, such as conj, to each part of a monomial. */
function eachPart({ coefficient, factors }: Monomial, apply: (part: Expr) => Expr): Monomial {
  return {
    coefficient: apply(coefficient) as Constant,
    factors: tidy(factors.map(({ base, power }) => ({ base: apply(base), power }))),
  };
}

function power(base: Polynomial, exponent: number): Polynomial {
  const whole = Number.isInteger(exponent);
  if (base.length === 1) {
    const [{ coefficient, factors }] = base;
    if (whole || (coefficient.real && coefficient.re > 0 && factors.every((each) => isCall(each.base, 'abs2')))) {
      const raised = factors.map((each) => ({ base: each.base, power: each.power * exponent }));
      return [{ coefficient: pow(coefficient, exponent) as Constant, factors: raised }];
    }
  }
  const sum = sumOf(base);
  if (!whole || exponent < 0 || isOfModuli(sum)) return atom(sum, exponent);
  if (exponent === 1) return base;
  const half = power(base, Math.floor(exponent / 2));
  return exponent % 2 === 1 ? times(times(half, half), base) : times(half, half);
}

function squaredModulus(polynomial: Polynomial): Polynomial {
  if (polynomial.length !== 1) return atom(abs2(sumOf(polynomial)));
  return [eachPart(polynomial[0], (part) => abs2(isCall(part, 'conj') ? part.args[0] : part))];
}

const conjugate = (polynomial: Polynomial): Polynomial => polynomial.map((each) => eachPart(each, conj));

function expandDerivative({ of, orders }: Derivative): Polynomial {
  const along = COORDINATES.filter((_, axis) => orders[axis] > 0);
  const varies = ({ base }: Factor): boolean => base.hasField || dependsOn(base, ...along);
  return collect(
    expand(of).flatMap(({ coefficient, factors }) => {
      const inner = productOf({ coefficient: ONE, factors: factors.filter(varies) });
      const outer = { coefficient, factors: factors.filter((each) => !varies(each)) };
      return times([outer], inner.hasField ? atom(derivativeNode(inner, orders)) : expand(derive(inner, orders)));
    }),
  );
}

function expandCall(expr: Call): Polynomial {
  const [a, b] = expr.args;
  switch (expr.name) {
    case 'add':
      return collect([...expand(a), ...expand(b)]);
    case 'sub':
      return collect([...expand(a), ...scaled(expand(b), -1)]);
    case 'neg':
      return scaled(expand(a), -1);
    case 'mul':
      return times(expand(a), expand(b));
    case 'div':
      return times(expand(a), power(expand(b), -1));
  }
  if (!expr.hasField) return atom(expr);
  if (expr.name === 'pow' && b.kind === 'constant' && b.real) return power(expand(a), b.re);
  const inner = expand(a);
  switch (expr.name) {
    case 'conj':
      return conjugate(inner);
    case 're':
      return scaled([...inner, ...conjugate(inner)], 0.5);
    case 'im':
      return scaled([...inner, ...scaled(conjugate(inner), -1)], 0, -0.5);
    case 'abs2':
      return squaredModulus(inner);
    case 'abs':
      return power(squaredModulus(inner), 0.5);
    default: {
      const args = [inner, ...expr.args.slice(1).map(expand)].map(sumOf);
      // Writing re(u) out as (u + conj(u))/2 would hide that an argument is real.
      return atom(call(expr.name, ...args.map((arg, n) => (expr.args[n].real && !arg.real ? expr.args[n] : arg))));
    }
  }
}

export function expand(expr: Expr): Polynomial {
  const isOutermost = allowance === undefined;
  allowance ??= MOST.products;
  try {
    if (expr.kind === 'call') return expandCall(expr);
    return expr.kind === 'derivative' ? expandDerivative(expr) : atom(expr);
  } finally {
    if (isOutermost) allowance = undefined;
  }
}
