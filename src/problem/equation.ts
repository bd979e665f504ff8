/** Sorts each field's equation into the normal form  u_t = L u + i g u + R. */
import { InputError } from '../formula/errors';
import { expand, isOfModuli, productOf, sumOf, type Factor, type Monomial } from '../formula/expand';
import { MOST } from '../formula/limits';
import { print } from '../formula/print';
import {
  add,
  childrenOf,
  constant,
  dependsOn,
  div,
  I,
  isCall,
  isNonlocal,
  mul,
  neg,
  nodesOf,
  X,
  Y,
  ZERO,
  type ComplexNumber,
  type Constant,
  type Expr,
  type Variable,
} from '../formula/tree';
import type { Names } from './names';

/** The kinds of term, as messages name them. A method lists those that it takes. */
export const TERM_KINDS = {
  linear: 'a constant-coefficient linear term',
  phase: 'a real potential or nonlinearity',
  gain: 'a complex potential, or nonlinear gain or loss',
  source: 'a source',
  mixing: 'a pointwise coupling or wave-mixing term',
  curvature: 'a second derivative of a function of the moduli, times the field',
  'swept dispersion': 'a derivative whose coefficient varies in time, or across its direction',
  'variable dispersion': 'a derivative with a coefficient that varies',
  'derivative coupling': 'a derivative of another field or of a conjugate',
  'derivative nonlinearity': 'a nonlinear term with a derivative',
  nonlocal: 'a convolution or an inverse Laplacian',
  inertia: 'a second time derivative',
} as const;

export type TermKind = keyof typeof TERM_KINDS;

export interface Term {
  readonly kind: TermKind;
  /** Its part of u_t. */
  readonly value: Expr;
  /** As it stands in the equation, with everything on the left. */
  readonly written: string;
  /** If the term is i·rate·u, with a real rate that is blind to the fields' phases, though it may look at other points. */
  readonly rate?: Expr;
  /** If it is a swept dispersion. */
  readonly swept?: { readonly coefficient: Expr; readonly orders: LinearTerm['orders'] };
}

/** coefficient · ∂x^x ∂y^y. */
export interface LinearTerm {
  readonly coefficient: ComplexNumber;
  readonly orders: readonly [x: number, y: number];
}

/** The term  i·factor·∂²(of)·u  of u_t, with `factor` and `of` real functions of the moduli. */
export interface Curvature {
  readonly factor: Expr;
  readonly of: Expr;
  readonly axis: number;
}

export interface FieldEquation {
  readonly field: Variable;
  /** Its key in the scenario. */
  readonly key: string;
  /** The left side less the right. */
  readonly residual: Expr;
  readonly terms: readonly Term[];
  /** L. A constant loss is part of it, so that g stays real. */
  readonly linear: readonly LinearTerm[];
  /** The terms of g that are real; they depend on moduli, position and time alone. */
  readonly phase: Expr;
  /** The other terms of g. */
  readonly gain: Expr;
  /** R. */
  readonly rest: Expr;
  /** With u_tt, the left side is  i u_tt + drag·u_t  in place of u_t. */
  readonly drag?: Constant;
  /** The terms of R that are curvatures. */
  readonly curvatures: readonly Curvature[];
}

/** The sum of the terms of the given kinds. */
export function termsOf(equation: FieldEquation, ...kinds: TermKind[]): Expr {
  return add(...equation.terms.filter((term) => kinds.includes(term.kind)).map((term) => term.value));
}

const inTime = (expr: Expr): boolean => [...nodesOf(expr)].some((n) => n.kind === 'derivative' && n.orders[2] > 0);
const hasDerivative = (expr: Expr): boolean => [...nodesOf(expr)].some((node) => node.kind === 'derivative');
const without = (term: Monomial, factor: Factor): Monomial => ({
  ...term,
  factors: term.factors.filter((each) => each !== factor),
});

/** The one factor that holds fields, if the monomial is linear in it. */
function soleFactor({ factors }: Monomial): Factor | undefined {
  const [first, ...others] = factors.filter(({ base }) => base.hasField);
  return first?.power === 1 && others.length === 0 ? first : undefined;
}

function isLinear(expr: Expr): boolean {
  if (expr.kind === 'derivative') return expand(expr.of).every((term) => isLinear(soleFactor(term)?.base ?? ZERO));
  return expr.kind === 'variable' || isCall(expr, 'conj');
}

function derivativeKind(term: Monomial, field: Variable): TermKind {
  const factor = soleFactor(term)?.base;
  if (!factor || !isLinear(factor)) return 'derivative nonlinearity';
  const foreign = [...nodesOf(factor)].some(
    (node) => node.hasField && (isCall(node, 'conj') || (node.kind === 'variable' && node !== field)),
  );
  if (foreign) return 'derivative coupling';
  const plain = term.factors.length === 1 && factor.kind === 'derivative' && factor.of === field;
  return plain ? 'linear' : 'variable dispersion';
}

const isOfDensities = (expr: Expr): boolean =>
  isOfModuli(expr) || (expr.kind !== 'variable' && !isCall(expr, 'abs2') && childrenOf(expr).every(isOfDensities));

function sweptOf(term: Monomial, field: Variable): Term['swept'] {
  const factor = soleFactor(term);
  if (factor?.base.kind !== 'derivative' || factor.base.of !== field) return undefined;
  const [x, y] = factor.base.orders;
  const coefficient = productOf(without(term, factor));
  return dependsOn(coefficient, ...[X, Y].filter((_, axis) => [x, y][axis] > 0))
    ? undefined
    : { coefficient, orders: [x, y] };
}

/** `term` is a term of u_t over its own field. */
function curvatureOf(term: Monomial): Curvature | undefined {
  const bent = term.factors.find(({ base, power }) => base.kind === 'derivative' && power === 1);
  if (bent?.base.kind !== 'derivative' || term.coefficient.re !== 0) return undefined;
  const { of, orders } = bent.base;
  const factor = productOf({ ...without(term, bent), coefficient: constant(term.coefficient.im) });
  const isPlain = [of, factor].every((part) => part.real && isOfModuli(part));
  return isPlain && orders[0] + orders[1] === 2 && orders[0] !== 1 ? { factor, of, axis: orders[1] / 2 } : undefined;
}

/** The field that an equation advances, the coefficient of its u_t, and its u_tt terms. */
function timeDerivatives(terms: readonly Monomial[]): { field: Variable; rate: Expr; second: Monomial[] } {
  const parts = terms.map((term) => {
    const factor = soleFactor(term);
    const base = factor?.base;
    if (
      !factor ||
      base?.kind !== 'derivative' ||
      base.of.kind !== 'variable' ||
      base.orders[0] + base.orders[1] > 0 ||
      base.orders[2] > 2
    ) {
      const advice = 'Time derivatives may appear only as u_t or u_tt, times a coefficient with no field in it.';
      throw new InputError(`cannot take the term ${print(productOf(term))}. ${advice}`);
    }
    return { term, field: base.of, order: base.orders[2], coefficient: without(term, factor) };
  });
  const fields = [...new Set(parts.map((part) => part.field))];
  if (fields.length !== 1) {
    const found = fields.length === 0 ? 'no field' : fields.map((each) => each.name).join(' and ');
    throw new InputError(`it has the time derivative of ${found}. Give each field one equation, with its own _t.`);
  }
  return {
    field: fields[0],
    rate: sumOf(parts.filter((part) => part.order === 1).map((part) => part.coefficient)),
    second: parts.filter((part) => part.order === 2).map((part) => part.term),
  };
}

export function sortEquation(key: string, residual: Expr): FieldEquation {
  const all = expand(residual);
  if (all.length > MOST.terms)
    throw new InputError(`multiplied out, it has over ${MOST.terms} terms. Lower the powers of sums of fields.`);
  if (all.some(({ coefficient }) => !Number.isFinite(coefficient.re + coefficient.im)))
    throw new InputError('multiplied out, a coefficient is not finite. Look for an overflow, or a division by zero.');
  const { field, rate, second } = timeDerivatives(all.filter((term) => inTime(productOf(term))));
  const inertia = add(...second.map((term) => productOf(without(term, soleFactor(term)!))));
  if (second.length > 0 && (inertia.kind !== 'constant' || rate.kind !== 'constant')) {
    throw new InputError(
      `with ${field.name}_tt, the coefficients of the time derivatives must be constants. Divide by them, or write a system for ${field.name} and its rate.`,
    );
  }
  const divisor = second.length > 0 ? mul(I, inertia) : neg(rate);
  const terms: Term[] = second
    .map(productOf)
    .map((term) => ({ kind: 'inertia', value: div(term, divisor), written: print(term) }));
  const linear: LinearTerm[] = [];
  const g = { phase: [] as Expr[], gain: [] as Expr[] };
  const rest: Expr[] = [];
  const curvatures: Curvature[] = [];

  const place = (term: Monomial, written: string): void => {
    const value = productOf(term);
    const own = term.factors.find(({ base, power }) => base === field && power === 1);
    if (own && isOfModuli(productOf(without(term, own)))) {
      const shape = productOf({ coefficient: constant(1), factors: without(term, own).factors });
      const { re, im } = term.coefficient;
      const include = (kind: 'phase' | 'gain', part: Expr): void => {
        g[kind].push(part);
        terms.push({ kind, value: mul(I, part, field), written });
      };
      if (!shape.real) return include('gain', mul(constant(im, -re), shape));
      if (im !== 0) include('phase', productOf({ ...without(term, own), coefficient: constant(im) }));
      if (re !== 0 && shape.kind !== 'constant') include('gain', mul(constant(0, -re), shape));
      if (re !== 0 && shape.kind === 'constant') {
        linear.push({ coefficient: constant(re), orders: [0, 0] });
        terms.push({ kind: 'linear', value: mul(re, field), written });
      }
      return;
    }
    const curvature = own && curvatureOf(without(term, own));
    if (curvature) curvatures.push(curvature);
    const swept = term.factors.length > 1 ? sweptOf(term, field) : undefined;
    const pointwise = value.hasField ? 'mixing' : 'source';
    const local = curvature
      ? 'curvature'
      : swept
        ? 'swept dispersion'
        : hasDerivative(value)
          ? derivativeKind(term, field)
          : pointwise;
    const kind = [...nodesOf(value)].some(isNonlocal) ? 'nonlocal' : local;
    const turn = own && productOf({ ...without(term, own), coefficient: constant(term.coefficient.im) });
    terms.push({
      kind,
      value,
      written,
      swept,
      rate: turn?.real && term.coefficient.re === 0 && isOfDensities(turn) ? turn : undefined,
    });
    const { base } = term.factors[0] ?? {};
    if (kind === 'linear' && base.kind === 'derivative') {
      linear.push({ coefficient: term.coefficient, orders: [base.orders[0], base.orders[1]] });
    } else rest.push(value);
  };

  for (const written of all.map(productOf).filter((term) => !inTime(term))) {
    for (const term of expand(div(written, divisor))) place(term, print(written));
  }
  return {
    field,
    key,
    residual,
    terms,
    linear,
    phase: add(...g.phase),
    gain: add(...g.gain),
    rest: add(...rest),
    curvatures,
    drag: second.length > 0 ? (div(mul(I, rate), inertia) as Constant) : undefined,
  };
}

/** One equation a field, in the order of `names.fields`. */
export function readEquations(names: Names): FieldEquation[] {
  const equations = names.equations.map(({ key, residual }) => {
    try {
      return sortEquation(key, residual);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${key}: ${error.message}`) : error;
    }
  });
  return names.fields.map((field) => {
    const own = equations.filter((equation) => equation.field === field);
    if (own.length === 1) return own[0];
    throw new InputError(`equation: ${own.length} equations advance ${field.name}. Give each field exactly one.`);
  });
}

/** The coefficient of one derivative in L. */
export function coefficientOf({ linear }: FieldEquation, x: number, y: number): Constant {
  const terms = linear.filter(({ orders }) => orders[0] === x && orders[1] === y);
  return add(...terms.map(({ coefficient }) => constant(coefficient.re, coefficient.im))) as Constant;
}

/** The coefficient of the second derivative along an axis. */
export const dispersionOf = (equation: FieldEquation, axis: number): Constant =>
  coefficientOf(equation, 2 - 2 * axis, 2 * axis);

/** The terms of g that are given in advance, and those that the fields induce. */
export function partsOfG({ phase, gain }: FieldEquation): { given: Expr; induced: Expr } {
  const terms = expand(add(phase, gain)).map(productOf);
  return {
    given: add(...terms.filter((term) => !term.hasField)),
    induced: add(...terms.filter((term) => term.hasField)),
  };
}

/** The factor by which a linear term multiplies e^{i(kx·x + ky·y)}, leaving out kx^x ky^y. */
export function symbolCoefficient({ coefficient: { re, im }, orders: [x, y] }: LinearTerm): ComplexNumber {
  return [constant(re, im), constant(-im, re), constant(-re, -im), constant(im, -re)][(x + y) % 4];
}

/** All of u_t but L u. */
export const remainderOf = ({ field, phase, gain, rest }: FieldEquation): Expr =>
  add(mul(I, add(phase, gain), field), rest);
