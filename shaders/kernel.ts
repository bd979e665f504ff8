/** Writes the body of one compute kernel. module.ts wraps it, once the arrays have their places. */
import { isArray, type DeviceArray, type Shape, type View } from '../src/backend/arrays';
import type { HostValues } from '../src/backend/inputs';
import { reachOf } from '../src/backend/views';
import { Code, type Complex } from '../src/formula/code';
import { lowerer } from '../src/formula/lower';
import type { Expr } from '../src/formula/tree';
import type { NumberFormat } from './format';

/** The limits and character of an adapter that shape kernels. */
export interface Target {
  readonly format: NumberFormat;
  /** Invocations a workgroup may have. */
  readonly invocations: number;
  /** Bytes of workgroup memory. */
  readonly workgroupBytes: number;
}

/** What a generator is given. Arrays that it asks for twice under one name are the same array. */
export interface KernelContext extends Target {
  readonly host: HostValues;
  shared(name: string, shape: Shape, type: 'real' | 'complex', content?: () => Float64Array): DeviceArray;
}

export interface Kernel {
  readonly label: string;
  readonly body: string;
  /** The WGSL name of each array that the body loads or stores. */
  readonly reads: ReadonlyMap<DeviceArray, string>;
  readonly writes: ReadonlyMap<DeviceArray, string>;
  readonly workgroupSize: number;
  readonly workgroups: number;
  /** Complex values of workgroup memory, named `exchange`. */
  readonly exchange: number;
  /** Whether one dispatch runs the program many times, with a row of host values for each. */
  readonly loops: boolean;
  /** Statements run, summed over invocations: the measure by which submissions are bounded. */
  readonly cost: number;
  /** In a program with loops: the block that it belongs to, and whether it chooses the next. See steering.ts. */
  readonly block?: number;
  readonly steers?: boolean;
}

/** u32 expressions for x, y and the batch member. */
export type Position = readonly [x: string, y: string, member: string];

const FLAT_WORKGROUP = 128;

export class KernelWriter {
  readonly code: Code;
  /** Where the current run's host values start. */
  row = '0u';
  private readonly names = new Map<DeviceArray, string>();
  private readonly reads = new Map<DeviceArray, string>();
  private readonly writes = new Map<DeviceArray, string>();

  constructor(readonly context: KernelContext) {
    this.code = new Code(context.format.emitter);
  }

  /** Starts a kernel of independent invocations, one for each index of `extents`, the first running fastest. */
  flat(extents: readonly number[]): string[] {
    const count = extents.reduce((a, b) => a * b);
    this.code.line(`let thread = group * ${FLAT_WORKGROUP}u + lane;`);
    this.code.line(`if (thread >= ${count}u) { return; }`);
    return this.unravel('thread', extents);
  }

  unravel(index: string, extents: readonly number[]): string[] {
    return extents.map((extent, axis) => {
      if (extent === 1) return '0u';
      const below = extents.slice(0, axis).reduce((a, b) => a * b, 1);
      const isLast = extents.slice(axis + 1).every((above) => above === 1);
      const quotient = this.quotient(index, below);
      return isLast ? quotient : this.remainder(quotient, extent);
    });
  }

  /** Software compilers do not turn a division by a power of two into a shift. */
  quotient(index: string, divisor: number): string {
    const bits = Math.log2(divisor);
    return divisor === 1
      ? index
      : this.code.define(Number.isInteger(bits) ? `${index} >> ${bits}u` : `${index} / ${divisor}u`);
  }

  remainder(index: string, divisor: number): string {
    if (divisor === 1) return '0u';
    if (Number.isInteger(Math.log2(divisor))) return this.code.define(`${index} & ${divisor - 1}u`);
    return this.code.define(`${index} - ${this.quotient(index, divisor)} * ${divisor}u`);
  }

  /** Σ index·factor + offset. */
  affine(terms: readonly (readonly [index: string, factor: number])[], offset = 0): string {
    const parts = terms
      .filter(([index, factor]) => index !== '0u' && factor !== 0)
      .map(([index, factor]) => (factor === 1 ? index : this.code.define(`${index} * ${factor}u`)));
    if (offset !== 0) parts.push(`${offset}u`);
    return parts.length === 0 ? '0u' : parts.reduce((sum, part) => this.code.define(`${sum} + ${part}`));
  }

  private address({ shape }: DeviceArray, position: Position): string {
    const strides = [1, shape[0], shape[0] * shape[1]];
    return this.affine([2, 1, 0].map((axis) => [position[axis], shape[axis] > 1 ? strides[axis] : 0]));
  }

  private nameOf(of: DeviceArray): string {
    if (!this.names.has(of)) this.names.set(of, `array${this.names.size}`);
    return this.names.get(of)!;
  }

  unpack(name: string): Complex {
    const [re, im] = this.context.format.parts;
    return { re: `${name}.${re}`, im: `${name}.${im}` };
  }

  pack({ re, im }: Complex): string {
    return `${this.context.format.complexType}(${this.code.spell(re)}, ${this.code.spell(im)})`;
  }

  /** `a` where the WGSL test holds, else `b`. */
  choose(test: string, a: Complex, b: Complex): Complex {
    return this.unpack(this.code.define(`select(${this.pack(b)}, ${this.pack(a)}, ${test})`));
  }

  private loadThrough(view: View, extent: number, position: Position): Complex {
    const { of, axis, direction } = view;
    const { start, wraps } = reachOf(extent, view);
    const count = of.shape[axis];
    const far =
      extent === 1 ? `${start}u` : this.code.define(`${start}u ${direction > 0 ? '+' : '-'} ${position[axis]}`);
    const once = `select(${far}, ${far} - ${count}u, ${far} >= ${count}u)`;
    const index = wraps === 0 ? far : wraps === 1 ? this.code.define(once) : this.remainder(far, count);
    return this.load(of, [axis === 0 ? index : position[0], axis === 1 ? index : position[1], position[2]]);
  }

  load(source: DeviceArray, position: Position): Complex {
    if (source.view) return this.loadThrough(source.view, source.shape[source.view.axis], position);
    this.reads.set(source, this.nameOf(source));
    const text = `load_${this.nameOf(source)}(${this.address(source, position)})`;
    const value = this.writes.has(source) ? this.code.fresh(text) : this.code.define(text);
    return source.real ? { re: value, im: 0 } : this.unpack(value);
  }

  store(target: DeviceArray, position: Position, value: Complex, guard?: string): void {
    this.writes.set(target, this.nameOf(target));
    const packed = target.real ? this.code.spell(value.re) : this.pack(value);
    const statement = `store_${this.nameOf(target)}(${this.address(target, position)}, ${packed});`;
    this.code.line(guard ? `if (${guard}) { ${statement} }` : statement);
  }

  /** The formulas at one point. `held` gives the arrays whose values are in registers already. */
  evaluate(formulas: readonly Expr[], position: Position, held?: (of: DeviceArray) => Complex | undefined): Complex[] {
    const input = (offset: number): string => this.code.define(`host_value(${this.affine([[this.row, 1]], offset)})`);
    const lower = lowerer(this.code, (node) => {
      if (isArray(node)) return held?.(node) ?? this.load(node, position);
      const offset = this.context.host.offsetOf(node);
      return offset === undefined ? undefined : { re: input(offset), im: node.real ? 0 : input(offset + 1) };
    });
    return formulas.map(lower);
  }

  finish(
    label: string,
    launch: Pick<Kernel, 'workgroupSize' | 'workgroups' | 'exchange' | 'loops'>,
    passes = 1,
  ): Kernel {
    const body = this.code.text;
    const cost = body.split('\n').length * passes * launch.workgroupSize * launch.workgroups;
    return { label, body, reads: this.reads, writes: this.writes, cost, ...launch };
  }

  /** Ends a kernel begun by `flat`. `passes` is the length of its loop, if it has one. */
  finishFlat(label: string, threads: number, passes = 1): Kernel {
    const workgroups = Math.ceil(threads / FLAT_WORKGROUP);
    return this.finish(label, { workgroupSize: FLAT_WORKGROUP, workgroups, exchange: 0, loops: false }, passes);
  }
}
