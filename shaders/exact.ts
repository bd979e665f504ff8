/** Sums and products of two f32 with their rounding errors, as (result, error). Paired arithmetic rests on these. */

/** How they are kept from a compiler that reorders sums. `none` serves only to find out whether it does. */
export type Guard = 'none' | 'xor' | 'integer';

/** Knuth's sum and Dekker's product. The halves are cut by a mask, so nothing relies on a fused multiply-add. */
function inFloats(kept: string): Record<string, string> {
  return {
    exact_sum: `fn exact_sum(a: f32, b: f32) -> vec2f {
  let s = ${kept}(a + b);
  let v = ${kept}(s - a);
  return vec2f(s, ${kept}(a - ${kept}(s - v)) + ${kept}(b - v));
}`,
    settled: `// The same, where |a| is not below |b|.
fn settled(a: f32, b: f32) -> vec2f {
  let s = ${kept}(a + b);
  return vec2f(s, b - ${kept}(s - a));
}`,
    exact_product: `fn exact_product(a: f32, b: f32) -> vec2f {
  let ah = bitcast<f32>(bitcast<u32>(a) & 0xfffff000u);
  let bh = bitcast<f32>(bitcast<u32>(b) & 0xfffff000u);
  let al = a - ah;
  let bl = b - bh;
  let p = ${kept}(a * b);
  return vec2f(p, ${kept}(${kept}(${kept}(ah * bh - p) + ah * bl) + al * bh) + al * bl);
}`,
  };
}

/** The significands are added or multiplied as integers, which no compiler may round. */
const IN_INTEGERS = {
  significand: `// The biased exponent, and the 24 bits with their sign. A subnormal number counts as zero.
fn significand(a: f32) -> vec2i {
  let bits = bitcast<i32>(a);
  let twos = (bits >> 23u) & 255;
  let size = select((bits & 0x7fffff) | 0x800000, 0, twos == 0);
  return vec2i(twos, select(size, -size, bits < 0));
}`,
  scaled_by: `// In two factors, so that neither leaves the range of f32.
fn scaled_by(value: vec2f, twos: i32) -> vec2f {
  let halves = clamp(vec2i(twos >> 1u, twos - (twos >> 1u)) + 127, vec2i(0), vec2i(254));
  let first = value * bitcast<f32>(halves.x << 23u);
  return vec2f(fence(first.x), fence(first.y)) * bitcast<f32>(halves.y << 23u);
}`,
  exact_sum: `fn exact_sum(a: f32, b: f32) -> vec2f {
  let swapped = abs(a) < abs(b);
  let large = significand(select(a, b, swapped));
  let small = significand(select(b, a, swapped));
  let gap = u32(min(large.x - small.x, 30));
  let aligned = (small.y * 64) / (1 << gap);
  let lost = f32(small.y * 64 - aligned * (1 << gap)) * bitcast<f32>(max(127 - large.x + small.x, 0) << 23u);
  let total = large.y * 64 + aligned;
  let head = fence(f32(total));
  return scaled_by(vec2f(head, f32(total - i32(head)) + lost), large.x - 156);
}`,
  settled: 'fn settled(a: f32, b: f32) -> vec2f { return exact_sum(a, b); }',
  exact_product: `fn exact_product(a: f32, b: f32) -> vec2f {
  let p = significand(a);
  let q = significand(b);
  let middle = (p.y >> 12u) * (q.y & 4095) + (p.y & 4095) * (q.y >> 12u);
  let top = (p.y >> 12u) * (q.y >> 12u) * 64 + (middle >> 6u);
  let head = fence(f32(top));
  let rest = (top - i32(head)) * 262144 + (middle & 63) * 4096 + (p.y & 4095) * (q.y & 4095);
  return scaled_by(vec2f(head * 262144.0, f32(rest)), p.x + q.x - 300);
}`,
};

export const exactArithmetic = (guard: Guard): Record<string, string> =>
  guard === 'integer' ? IN_INTEGERS : inFloats(guard === 'xor' ? 'fence' : '');
