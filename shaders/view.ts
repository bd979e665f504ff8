/** The lab's pictures, drawn from buffers of complex f32. */
import { wgsl } from 'wgsl-preprocessor/wgsl-preprocessor.js';

/** Copies a block of values, with any strides, and keeps the leading f32 of each real. */
export const COPY_SHADER = wgsl`
struct Block { first: u32, across: f32, down: u32, words: u32, columns: u32, rows: u32, to: u32 }
@group(0) @binding(0) var<uniform> block: Block;
@group(0) @binding(1) var<storage, read> source: array<f32>;
@group(0) @binding(2) var<storage, read_write> copy: array<vec2f>;

@compute @workgroup_size(64) fn main(@builtin(global_invocation_id) cell: vec3u, @builtin(num_workgroups) groups: vec3u) {
  for (var column = cell.x; column < block.columns; column += 64u * groups.x) {
    let at = 2u * block.words * (block.first + cell.y * block.down + u32(f32(column) * block.across));
    copy[block.to + cell.y * block.columns + column] = vec2f(source[at], source[at + block.words]);
  }
}`;

/** What can be shown, and the decades that the spectrum shows. */
export const QUANTITIES = ['abs', 'density', 'real', 'phase', 'spectrum'] as const;
export const DECADES = 8;

/** The surface has at most this many facets along each axis. */
export const FACETS = 192;

/** The share of the colour bar, and the brightness, of a value z over the top one. */
const LEVELS: Record<(typeof QUANTITIES)[number], string> = {
  abs: 'length(z), 1.0',
  density: 'dot(z, z), 1.0',
  real: '0.5 + 0.5 * z.x, 1.0',
  phase: '0.5 + atan2(z.y, z.x + 1e-30) / 6.2831853, sqrt(min(2.0 * length(z), 1.0))',
  spectrum: `max(0.0, 1.0 + log2(max(length(z), 1e-30)) * ${Math.log10(2) / DECADES}), 1.0`,
};

export const viewShader = (quantity: keyof typeof LEVELS): string => wgsl`
// The picture's corners are the cells "corner" and "corner + span". A spectrum is turned by "turn" cells.
struct Scene { camera: mat4x4f, corner: vec2f, span: vec2f, counts: vec2f, turn: vec2f, pixels: vec2f, top: f32, rows: f32, ratio: f32 }
@group(0) @binding(0) var<uniform> scene: Scene;
@group(0) @binding(1) var<storage, read> field: array<vec2f>;
@group(0) @binding(2) var<uniform> palette: array<vec4f, 256>;

fn value(cell: vec2f) -> vec2f {
  let turned = clamp(cell, vec2f(0.0), scene.counts - 1.0) + scene.turn;
  let at = vec2u(select(turned, turned - scene.counts, turned >= scene.counts));
  return field[at.y * u32(scene.counts.x) + at.x] / scene.top;
}

fn level(z: vec2f) -> vec2f { return vec2f(${LEVELS[quantity]}); }

fn between(place: vec2f) -> vec2f {
  let cell = floor(place - 0.5);
  let part = place - 0.5 - cell;
  let a = value(cell);
  let b = value(cell + vec2f(1.0, 0.0));
  let c = value(cell + vec2f(0.0, 1.0));
  let d = value(cell + 1.0);
#if ${quantity === 'phase'}
  return level(mix(mix(a, b, part.x), mix(c, d, part.x), part.y));
#else
  return mix(mix(level(a), level(b), part.x), mix(level(c), level(d), part.x), part.y);
#endif
}

fn colour(shade: vec2f) -> vec3f { return palette[u32(clamp(shade.x, 0.0, 1.0) * 255.0 + 0.5)].rgb * shade.y; }

struct Corner { @builtin(position) position: vec4f, @location(0) share: vec2f, @location(1) light: f32 }

@vertex fn flat(@builtin(vertex_index) index: u32) -> Corner {
  let share = vec2f(f32(index & 1u), f32(index >> 1u)) * 2.0;
  return Corner(vec4f(share * 2.0 - 1.0, 0.0, 1.0), share, 1.0);
}

@fragment fn map(corner: Corner) -> @location(0) vec4f {
  let place = scene.corner + corner.share * scene.span;
  if (any(place < vec2f(0.0)) || place.x > scene.counts.x || place.y > scene.rows) { return vec4f(0.0); }
  return vec4f(colour(between(place)) * corner.light, 1.0);
}

// A curve with a wash below it. Each column of pixels spans the least and the greatest value that it covers.
struct Column { @builtin(position) position: vec4f, @location(0) height: f32, @location(1) reach: vec2f }

@vertex fn column(@builtin(vertex_index) index: u32, @builtin(instance_index) number: u32) -> Column {
  let place = scene.corner.x + (f32(number) + 0.5) / scene.pixels.x * scene.span.x;
  let share = vec2f(f32(number + (index & 1u)) / scene.pixels.x, select(f32(index >> 1u), 0.0, place < 0.0 || place > scene.counts.x));
  var least = 1e9;
  var most = -1e9;
  for (var tap = -1.0; tap <= 1.0; tap += 0.25) {
    let height = between(vec2f(place + tap * scene.ratio * scene.span.x / scene.pixels.x, 0.5)).x;
    least = min(least, height);
    most = max(most, height);
  }
  return Column(vec4f(share * 2.0 - 1.0, 0.0, 1.0), share.y * scene.span.y + scene.corner.y, vec2f(least, most));
}

@fragment fn profile(at: Column) -> @location(0) vec4f {
  let away = max(at.reach.x - at.height, at.height - at.reach.y) / scene.span.y * scene.pixels.y;
  let wash = select(0.0, 0.16, (at.height - ${quantity === 'real' || quantity === 'phase' ? 0.5 : 0}) * (at.height - at.reach.x) < 0.0);
  return vec4f(0.2, 0.5, 0.9, 1.0) * max(wash, clamp(0.7 * scene.ratio + 0.5 - away, 0.0, 1.0));
}

// Under a phase, the height is the modulus.
fn height(share: vec2f) -> f32 {
  let shade = between(scene.corner + share * scene.span);
  return min(select(shade.x, length(value(floor(scene.corner + share * scene.span))), ${quantity === 'phase'}), 1.0);
}

@vertex fn surface(@builtin(vertex_index) index: u32, @builtin(instance_index) strip: u32) -> Corner {
  let facet = 1.0 / ${FACETS}.0;
  let share = vec2f(f32(index >> 1u), f32(strip + (index & 1u))) * facet;
  let slope = vec2f(height(share + vec2f(facet, 0.0)) - height(share - vec2f(facet, 0.0)), height(share + vec2f(0.0, facet)) - height(share - vec2f(0.0, facet)));
  let normal = normalize(vec3f(-slope, 4.0 * facet));
  return Corner(scene.camera * vec4f(share, height(share), 1.0), share, 0.6 + 0.5 * max(dot(normal, vec3f(-0.48, -0.6, 0.64)), 0.0));
}`;
