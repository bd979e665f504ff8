/** Double precision as pairs of f32, (leading, trailing), with about 47 bits and the range of f32. */
import { ROUNDINGS } from '../src/backend/backend';
import { exactArithmetic, type Guard } from './exact';
import type { NumberFormat } from './format';
import { factorial, literal, refuseHostOnly, series, single } from './single';

/** A trailing part below the range of f32 is dropped. */
function pair(value: number): string {
  const rest = value - Math.fround(value);
  return `vec2f(${literal(value)}, ${literal(Math.abs(rest) < 1.2e-38 ? 0 : rest)})`;
}

/** Σ coefficient(n)·z^n. The terms from `paired` on are so small that f32 serves them. */
function pairSeries(z: string, paired: number, terms: number, coefficient: (n: number) => number): string {
  let text = `vec2f(${series(`${z}.x`, terms - paired, (n) => coefficient(n + paired))}, 0.0)`;
  for (let n = paired - 1; n >= 0; n--) text = `pair_add(${pair(coefficient(n))}, pair_mul(${z}, ${text}))`;
  return text;
}

const ONE = pair(1);

/** Each inverse function corrects its f32 value by a step of Newton's method. */
const FUNCTIONS = {
  pair_add: `fn pair_add(a: vec2f, b: vec2f) -> vec2f {
  let s = exact_sum(a.x, b.x);
  return settled(s.x, s.y + (a.y + b.y));
}`,
  pair_mul: `fn pair_mul(a: vec2f, b: vec2f) -> vec2f {
  let p = exact_product(a.x, b.x);
  return settled(p.x, p.y + (a.x * b.y + a.y * b.x));
}`,
  pair_div: `fn pair_div(a: vec2f, b: vec2f) -> vec2f {
  let q = fence(a.x / b.x);
  return settled(q, pair_add(a, -pair_mul(b, vec2f(q, 0.0))).x / b.x);
}`,
  pair_sqrt: `fn pair_sqrt(a: vec2f) -> vec2f {
  let s = fence(sqrt(a.x));
  return settled(s, pair_add(a, -exact_product(s, s)).x / max(2.0 * s, 1e-30));
}`,
  pair_abs: 'fn pair_abs(a: vec2f) -> vec2f { return select(a, -a, a.x < 0.0); }',
  pair_max: 'fn pair_max(a: vec2f, b: vec2f) -> vec2f { return select(a, b, a.x < b.x || (a.x == b.x && a.y < b.y)); }',
  pair_min: 'fn pair_min(a: vec2f, b: vec2f) -> vec2f { return -pair_max(-a, -b); }',
  pair_circle: `// (cosine, sine)
fn pair_circle(angle: vec2f) -> vec4f {
  let quarters = floor(angle.x * ${literal(2 / Math.PI)} + 0.5);
  let r = pair_add(angle, pair_mul(vec2f(-quarters, 0.0), ${pair(Math.PI / 2)}));
  let z = pair_mul(r, r);
  let s = pair_mul(r, ${pairSeries('z', 5, 8, (n) => (-1) ** n / factorial(2 * n + 1))});
  let c = ${pairSeries('z', 5, 9, (n) => (-1) ** n / factorial(2 * n))};
  let quadrant = i32(quarters);
  let value = select(vec4f(c, s), vec4f(-s, c), (quadrant & 1) != 0);
  return select(value, -value, (quadrant & 2) != 0);
}`,
  pair_growth: `// e^x = scale·(1 + growth), as (growth, scale).
fn pair_growth(x: vec2f) -> vec3f {
  let bounded = select(x, vec2f(clamp(x.x, -87.0, 88.0), 0.0), abs(x.x) > 87.0);
  let twos = floor(bounded.x * ${literal(Math.LOG2E)} + 0.5);
  let r = pair_add(bounded, pair_mul(vec2f(-twos, 0.0), ${pair(Math.LN2)}));
  let scale = select(bitcast<f32>(u32(i32(twos) + 127) << 23u), 0.0, x.x < -87.0);
  return vec3f(pair_mul(r, ${pairSeries('r', 7, 12, (n) => 1 / factorial(n + 1))}), scale);
}`,
  pair_exp: `fn pair_exp(x: vec2f) -> vec2f {
  let parts = pair_growth(x);
  return pair_add(${ONE}, parts.xy) * parts.z;
}`,
  pair_expm1: `fn pair_expm1(x: vec2f) -> vec2f {
  let parts = pair_growth(x);
  return pair_add(exact_sum(parts.z, -1.0), parts.xy * parts.z);
}`,
  pair_log: `fn pair_log(x: vec2f) -> vec2f {
  let guess = fence(logarithm(x.x));
  let miss = pair_add(pair_mul(x, pair_exp(vec2f(-guess, 0.0))), -${ONE}).x;
  return exact_sum(guess, miss - 0.5 * miss * miss);
}`,
  pair_log1p: `fn pair_log1p(x: vec2f) -> vec2f {
  let guess = fence(logarithm_of_one_plus(x.x));
  let miss = pair_add(x, -pair_expm1(vec2f(guess, 0.0))).x / (1.0 + x.x);
  return exact_sum(guess, miss + 0.5 * miss * miss);
}`,
  pair_pow: `fn pair_pow(x: vec2f, p: vec2f) -> vec2f {
  let size = select(pair_exp(pair_mul(p, pair_log(pair_abs(x)))), vec2f(0.0), x.x == 0.0 && p.x > 0.0);
  return select(size, -size, x.x < 0.0 && (i32(p.x) & 1) != 0);
}`,
  pair_atan2: `fn pair_atan2(y: vec2f, x: vec2f) -> vec2f {
  let guess = fence(angle_of(y.x, x.x));
  let along = pair_circle(vec2f(guess, 0.0));
  let across = pair_add(pair_mul(y, along.xy), -pair_mul(x, along.zw)).x;
  return exact_sum(guess, across / max(x.x * along.x + y.x * along.z, 1e-37));
}`,
  pair_erf: `fn pair_erf(given: vec2f) -> vec2f {
  let far = abs(given.x) > 5.5;
  let x = select(given, vec2f(0.0), far);
  let z = pair_mul(x, x);
  var sum = ${ONE};
  for (var odd = 41.0 + 4.0 * ceil(1.5 * z.x); odd > 2.0; odd -= 2.0) {
    sum = pair_add(${ONE}, pair_div(pair_mul(sum, 2.0 * z), vec2f(odd, 0.0)));
  }
  let value = pair_mul(pair_mul(${pair(2 / Math.sqrt(Math.PI))}, x), pair_mul(sum, pair_exp(-z)));
  return select(value, vec2f(sign(given.x), 0.0), far);
}`,
};

/** The f32 literal of a pair that is a power of two, by which a product is exact. */
function powerOfTwo(text: string): string | undefined {
  const [, leading, digits] = /^vec2f\((\(?-?([\d.e+-]+)f\)?), 0f\)$/.exec(text) ?? [];
  return Number.isInteger(Math.log2(Math.fround(Number(digits)))) ? leading : undefined;
}

export function paired(guard: Guard): NumberFormat {
  return {
    emitter: {
      literal: pair,
      apply(primitive, args, define) {
        const [a, b, c] = args;
        refuseHostOnly(primitive);
        if (primitive === 'fence') return a;
        if (primitive === 'neg') return `-${a}`;
        if (primitive === 'sub') return `pair_add(${a}, -${b})`;
        if (primitive === 'select') return `select(${c}, ${b}, ${a}.x >= 0.0)`;
        if (primitive === 'cos' || primitive === 'sin')
          return `${define(`pair_circle(${a})`)}.${primitive === 'cos' ? 'xy' : 'zw'}`;
        if (primitive === 'mul' && powerOfTwo(a)) return `${b} * ${powerOfTwo(a)}`;
        if (primitive === 'mul' && powerOfTwo(b)) return `${a} * ${powerOfTwo(b)}`;
        return `pair_${primitive}(${args.join(', ')})`;
      },
    },
    words: 2,
    rounding: ROUNDINGS.paired,
    leading: (value) => `${value}.x`,
    realType: 'vec2f',
    complexType: 'vec4f',
    parts: ['xy', 'zw'],
    library: { ...single.library, ...exactArithmetic(guard), ...FUNCTIONS },
    encode(values) {
      const words = new Float32Array(2 * values.length);
      for (let at = 0; at < values.length; at++) {
        words[2 * at] = values[at];
        words[2 * at + 1] = values[at] - words[2 * at];
      }
      return words;
    },
    decode: (words) => new Float64Array(words.length / 2).map((_, at) => words[2 * at] + words[2 * at + 1]),
  };
}
