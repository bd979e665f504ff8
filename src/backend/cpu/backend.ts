import { lengthOf, type DeviceArray, type Shape } from '../arrays';
import { Breakdown, mebibytes, ROUNDINGS, TooLarge, type Backend, type Machine } from '../backend';
import { HostValues } from '../inputs';
import {
  arraysIn,
  type Operation,
  type Program,
  type RepeatOperation,
  type TridiagonalOperation,
  type SpectralOperation,
  type TransformOperation,
} from '../operations';
import { Elimination } from './elimination';
import { LineTransform } from './line';
import { compileMap, compileMultiplier, compileReduce, compileRows, compileScalar } from './loops';

/** How long the CPU computes before it lets signals and pages have a turn, in milliseconds. */
const TURN = 50;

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
  private readonly programs = new Map<Program, { host: HostValues; steps: (() => void)[] }>();
  private readonly lines = new Map<string, LineTransform>();
  private lastTurn = performance.now();

  constructor(programs: readonly Program[]) {
    for (const each of arraysIn(programs)) this.arrays.set(each, each.content?.() ?? new Float64Array(lengthOf(each)));
    for (const program of programs) {
      const host = new HostValues(program, ROUNDINGS.cpu);
      this.programs.set(program, { host, steps: program.operations.map((operation) => this.compile(operation, host)) });
    }
  }

  private readonly memory = (of: DeviceArray): Float64Array => this.arrays.get(of)!;

  private compile(operation: Operation, host: HostValues): () => void {
    if (operation.kind === 'map') return compileMap(operation, this.memory, host);
    if (operation.kind === 'reduce') return compileReduce(operation, this.memory, host);
    if (operation.kind === 'repeat') return this.compileRepeat(operation, host);
    if (operation.kind === 'tridiagonal') return this.compileTridiagonal(operation, host);
    return this.compileLines(operation, host);
  }

  private compileRepeat({ excess, body, most, failure }: RepeatOperation, host: HostValues): () => void {
    const test = compileScalar(excess, this.memory, host);
    const steps = body.map((operation) => this.compile(operation, host));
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
