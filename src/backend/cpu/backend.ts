import { lengthOf, type DeviceArray } from '../arrays';
import { mebibytes, TooLarge, type Backend, type Machine } from '../backend';
import { HostValues } from '../inputs';
import { arraysIn, type Operation, type Program, type SpectralOperation, type TransformOperation } from '../operations';
import { LineTransform } from './line';
import { compileMap, compileMultiplier, compileReduce } from './loops';

/** How long the CPU computes before it lets signals and pages have a turn, in milliseconds. */
const TURN = 50;

class CpuMachine implements Machine {
  private readonly arrays = new Map<DeviceArray, Float64Array>();
  private readonly programs = new Map<Program, { host: HostValues; steps: (() => void)[] }>();
  private readonly lines = new Map<string, LineTransform>();
  private lastTurn = performance.now();

  constructor(programs: readonly Program[]) {
    for (const each of arraysIn(programs)) this.arrays.set(each, each.content?.() ?? new Float64Array(lengthOf(each)));
    for (const program of programs) {
      const host = new HostValues(program);
      this.programs.set(program, { host, steps: program.operations.map((operation) => this.compile(operation, host)) });
    }
  }

  private readonly memory = (of: DeviceArray): Float64Array => this.arrays.get(of)!;

  private compile(operation: Operation, host: HostValues): () => void {
    if (operation.kind === 'map') return compileMap(operation, this.memory, host);
    if (operation.kind === 'reduce') return compileReduce(operation, this.memory, host);
    return this.compileLines(operation, host);
  }

  private compileLines(operation: SpectralOperation | TransformOperation, host: HostValues): () => void {
    const { axis, basis } = operation;
    const { shape } = operation.source;
    const [source, target] = [operation.source, operation.target].map(this.memory);
    const length = shape[axis];
    const key = `${basis} ${length}`;
    if (!this.lines.has(key)) this.lines.set(key, new LineTransform(basis, length));
    const line = this.lines.get(key)!;
    const strides = [2, 2 * shape[0], 2 * shape[0] * shape[1]];
    const stride = strides[axis];

    let apply: (start: number, across: number, member: number) => void;
    if (operation.kind === 'spectral') {
      const multiply = compileMultiplier(operation, this.memory, host);
      apply = (start, across, member): void => {
        line.forward(source, start, stride);
        multiply(line.modes, across, member);
        line.inverse(target, start, stride, operation.accumulate);
      };
    } else if (operation.direction === 'forward') {
      apply = (start): void => {
        line.forward(source, start, stride);
        copyLine(line.modes, 0, 2, target, start, stride, length);
      };
    } else {
      apply = (start): void => {
        copyLine(source, start, stride, line.modes, 0, 2, length);
        line.inverse(target, start, stride, false);
      };
    }
    return () => {
      for (let member = 0; member < shape[2]; member++) {
        for (let across = 0; across < shape[1 - axis]; across++) {
          apply(member * strides[2] + across * strides[1 - axis], across, member);
        }
      }
    };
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

  write(target: DeviceArray, values: Float64Array): void {
    this.memory(target).set(values);
  }

  read(...sources: readonly DeviceArray[]): Promise<Float64Array[]> {
    return Promise.resolve(sources.map((source) => this.memory(source).slice()));
  }

  dispose(): void {
    this.arrays.clear();
    this.programs.clear();
    this.lines.clear();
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

/** The f64 backend. `memory` is the bytes that its arrays may take. */
export function cpuBackend(memory = 2 ** 31): Backend {
  return {
    kind: 'cpu',
    precision: 'double',
    adapter: 'CPU',
    async load(programs) {
      const bytes = arraysIn(programs).reduce((total, each) => total + 8 * lengthOf(each), 0);
      if (bytes <= memory) return new CpuMachine(programs);
      throw new TooLarge(
        `it needs ${mebibytes(bytes)} of memory, and ${mebibytes(memory)} can be used`,
        memory / bytes,
      );
    },
  };
}
