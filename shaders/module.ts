import { wgsl } from 'wgsl-preprocessor/wgsl-preprocessor.js';
import type { DeviceArray } from '../src/backend/arrays';
import { helpersFor, type NumberFormat } from './format';
import type { Kernel } from './kernel';
import { CONTROL } from './steering';

/** A buffer that holds many arrays of one type, so that a kernel needs few bindings. */
export interface Heap {
  readonly real: boolean;
  /** In elements. */
  readonly length: number;
}

export interface Place {
  readonly heap: Heap;
  readonly offset: number;
}

/** The 32-bit words that a dispatch may read of the host's record: a zero, a count of runs, the run's number, then values. */
export const RECORD_WORDS = 4096;
export const RECORD_HEADER = 3;

/** WebGPU allows 65,535 workgroups along a dimension; more are folded into rows. */
const WIDEST_DISPATCH = 32768;

export function dispatchSize({ workgroups }: Kernel): [x: number, y: number] {
  const rows = Math.ceil(workgroups / WIDEST_DISPATCH);
  return [Math.ceil(workgroups / rows), rows];
}

/** The whole WGSL text of a kernel, and the heaps that it binds from binding 1 on. The control buffer follows them. */
export function shaderModule(
  kernel: Kernel,
  format: NumberFormat,
  placeOf: (of: DeviceArray) => Place,
): { code: string; heaps: Heap[] } {
  const heaps = [...new Set([...kernel.reads.keys(), ...kernel.writes.keys()].map((each) => placeOf(each).heap))];
  const typeOf = (of: { real: boolean }): string => (of.real ? format.realType : format.complexType);
  const cell = (of: DeviceArray): string => `heap${heaps.indexOf(placeOf(of).heap)}[${placeOf(of).offset}u + at]`;
  const bindings = heaps.map(
    (heap, n) =>
      `@group(0) @binding(${n + 1}) var<storage, read_write> heap${n}: array<${typeOf(heap)}, ${heap.length}>;`,
  );
  const loads = [...kernel.reads].map(
    ([of, name]) => `fn load_${name}(at: u32) -> ${typeOf(of)} { return ${cell(of)}; }`,
  );
  const stores = [...kernel.writes].map(
    ([of, name]) => `fn store_${name}(at: u32, value: ${typeOf(of)}) { ${cell(of)} = value; }`,
  );
  const words = Array.from({ length: format.words }, (_, word) => `host.values[at * ${format.words}u + ${word}u]`);
  const [width, rows] = dispatchSize(kernel);

  const code = wgsl`struct Host { zero: u32, runs: u32, run: u32, values: array<f32, ${RECORD_WORDS - RECORD_HEADER}> }
@group(0) @binding(0) var<storage, read> host: Host;
${bindings.join('\n')}
#if ${kernel.steers === true}
@group(0) @binding(${heaps.length + 1}) var<storage, read_write> control: array<u32>;
#elif ${kernel.block !== undefined}
@group(0) @binding(${heaps.length + 1}) var<uniform> control: vec4u;
#endif
#if ${kernel.exchange > 0}
var<workgroup> exchange: array<${format.complexType}, ${kernel.exchange}>;
#endif

fn host_value(at: u32) -> ${format.realType} { return ${format.realType}(${words.join(', ')}); }
${[...loads, ...stores].join('\n')}

// Compilers may reassociate sums, but not across an XOR with a zero that they cannot see.
var<private> unseen_zero: u32;
fn fence(value: f32) -> f32 { return bitcast<f32>(bitcast<u32>(value) ^ unseen_zero); }
${helpersFor(kernel.body, format.library).join('\n')}

@compute @workgroup_size(${kernel.workgroupSize})
fn main(@builtin(workgroup_id) cell: vec3u, @builtin(local_invocation_index) lane: u32) {
#if ${kernel.block !== undefined}
  if (control[${CONTROL.run}] != host.run || control[${CONTROL.block}] != ${kernel.block ?? 0}u) { return; }
#endif
  unseen_zero = host.zero;
#if ${rows > 1}
  let group = cell.y * ${width}u + cell.x;
#else
  let group = cell.x;
#endif
${kernel.body}
}
`;
  return { code, heaps };
}
