/**
 * Every function of the formula tree, written in real primitives. A real argument gives a real result
 * (the root of a negative one is not a number), except that constants take the complex branch.
 */
import { real, type Code, type Complex, type Real } from './code';

export interface FunctionDefinition {
  readonly arity: number;
  /** `always`: the result is real. `only`: so must the arguments be. Otherwise real gives real. */
  readonly real?: 'always' | 'only';
  readonly nonlocal?: boolean;
  /** Not offered in scenarios. */
  readonly internal?: boolean;
  lower(code: Code, ...args: Complex[]): Complex;
}

const ONE = real(1);
const timesI = (code: Code, z: Complex): Complex => ({ re: code.neg(z.im), im: z.re });
const overI = (code: Code, z: Complex): Complex => ({ re: z.im, im: code.neg(z.re) });
const withSignOf = (code: Code, x: Real, value: Real): Real => code.apply('select', x, value, code.neg(value));

/** Whether the real formula serves: the value is real, and not a constant outside [low, high]. */
function within(z: Complex, low: number, high = Infinity): boolean {
  return z.im === 0 && (typeof z.re !== 'number' || (z.re >= low && z.re <= high));
}

function modulus(code: Code, z: Complex): Real {
  return z.im === 0 ? code.apply('abs', z.re) : code.apply('sqrt', code.norm(z));
}

function exp(code: Code, z: Complex): Complex {
  return code.scale({ re: code.apply('cos', z.im), im: code.apply('sin', z.im) }, code.apply('exp', z.re));
}

/** e^z − 1 without cancellation: cos y − 1 is formed as −2 sin²(y/2). */
function expm1(code: Code, z: Complex): Complex {
  const half = code.mul(z.im, 0.5);
  const sine = code.apply('sin', half);
  const twice = code.mul(sine, 2);
  const turn = { re: code.neg(code.mul(twice, sine)), im: code.mul(twice, code.apply('cos', half)) };
  const growth = code.apply('expm1', z.re);
  return code.plus(real(growth), code.scale(turn, code.add(growth, 1)));
}

function log(code: Code, z: Complex): Complex {
  if (within(z, 0)) return real(code.apply('log', z.re));
  return { re: code.apply('log', modulus(code, z)), im: argument(code, z) };
}

/** Adding zero turns a constant's −0 into +0, which keeps −1 on the upper side of the cut. */
function argument(code: Code, z: Complex): Real {
  return code.apply('atan2', code.add(z.im, 0), z.re);
}

function sqrt(code: Code, z: Complex): Complex {
  if (within(z, 0)) return real(code.apply('sqrt', z.re));
  const large = code.apply('sqrt', code.mul(code.add(modulus(code, z), code.apply('abs', z.re)), 0.5));
  const quotient = code.div(code.apply('abs', z.im), code.mul(large, 2));
  const small = code.apply('select', code.neg(large), 0, quotient);
  return {
    re: code.apply('select', z.re, large, small),
    im: withSignOf(code, z.im, code.apply('select', z.re, small, large)),
  };
}

function wholePower(code: Code, z: Complex, n: number): Complex {
  if (n < 0) return code.over(ONE, wholePower(code, z, -n));
  if (n < 2) return n === 0 ? ONE : z;
  const half = wholePower(code, z, Math.floor(n / 2));
  const square = code.times(half, half);
  return n % 2 === 1 ? code.times(square, z) : square;
}

function pow(code: Code, z: Complex, p: Complex): Complex {
  if (p.im === 0 && typeof p.re === 'number' && Math.abs(p.re) <= 1024) {
    if (Number.isInteger(p.re)) return wholePower(code, z, p.re);
    if (Number.isInteger(2 * p.re)) return wholePower(code, sqrt(code, z), 2 * p.re);
  }
  if (p.im !== 0) return exp(code, code.times(p, log(code, z)));
  if (within(z, 0)) return real(code.apply('pow', z.re, p.re));
  const turn = exp(code, { re: 0, im: code.mul(p.re, argument(code, z)) });
  return code.scale(turn, code.apply('pow', modulus(code, z), p.re));
}

function realSinh(code: Code, x: Real): Real {
  return code.mul(code.sub(code.apply('expm1', x), code.apply('expm1', code.neg(x))), 0.5);
}

function realCosh(code: Code, x: Real): Real {
  return code.mul(code.add(code.apply('exp', x), code.apply('exp', code.neg(x))), 0.5);
}

function sinh(code: Code, { re, im }: Complex): Complex {
  const imaginary = im === 0 ? 0 : code.mul(realCosh(code, re), code.apply('sin', im));
  return { re: code.mul(realSinh(code, re), code.apply('cos', im)), im: imaginary };
}

function cosh(code: Code, { re, im }: Complex): Complex {
  const imaginary = im === 0 ? 0 : code.mul(realSinh(code, re), code.apply('sin', im));
  return { re: code.mul(realCosh(code, re), code.apply('cos', im)), im: imaginary };
}

/** tanh and sech are written in decaying exponentials, so a wide box does not overflow them. */
function tanh(code: Code, z: Complex): Complex {
  const sign = withSignOf(code, z.re, 1);
  const small = expm1(code, code.scale(z, code.mul(sign, -2)));
  return code.scale(code.over(small, code.plus(small, real(2))), code.neg(sign));
}

function sech(code: Code, z: Complex): Complex {
  const decay = exp(code, code.scale(z, withSignOf(code, z.re, -1)));
  return code.over(code.scale(decay, 2), code.plus(ONE, code.times(decay, decay)));
}

function asinh(code: Code, z: Complex): Complex {
  const root = sqrt(code, code.plus(code.times(z, z), ONE));
  if (z.im !== 0) return log(code, code.plus(z, root));
  const excess = code.add(code.apply('abs', z.re), code.div(code.mul(z.re, z.re), code.add(root.re, 1)));
  return real(withSignOf(code, z.re, code.apply('log1p', excess)));
}

function atanh(code: Code, z: Complex): Complex {
  if (within(z, -1, 1)) {
    return real(code.mul(code.sub(code.apply('log1p', z.re), code.apply('log1p', code.neg(z.re))), 0.5));
  }
  return code.scale(code.minus(log(code, code.plus(ONE, z)), log(code, code.minus(ONE, z))), 0.5);
}

/** √(1 − x²). */
function otherSide(code: Code, x: Real): Real {
  return code.apply('sqrt', code.mul(code.sub(1, x), code.add(1, x)));
}

function asin(code: Code, z: Complex): Complex {
  if (within(z, -1, 1)) return real(code.apply('atan2', z.re, otherSide(code, z.re)));
  return overI(code, asinh(code, timesI(code, z)));
}

function acos(code: Code, z: Complex): Complex {
  if (within(z, -1, 1)) return real(code.apply('atan2', otherSide(code, z.re), z.re));
  return code.minus(real(Math.PI / 2), asin(code, z));
}

function acosh(code: Code, z: Complex): Complex {
  const roots = code.times(sqrt(code, code.plus(z, ONE)), sqrt(code, code.minus(z, ONE)));
  return log(code, code.plus(z, roots));
}

function atan(code: Code, z: Complex): Complex {
  return z.im === 0 ? real(code.apply('atan2', z.re, 1)) : overI(code, atanh(code, timesI(code, z)));
}

const sin = (code: Code, z: Complex): Complex => overI(code, sinh(code, { re: code.neg(z.im), im: z.re }));
const cos = (code: Code, z: Complex): Complex => cosh(code, { re: code.neg(z.im), im: z.re });

type Lowering = FunctionDefinition['lower'];
const unary = (lower: Lowering): FunctionDefinition => ({ arity: 1, lower });
const operator = (arity: number, lower: Lowering): FunctionDefinition => ({ arity, lower, internal: true });
const part = (value: (code: Code, z: Complex) => Real): FunctionDefinition => ({
  arity: 1,
  real: 'always',
  lower: (code, z) => real(value(code, z)),
});
const ofReals = (arity: number, value: (code: Code, ...args: Real[]) => Real): FunctionDefinition => ({
  arity,
  real: 'only',
  lower: (code, ...args) => real(value(code, ...args.map((arg) => arg.re))),
});

/** A function of a whole field, which the discretisation replaces as it does a derivative. */
const overSpace = (arity: number): FunctionDefinition => ({
  arity,
  nonlocal: true,
  lower() {
    throw new Error('A nonlocal term reached code generation.');
  },
});

export const functions = {
  add: operator(2, (code, a, b) => code.plus(a, b)),
  sub: operator(2, (code, a, b) => code.minus(a, b)),
  mul: operator(2, (code, a, b) => code.times(a, b)),
  div: operator(2, (code, a, b) => code.over(a, b)),
  neg: operator(1, (code, a) => code.scale(a, -1)),
  pow: operator(2, pow),
  expm1: operator(1, expm1),
  fence: operator(1, (code, a) => code.fence(a)),
  select: operator(3, (code, test, a, b) => ({
    re: code.apply('select', test.re, a.re, b.re),
    im: code.apply('select', test.re, a.im, b.im),
  })),
  abs2: { ...part((code, z) => code.norm(z)), internal: true },
  abs: part(modulus),
  re: part((_, z) => z.re),
  im: part((_, z) => z.im),
  arg: part(argument),
  conj: unary((code, z) => ({ re: z.re, im: code.neg(z.im) })),
  sqrt: unary(sqrt),
  exp: unary(exp),
  log: unary(log),
  sin: unary(sin),
  cos: unary(cos),
  tan: unary((code, z) => code.over(sin(code, z), cos(code, z))),
  sinh: unary(sinh),
  cosh: unary(cosh),
  tanh: unary(tanh),
  sech: unary(sech),
  asin: unary(asin),
  acos: unary(acos),
  atan: unary(atan),
  asinh: unary(asinh),
  acosh: unary(acosh),
  atanh: unary(atanh),
  erf: ofReals(1, (code, x) => code.apply('erf', x)),
  townes: ofReals(1, (code, r) => code.apply('townes', r)),
  townesSlope: { ...ofReals(1, (code, r) => code.apply('townesSlope', r)), internal: true },
  noise: ofReals(3, (code, ...args) => code.apply('noise', ...args)),
  profile: { ...ofReals(6, (code, ...args) => code.apply('profile', ...args)), internal: true },
  convolve: overSpace(2),
  /** These two also take the units of x and y, and their value is in that of x, squared. */
  invlap: overSpace(3),
  openInvlap: { ...overSpace(3), internal: true },
  atan2: ofReals(2, (code, y, x) => code.apply('atan2', y, x)),
  min: ofReals(2, (code, a, b) => code.apply('min', a, b)),
  max: ofReals(2, (code, a, b) => code.apply('max', a, b)),
  step: ofReals(1, (code, x) => code.apply('select', x, 1, 0)),
} satisfies Record<string, FunctionDefinition>;

export type FunctionName = keyof typeof functions;
