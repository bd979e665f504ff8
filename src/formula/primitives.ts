import { noise } from './noise';
import { profileAt } from './profile';
import { townes, townesSlope } from './townes';

/** The error function, to rounding: a series of positive terms, so nothing cancels. */
function erf(x: number): number {
  if (Math.abs(x) > 6) return Math.sign(x);
  let term = x;
  let sum = x;
  for (let n = 1; Math.abs(term) > 1e-17 * Math.abs(sum); n++) {
    term *= (2 * x * x) / (2 * n + 1);
    sum += term;
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

/** The real operations that every emitter provides, defined by their f64 values. */
export const primitives = {
  add: (a: number, b: number): number => a + b,
  sub: (a: number, b: number): number => a - b,
  mul: (a: number, b: number): number => a * b,
  div: (a: number, b: number): number => a / b,
  neg: (a: number): number => -a,
  abs: Math.abs,
  sqrt: Math.sqrt,
  pow: Math.pow,
  exp: Math.exp,
  expm1: Math.expm1,
  log: Math.log,
  log1p: Math.log1p,
  sin: Math.sin,
  cos: Math.cos,
  atan2: Math.atan2,
  erf,
  townes,
  townesSlope,
  noise,
  profile: profileAt,
  min: Math.min,
  max: Math.max,
  /** `a` where the test is at least zero, else `b`. */
  select: (test: number, a: number, b: number): number => (test >= 0 ? a : b),
  /** The identity, which a compiler may not look through: it fixes the order of additions. */
  fence: (a: number): number => a,
};

export type Primitive = keyof typeof primitives;

/** Only JavaScript computes these. Formulas of position become tables, so they seldom reach a kernel. */
export const HOST_ONLY: readonly Primitive[] = ['townes', 'townesSlope', 'noise', 'profile'];
