/** The CPU backend's fast half: it holds the arrays in WebAssembly's memory, and runs line kernels on them. */
import { HOST_ONLY } from '../../../formula/primitives';
import { nodesOf } from '../../../formula/tree';
import { arraysOf, countOf, lengthOf, type DeviceArray } from '../../arrays';
import type { Group } from '../../fuse';
import type { HostValues } from '../../inputs';
import { formulasOf } from '../../operations';
import { Assembly } from './assembly';
import { addressOf, LineKernel } from './kernel';
import { Crew, type Exports, type Threads } from './threads';
import compile from 'watr/compile';

const PAGE = 65536;
/** Addresses are kept below 2³¹, where a signed and an unsigned reading agree. */
const MOST_BYTES = 2 ** 31;
/** Below these counts of points a kernel is not worth sharing among threads, nor a lone map compiling. */
const LEAST_SHARED = 2 ** 13;
const LEAST_MAP = 2 ** 14;
/** Each thread should have this many points of a kernel. */
const POINTS_EACH = 2 ** 12;

/** The arrays and buffers do not fit WebAssembly's memory. */
export class NoRoom extends Error {}

export const hasSimd = (): boolean =>
  typeof WebAssembly === 'object' && WebAssembly.validate(bytesOf('(func (drop (f64x2.splat (f64.const 0))))'));

const bytesOf = (text: string): Uint8Array<ArrayBuffer> => compile(text) as Uint8Array<ArrayBuffer>;

/** The collector is slow to free these, so the last one is used again. */
let spare: WeakRef<WebAssembly.Memory> | undefined;

function memoryOf(bytes: number, shared: boolean): WebAssembly.Memory {
  const earlier = spare?.deref();
  spare = undefined;
  if (earlier && earlier.buffer.byteLength >= bytes && earlier.buffer instanceof ArrayBuffer !== shared) {
    new Uint8Array(earlier.buffer, 0, bytes).fill(0);
    return earlier;
  }
  const pages = Math.ceil(bytes / PAGE) + 1;
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
  } catch (cause) {
    throw new NoRoom('WebAssembly refused the memory.', { cause });
  }
}

export class Engine {
  private readonly assembly = new Assembly();
  private scratchBytes = 0;
  private mostPoints = 0;
  private scratch = 0;
  private memory?: WebAssembly.Memory;
  private reals!: Float64Array;
  private exports!: Exports;
  private crew?: Crew;

  constructor(
    arrays: readonly DeviceArray[],
    private readonly threads?: Threads,
  ) {
    for (const each of arrays) addressOf(this.assembly, each);
    if (this.assembly.size > MOST_BYTES) throw new NoRoom();
  }

  /** The group as a function to call after `start`, or nothing if JavaScript should run it. */
  add(group: Group, host: HostValues): (() => void) | undefined {
    if (group.kind !== 'lines' && group.kind !== 'map') return undefined;
    const operations = group.kind === 'map' ? [group] : group.operations;
    const { shape } = group.kind === 'map' ? group.assignments[0].target : group.leader.source;
    const points = countOf(shape);
    const formulas = operations.flatMap(formulasOf);
    const isSpecial = [...nodesOf(...formulas)].some(
      (node) => node.kind === 'call' && ['erf', ...HOST_ONLY].includes(node.name),
    );
    if (isSpecial || arraysOf(...formulas).some((each) => each.view)) return undefined;
    if (group.kind === 'map' && (points < LEAST_MAP || points === shape[0])) return undefined;

    const kernel = new LineKernel(this.assembly, host, shape, group.kind === 'map' ? 0 : group.leader.axis, operations);
    const number = this.assembly.export(kernel.name);
    const values = this.assembly.reserve(host, host.values.byteLength) / 8;
    const isShared = points >= LEAST_SHARED && kernel.tasks > 1;
    this.scratchBytes = Math.max(this.scratchBytes, kernel.scratchBytes);
    if (isShared) this.mostPoints = Math.max(this.mostPoints, points);
    const own = (task: number): void => this.exports[number](task, this.scratch);
    return () => {
      this.reals.set(host.values, values);
      if (isShared && this.crew) this.crew.run(number, kernel.tasks, own);
      else for (let task = 0; task < kernel.tasks; task++) own(task);
    };
  }

  async start(): Promise<void> {
    const { assembly, threads } = this;
    if (this.scratchBytes === 0) return;
    const count = Math.max(1, Math.min(threads?.count ?? 1, Math.floor(this.mostPoints / POINTS_EACH)));
    const scratches = Array.from({ length: count }, (_, n) => assembly.reserve(`scratch ${n}`, this.scratchBytes));
    if (assembly.size > MOST_BYTES) throw new NoRoom();
    const memory = (this.memory = memoryOf(assembly.size, count > 1));
    this.reals = new Float64Array(memory.buffer);
    for (const { at, values } of assembly.contents.splice(0))
      new Uint8Array(memory.buffer).set(new Uint8Array(values.buffer), at);
    const { module, instance } = await WebAssembly.instantiate(bytesOf(assembly.text(count > 1)), {
      Math: Math as never,
      host: { memory },
    });
    this.exports = instance.exports as Exports;
    this.scratch = scratches[0];
    if (count > 1) this.crew = new Crew(threads!, module, memory, scratches.slice(1));
  }

  /** Nothing if there are no kernels, and so no memory. */
  valuesOf(of: DeviceArray): Float64Array | undefined {
    return this.memory && new Float64Array(this.memory.buffer, addressOf(this.assembly, of), lengthOf(of));
  }

  dispose(): void {
    this.crew?.dismiss();
    if (this.memory) spare = new WeakRef(this.memory);
    this.memory = undefined;
  }
}
