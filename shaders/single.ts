/**
 * f32 arithmetic. WGSL promises sin and cos to 2^-11 only, and little more for exp, log and atan2, so
 * these are our own: a reduction of the argument, then a Taylor series.
 */
import { ROUNDINGS } from '../src/backend/backend';
import { InputError } from '../src/formula/errors';
import { infix } from '../src/formula/javascript';
import { HOST_ONLY, type Primitive } from '../src/formula/primitives';
import type { NumberFormat } from './format';

export const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

export function literal(value: number): string {
  const size = Math.abs(value);
  if (!(size < 3.4e38) || (size > 0 && size < 1.2e-38)) {
    const advice = 'Scale the equation so that its numbers are nearer 1, or use --backend cpu.';
    throw new InputError(`equation: the coefficient ${value} is outside the range of single precision. ${advice}`);
  }
  const digits = `${Number(Math.fround(value).toPrecision(9))}`;
  return value < 0 ? `(${digits}f)` : `${digits}f`;
}

/** Σ coefficient(n)·z^n for n below `terms`, in Horner's form. */
export function series(z: string, terms: number, coefficient: (n: number) => number): string {
  let text = literal(coefficient(terms - 1));
  for (let n = terms - 2; n >= 0; n--) text = `${literal(coefficient(n))} + ${z} * (${text})`;
  return `(${text})`;
}

/** The multiples of π/2 and ln 2 are taken off in pieces, the first few bits of which multiply exactly. */
const library = {
  turn: `// (cosine, sine)
fn turn(angle: f32) -> vec2f {
  let quarters = floor(angle * ${literal(2 / Math.PI)} + 0.5);
  let coarse = fence(angle - quarters * 1.5703125);
  let r = fence(coarse - quarters * ${literal(2029 / 2 ** 22)}) - quarters * ${literal(Math.PI / 2 - 1.5703125 - 2029 / 2 ** 22)};
  let z = r * r;
  let s = r + r * z * ${series('z', 4, (n) => (-1) ** (n + 1) / factorial(2 * n + 3))};
  let c = 1.0 + z * ${series('z', 5, (n) => (-1) ** (n + 1) / factorial(2 * n + 2))};
  let quadrant = i32(quarters);
  let value = select(vec2f(c, s), vec2f(-s, c), (quadrant & 1) != 0);
  return select(value, -value, (quadrant & 2) != 0);
}`,
  small_expm1: `fn small_expm1(x: f32) -> f32 {
  return x + x * x * ${series('x', 7, (n) => 1 / factorial(n + 2))};
}`,
  exponential: `fn exponential(x: f32) -> f32 {
  let bounded = clamp(x, -87.0, 88.0);
  let twos = floor(bounded * ${literal(Math.LOG2E)} + 0.5);
  let r = fence(bounded - twos * 0.693359375) - twos * ${literal(Math.LN2 - 0.693359375)};
  let scale = bitcast<f32>(u32(i32(twos) + 127) << 23u);
  return select((1.0 + small_expm1(r)) * scale, 0.0, x < -87.0);
}`,
  exponential_less_one: `fn exponential_less_one(x: f32) -> f32 {
  return select(exponential(x) - 1.0, small_expm1(clamp(x, -0.35, 0.35)), abs(x) < 0.35);
}`,
  small_log1p: `fn small_log1p(x: f32) -> f32 {
  let s = x / (2.0 + x);
  let z = s * s;
  return s * ${series('z', 6, (n) => 2 / (2 * n + 1))};
}`,
  logarithm: `fn logarithm(x: f32) -> f32 {
  let bits = bitcast<i32>(x);
  let twos = (bits - bitcast<i32>(0.70710678f)) >> 23u;
  return f32(twos) * ${literal(Math.LN2)} + small_log1p(fence(bitcast<f32>(bits - (twos << 23u)) - 1.0));
}`,
  logarithm_of_one_plus: `fn logarithm_of_one_plus(x: f32) -> f32 {
  return select(logarithm(1.0 + x), small_log1p(x), abs(x) < 0.29);
}`,
  power: `fn power(x: f32, p: f32) -> f32 {
  let size = select(exponential(p * logarithm(abs(x))), 0.0, x == 0.0 && p > 0.0);
  return select(size, -size, x < 0.0 && (i32(p) & 1) != 0);
}`,
  angle_of: `fn angle_of(y: f32, x: f32) -> f32 {
  let ratio = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-37);
  let far = ratio > 0.41421356;
  let s = select(ratio, (ratio - 1.0) / (ratio + 1.0), far);
  let z = s * s;
  let octant = select(0.0, ${literal(Math.PI / 4)}, far) + s * ${series('z', 9, (n) => (-1) ** n / (2 * n + 1))};
  let quadrant = select(octant, ${literal(Math.PI / 2)} - octant, abs(y) > abs(x));
  let half = select(quadrant, ${literal(Math.PI)} - quadrant, x < 0.0);
  return select(half, -half, y < 0.0);
}`,
  error_function: `fn error_function(given: f32) -> f32 {
  let x = clamp(given, -3.9, 3.9);
  let z = 2.0 * x * x;
  var sum = 1.0;
${Array.from({ length: 44 }, (_, n) => `  sum = 1.0 + sum * z * ${literal(1 / (89 - 2 * n))};`).join('\n')}
  return select(${literal(2 / Math.sqrt(Math.PI))} * x * sum * exponential(-0.5 * z), sign(x), abs(given) > 3.9);
}`,
};

const CALLS: Partial<Record<Primitive, keyof typeof library>> = {
  exp: 'exponential',
  expm1: 'exponential_less_one',
  log: 'logarithm',
  log1p: 'logarithm_of_one_plus',
  pow: 'power',
  atan2: 'angle_of',
  erf: 'error_function',
};

export function refuseHostOnly(primitive: Primitive): void {
  if (HOST_ONLY.includes(primitive))
    throw new InputError('equation: on the GPU, townes(...) may depend on position alone. Use --backend cpu.');
}

export const single: NumberFormat = {
  emitter: {
    literal,
    apply(primitive, args, define) {
      const [a, b, c] = args;
      if (infix[primitive]) return `${a} ${infix[primitive]} ${b}`;
      refuseHostOnly(primitive);
      if (primitive === 'neg') return `-${a}`;
      if (primitive === 'select') return `select(${c}, ${b}, ${a} >= 0.0)`;
      if (primitive === 'cos' || primitive === 'sin')
        return `${define(`turn(${a})`)}.${primitive === 'cos' ? 'x' : 'y'}`;
      return `${CALLS[primitive] ?? primitive}(${args.join(', ')})`;
    },
  },
  words: 1,
  rounding: ROUNDINGS.single,
  leading: (value) => value,
  realType: 'f32',
  complexType: 'vec2f',
  parts: ['x', 'y'],
  library,
  encode: (values) => new Float32Array(values),
  decode: (words) => new Float64Array(words),
};
