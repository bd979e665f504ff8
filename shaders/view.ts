import { wgsl } from 'wgsl-preprocessor/wgsl-preprocessor.js';

/** Draws |u| from the solver's own buffer: as colours in 2D, and as a filled profile in 1D. */
export function viewShader(columns: number, rows: number, first: number, pitch: number): string {
  return wgsl`
@group(0) @binding(0) var<storage, read> field: array<vec2f>;
@group(0) @binding(1) var<uniform> top: f32;
@group(0) @binding(2) var colours: texture_2d<f32>;

struct Corner { @builtin(position) position: vec4f, @location(0) share: vec2f }

@vertex fn corner(@builtin(vertex_index) index: u32) -> Corner {
  let share = vec2f(f32(index & 1u), f32(index >> 1u)) * 2.0;
  return Corner(vec4f(share * 2.0 - 1.0, 0.0, 1.0), share);
}

const size = vec2i(${columns}, ${rows});

fn modulus(cell: vec2i) -> f32 {
  let at = clamp(cell, vec2i(0), size - 1);
  return length(field[${first} + at.y * ${pitch} + at.x]);
}

@fragment fn colour(@location(0) share: vec2f) -> @location(0) vec4f {
  let place = share * vec2f(size) - 0.5;
  let cell = vec2i(floor(place));
  let part = fract(place);
  let below = mix(modulus(cell), modulus(cell + vec2i(1, 0)), part.x);
  let above = mix(modulus(cell + vec2i(0, 1)), modulus(cell + vec2i(1, 1)), part.x);
  var level = min(mix(below, above, part.y) / top, 1.0);
#if ${rows === 1}
  level = select(0.0, 0.15 + 0.85 * share.y, share.y < level);
#endif
  return textureLoad(colours, vec2i(i32(level * 255.0 + 0.5), 0), 0);
}`;
}
