/** Fused operations over the lines of an array, as a WebAssembly function of a task: a few pairs of lines. */
import type { Complex } from '../../../formula/code';
import { lowerer } from '../../../formula/lower';
import type { Expr } from '../../../formula/tree';
import { arraysOf, isArray, lengthOf, type DeviceArray, type Shape } from '../../arrays';
import type { LineOperation } from '../../fuse';
import type { HostValues } from '../../inputs';
import {
  formulasOf,
  targetsOf,
  type AlongAxis,
  type MapOperation,
  type SpectralOperation,
  type TransformOperation,
} from '../../operations';
import { CELL, integer, offsetBy, type Assembly, type Routine } from './assembly';
import { Passes } from './passes';

/** Columns are fetched several pairs at a time, so that whole cache lines are used. */
const COLUMN_PAIRS = 8;

export const addressOf = (assembly: Assembly, of: DeviceArray): number => assembly.reserve(of, 8 * lengthOf(of));

/** Where an array's two lines start. */
type Starts = (of: DeviceArray) => readonly string[];

export class LineKernel {
  readonly tasks: number;
  readonly scratchBytes: number;
  readonly name: string;
  private readonly length: number;
  private readonly lines: number;
  private readonly pairs: number;
  /** The arrays that are copied to buffers. Two more buffers follow theirs, for the transforms. */
  private readonly held: DeviceArray[];
  private readonly bufferBytes: number;

  constructor(
    private readonly assembly: Assembly,
    private readonly host: HostValues,
    private readonly shape: Shape,
    private readonly axis: number,
    operations: readonly LineOperation[],
  ) {
    this.length = shape[axis];
    this.lines = shape[1 - axis] * shape[2];
    this.pairs = axis === 0 ? 1 : Math.min(COLUMN_PAIRS, Math.ceil(this.lines / 32));
    this.tasks = Math.ceil(this.lines / 2 / this.pairs);
    const written = [...new Set(operations.flatMap(targetsOf))];
    this.held = [...new Set([...written, ...operations.flatMap((each) => (each.kind === 'map' ? [] : [each.source]))])];
    // The extra bytes keep buffers off each other's cache sets.
    this.bufferBytes = this.length * CELL + 320;
    this.scratchBytes = (this.held.length * this.pairs + 2) * this.bufferBytes;
    const isInput = (of: DeviceArray): boolean => {
      const reads = (each: LineOperation): boolean =>
        arraysOf(...formulasOf(each)).includes(of) ||
        (each.kind === 'spectral' && each.accumulate && each.target === of);
      return reads(operations.find((each) => reads(each) || targetsOf(each).includes(of))!);
    };

    this.name = assembly.routine(2, (code, task, scratch) => {
      const first = code.fresh(offsetBy(integer(0), task, 2 * this.pairs), 'i32');
      for (const each of this.held.filter(isInput)) code.call(this.copy(each, 'in'), first, scratch);
      code.loop(this.pairs, (pair) => {
        const line = code.fresh(offsetBy(first, pair, 2), 'i32');
        const own = code.fresh(offsetBy(scratch, pair, this.bufferBytes), 'i32');
        const spare = [0, 1].map((n) =>
          offsetBy(scratch, integer(this.held.length * this.pairs + n), this.bufferBytes),
        );
        for (const operation of operations) {
          if (operation.kind === 'map') code.call(this.map(operation), line, own);
          else if (operation.kind === 'spectral') this.spectral(code, operation, line, own, spare);
          else this.transform(code, operation, own, spare);
        }
      });
      for (const each of written) code.call(this.copy(each, 'out'), first, scratch);
    });
  }

  private offsetOf(of: DeviceArray): number {
    return this.held.indexOf(of) * this.pairs * this.bufferBytes;
  }

  private strideOf({ shape, real }: DeviceArray, axis: number): number {
    return shape[axis] === 1 ? 0 : [1, shape[0], shape[0] * shape[1]][axis] * (real ? 8 : 16);
  }

  /** Past the last line, a lane repeats it. */
  private starts(code: Routine, first: string, arrays: readonly DeviceArray[]): Starts {
    const { axis, shape } = this;
    const [last, width] = [integer(this.lines - 1), integer(shape[1 - axis])];
    const lines = [first, `(i32.add ${first} ${integer(1)})`].map(
      (line) => `(select ${line} ${last} (i32.lt_u ${line} ${last}))`,
    );
    const known = arrays.map((of) => {
      const [base, across, member] = [addressOf(this.assembly, of), this.strideOf(of, 1 - axis), this.strideOf(of, 2)];
      if (across + member === 0) return [integer(base)];
      return lines.map((line) =>
        code.fresh(
          offsetBy(
            offsetBy(integer(base), `(i32.rem_u ${line} ${width})`, across),
            `(i32.div_u ${line} ${width})`,
            member,
          ),
          'i32',
        ),
      );
    });
    return (of) => known[arrays.indexOf(of)];
  }

  private read(code: Routine, of: DeviceArray, starts: Starts, index: string): Complex {
    const [a, b] = starts(of).map((start) => offsetBy(start, index, this.strideOf(of, this.axis)));
    if (!b) return code.broadcast(code.fresh(a, 'i32'), 0, of.real);
    if (of.real) return { re: code.fresh(`(v128.load64_lane 1 ${b} (v128.load64_zero ${a}))`), im: 0 };
    return code.transposed({ re: code.fresh(`(v128.load ${a})`), im: code.fresh(`(v128.load ${b})`) });
  }

  private copy(of: DeviceArray, way: 'in' | 'out'): string {
    return this.assembly.routine(2, (code, first, scratch) => {
      const pairs = Array.from({ length: this.pairs }, (_, pair) =>
        this.starts(code, `(i32.add ${first} ${integer(2 * pair)})`, [of]),
      );
      code.loop(this.length, (n) => {
        const cell = code.fresh(offsetBy(scratch, n, CELL), 'i32');
        pairs.forEach((starts, pair) => {
          const offset = this.offsetOf(of) + pair * this.bufferBytes;
          if (way === 'in') return code.store(cell, offset, this.read(code, of, starts, n));
          const { re, im } = code.transposed(code.load(cell, offset));
          starts(of).forEach((start, lane) => {
            const at = offsetBy(start, n, this.strideOf(of, this.axis));
            code.line(`(${of.real ? 'v128.store64_lane 0' : 'v128.store'} ${at} ${[re, im][lane]})`);
          });
        });
      });
    });
  }

  /** A function that writes formulas at a point of the pair of lines. `cell` is that point in the first buffer. */
  private evaluator(
    code: Routine,
    formulas: readonly Expr[],
    line: string,
  ): (index: string, cell?: string) => Complex[] {
    const starts = this.starts(code, line, arraysOf(...formulas));
    const values = integer(this.assembly.reserve(this.host, this.host.values.byteLength));
    return (index, cell) =>
      formulas.map(
        lowerer(code, (node) => {
          if (isArray(node) && !(cell && this.held.includes(node))) return this.read(code, node, starts, index);
          if (isArray(node)) return { ...code.load(cell!, this.offsetOf(node)), ...(node.real && { im: 0 }) };
          const offset = this.host.offsetOf(node);
          return offset === undefined ? undefined : code.broadcast(values, 8 * offset, node.real);
        }),
      );
  }

  private map({ assignments }: MapOperation): string {
    return this.assembly.routine(2, (code, line, own) => {
      const evaluate = this.evaluator(
        code,
        assignments.map((each) => each.value),
        line,
      );
      code.loop(this.length, (n) => {
        const cell = code.fresh(offsetBy(own, n, CELL), 'i32');
        evaluate(n, cell).forEach((value, index) => code.store(cell, this.offsetOf(assignments[index].target), value));
      });
    });
  }

  private buffer(own: string, of: DeviceArray): string {
    return `(i32.add ${own} ${integer(this.offsetOf(of))})`;
  }

  /** Runs the first `count` forward stages into `work`, and returns where the values then are. */
  private forward(code: Routine, { basis }: AlongAxis, from: string, work: string, count: number): string {
    const passes = new Passes(this.assembly, this.length);
    const stages = passes.radices.slice(0, count).map((_, n) => passes.stage(n, -1));
    const all = basis === 'fourier' ? stages : [passes.unfold(basis, false), ...stages];
    all.forEach((pass, n) => code.call(pass, n === 0 ? from : work, work));
    return all.length === 0 ? from : work;
  }

  private inverse(code: Routine, { basis }: AlongAxis, work: string, to: string, count: number, adds: boolean): void {
    const passes = new Passes(this.assembly, this.length);
    const stages = passes.radices
      .slice(0, count)
      .map((_, n) => passes.stage(n, 1, adds && n === 0 && basis === 'fourier'));
    const all = [...stages.reverse(), ...(basis === 'fourier' ? [] : [passes.unfold(basis, true, adds)])];
    all.forEach((pass, n) => code.call(pass, work, n === all.length - 1 ? to : work));
  }

  private spectral(
    code: Routine,
    operation: SpectralOperation,
    line: string,
    own: string,
    [work, modes]: string[],
  ): void {
    const { basis, multiplier, accumulate } = operation;
    const [source, target] = [operation.source, operation.target].map((each) => this.buffer(own, each));
    const passes = new Passes(this.assembly, this.length);
    const count = passes.radices.length - Number(basis === 'fourier');
    const from = this.forward(code, operation, source, work, count);
    const multiply = this.assembly.routine(3, (inner, first, values, products) => {
      const evaluate = this.evaluator(inner, [multiplier], first);
      if (basis === 'fourier')
        return passes.middle(inner, values, products, accumulate && count === 0, (mode) => evaluate(mode)[0]);
      inner.loop(this.length, (k) => {
        const cell = inner.fresh(offsetBy(values, k, CELL), 'i32');
        inner.store(cell, 0, inner.times(inner.load(cell), evaluate(k)[0]));
      });
    });
    if (basis === 'fourier') code.call(multiply, line, from, count === 0 ? target : work);
    else {
      code.call(passes.amplitudes(basis, -1), work, modes);
      code.call(multiply, line, modes, modes);
      code.call(passes.amplitudes(basis, 1), modes, work);
    }
    this.inverse(code, operation, work, target, count, accumulate);
  }

  private transform(code: Routine, operation: TransformOperation, own: string, [work]: string[]): void {
    const [source, target] = [operation.source, operation.target].map((each) => this.buffer(own, each));
    const passes = new Passes(this.assembly, this.length);
    const count = passes.radices.length;
    if (operation.direction === 'forward') {
      code.call(passes.amplitudes(operation.basis, -1), this.forward(code, operation, source, work, count), target);
    } else {
      code.call(passes.amplitudes(operation.basis, 1), source, work);
      this.inverse(code, operation, work, target, count, false);
    }
  }
}
