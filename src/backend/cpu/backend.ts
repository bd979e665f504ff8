import { lengthOf, type DeviceArray, type Shape } from '../arrays';
import { Breakdown, bytesOf, mebibytes, ROUNDINGS, TooLarge, type Backend, type Machine } from '../backend';
import { fuse } from '../fuse';
import { HostValues } from '../inputs';
import {
  arraysIn,
  type Operation,
  type Program,
  type RepeatOperation,
  type SpectralOperation,
  type TransformOperation,
  type TridiagonalOperation,
} from '../operations';
import { Elimination } from './elimination';
import { LineTransform } from './line';
import { compileMap, compileMultiplier, compileReduce, compileRows, compileScalar } from './loops';
import { Engine, hasSimd, NoRoom } from './simd/engine';
import type { Threads } from './simd/threads';

/** How long the CPU computes before it lets signals and pages have a turn, in milliseconds. */
const TURN = 50;

type Step = () => void;

/** `start` and `stride` count reals. */
type LineVisitor = (start: number, stride: number, across: number, member: number) => void;

function overLines(shape: Shape, axis: number, visit: LineVisitor): () => void {
  const strides = [2, 2 * shape[0], 2 * shape[0] * shape[1]];
  return () => {
    for (let member = 0; member < shape[2]; member++) {
      for (let across = 0; across < shape[1 - axis]; across++) {
        visit(member * strides[2] + across * strides[1 - axis], strides[axis], across, member);
      }
    }
  };
}

class CpuMachine implements Machine {
  private readonly arrays = new Map<DeviceArray, Float64Array>();
  private readonly programs = new Map<Program, { host: HostValues; steps: Step[] }>();
  private readonly lines = new Map<string, LineTransform>();
  private lastTurn = performance.now();

  private constructor(private readonly engine?: Engine) {}

  static async load(programs: readonly Program[], engine?: Engine): Promise<CpuMachine> {
    const machine = new CpuMachine(engine);
    const hosts = programs.map((program) => new HostValues(program, ROUNDINGS.cpu));
    const makers = programs.map(({ operations }, n) => machine.prepare(operations, hosts[n]));
    await engine?.start();
    for (const each of arraysIn(programs)) {
      machine.arrays.set(each, engine?.valuesOf(each) ?? new Float64Array(lengthOf(each)));
      if (each.content) machine.write(each, each.content());
    }
    programs.forEach((program, n) => machine.programs.set(program, { host: hosts[n], steps: makers[n]() }));
    return machine;
  }

  private readonly memory = (of: DeviceArray): Float64Array => this.arrays.get(of)!;

  /** The engine must know its kernels before it has memory, and JavaScript loops need the memory first. */
  private prepare(operations: readonly Operation[], host: HostValues): () => Step[] {
    const makers = fuse(operations).map((group): (() => Step[]) => {
      const kernel = this.engine?.add(group, host);
      if (kernel) return () => [kernel];
      if (group.kind === 'lines') return () => group.operations.map((each) => this.compile(each, host));
      if (group.kind !== 'repeat') return () => [this.compile(group, host)];
      const body = this.prepare(group.body, host);
      return () => [this.compileRepeat(group, body(), host)];
    });
    return () => makers.flatMap((make) => make());
  }

  private compile(operation: Exclude<Operation, RepeatOperation>, host: HostValues): Step {
    if (operation.kind === 'map') return compileMap(operation, this.memory, host);
    if (operation.kind === 'reduce') return compileReduce(operation, this.memory, host);
    if (operation.kind === 'tridiagonal') return this.compileTridiagonal(operation, host);
    return this.compileLines(operation, host);
  }

  private compileRepeat({ excess, most, failure }: RepeatOperation, steps: readonly Step[], host: HostValues): Step {
    const test = compileScalar(excess, this.memory, host);
    return () => {
      for (let pass = 0; !(test() <= 0); pass++) {
        if (pass === most) throw new Breakdown(failure);
        for (const step of steps) step();
      }
    };
  }

  private compileTridiagonal(operation: TridiagonalOperation, host: HostValues): () => void {
    const { target, axis } = operation;
    const fill = compileRows(operation, this.memory, host);
    const elimination = new Elimination(target.shape[axis]);
    const values = this.memory(target);
    return overLines(target.shape, axis, (start, stride, across, member) => {
      fill(elimination.rows, across, member);
      elimination.solve(values, start, stride);
    });
  }

  private compileLines(operation: SpectralOperation | TransformOperation, host: HostValues): () => void {
    const { axis, basis } = operation;
    const { shape } = operation.source;
    const [source, target] = [operation.source, operation.target].map(this.memory);
    const length = shape[axis];
    const key = `${basis} ${length}`;
    if (!this.lines.has(key)) this.lines.set(key, new LineTransform(basis, length));
    const line = this.lines.get(key)!;

    let apply: LineVisitor;
    if (operation.kind === 'spectral') {
      const multiply = compileMultiplier(operation, this.memory, host);
      apply = (start, stride, across, member): void => {
        line.forward(source, start, stride);
        multiply(line.modes, across, member);
        line.inverse(target, start, stride, operation.accumulate);
      };
    } else if (operation.direction === 'forward') {
      apply = (start, stride): void => {
        line.forward(source, start, stride);
        copyLine(line.modes, 0, 2, target, start, stride, length);
      };
    } else {
      apply = (start, stride): void => {
        copyLine(source, start, stride, line.modes, 0, 2, length);
        line.inverse(target, start, stride, false);
      };
    }
    return overLines(shape, axis, apply);
  }

  async run(program: Program, times = 1, inputs?: (iteration: number) => readonly number[]): Promise<void> {
    const { host, steps } = this.programs.get(program)!;
    for (let iteration = 0; iteration < times; iteration++) {
      host.update(inputs?.(iteration) ?? []);
      for (const step of steps) step();
      if (performance.now() - this.lastTurn < TURN) continue;
      await new Promise((resolve) => setTimeout(resolve));
      this.lastTurn = performance.now();
    }
  }

  holds(of: DeviceArray): boolean {
    return this.arrays.has(of);
  }

  write(target: DeviceArray, values: Float64Array, from = 0): void {
    this.memory(target).set(values, from);
  }

  read(...sources: readonly DeviceArray[]): Promise<Float64Array[]> {
    return Promise.resolve(sources.map((source) => this.memory(source).slice()));
  }

  async save(...sources: readonly DeviceArray[]): Promise<Uint8Array[]> {
    return (await this.read(...sources)).map(bytesOf);
  }

  restore(target: DeviceArray, bytes: Uint8Array, offset = 0): void {
    bytesOf(this.memory(target)).set(bytes, offset);
  }

  dispose(): void {
    this.arrays.clear();
    this.programs.clear();
    this.lines.clear();
    this.engine?.dispose();
  }
}

function copyLine(
  from: Float64Array,
  start: number,
  stride: number,
  to: Float64Array,
  toStart: number,
  toStride: number,
  length: number,
): void {
  for (let n = 0; n < length; n++) {
    to[toStart + n * toStride] = from[start + n * stride];
    to[toStart + n * toStride + 1] = from[start + n * stride + 1];
  }
}

export interface CpuOptions {
  /** The bytes that its arrays may take. */
  readonly memory?: number;
  readonly threads?: Threads;
  /** `false` keeps to plain TypeScript, as it also does where WebAssembly lacks SIMD or room. */
  readonly simd?: boolean;
}

/** The f64 backend. */
export function cpuBackend({ memory = 2 ** 31, threads, simd = true }: CpuOptions = {}): Backend {
  return {
    kind: 'cpu',
    precision: 'double',
    adapter: 'CPU',
    async load(programs) {
      const arrays = arraysIn(programs);
      const bytes = arrays.reduce((total, each) => total + 8 * lengthOf(each), 0);
      if (bytes > memory) {
        throw new TooLarge(
          `it needs ${mebibytes(bytes)} of memory, and ${mebibytes(memory)} can be used`,
          memory / bytes,
        );
      }
      try {
        return await CpuMachine.load(programs, simd && hasSimd() ? new Engine(arrays, threads) : undefined);
      } catch (error) {
        if (!(error instanceof NoRoom)) throw error;
        return CpuMachine.load(programs);
      }
    },
  };
}
