/** Compiles the formulas of an operation to JavaScript loops over f64 arrays. */
import { Code, type Complex } from '../../formula/code';
import { compileFunction, javascript } from '../../formula/javascript';
import { lowerer } from '../../formula/lower';
import type { Expr } from '../../formula/tree';
import { isArray, type DeviceArray } from '../arrays';
import type { HostValues } from '../inputs';
import type { MapOperation, ReduceOperation, SpectralOperation, TridiagonalOperation } from '../operations';
import { reachOf } from '../views';

export type Memory = (of: DeviceArray) => Float64Array;

const INDICES = ['x', 'y', 'b'];

class LoopWriter {
  readonly code = new Code(javascript);
  private readonly arrays: DeviceArray[] = [];

  constructor(
    private readonly memory: Memory,
    private readonly host: HostValues,
  ) {}

  loop(axis: number, count: number, body: () => void): void {
    const index = INDICES[axis];
    this.code.block(`for (let ${index} = 0; ${index} < ${count}; ${index}++)`, body);
  }

  /** The two parts of the array's value at a point. */
  private cells(of: DeviceArray, position: readonly string[] = INDICES): [re: string, im: string] {
    if (of.view) {
      const { axis, direction, of: source } = of.view;
      const { start, wraps } = reachOf(of.shape[axis], of.view);
      const count = source.shape[axis];
      const far =
        of.shape[axis] === 1 ? `${start}` : this.code.define(`${start} ${direction > 0 ? '+' : '-'} ${position[axis]}`);
      const index =
        wraps === 0
          ? far
          : this.code.define(wraps === 1 ? `${far} < ${count} ? ${far} : ${far} - ${count}` : `${far} % ${count}`);
      return this.cells(
        source,
        position.map((each, n) => (n === axis ? index : each)),
      );
    }
    if (!this.arrays.includes(of)) this.arrays.push(of);
    const [nx, ny] = of.shape;
    const strides = [1, nx, nx * ny].map((stride) => stride * (of.real ? 1 : 2));
    const terms = position.flatMap((index, axis) => (of.shape[axis] > 1 ? [`${index} * ${strides[axis]}`] : []));
    const at = this.code.define(terms.join(' + ') || '0');
    const name = `a${this.arrays.indexOf(of)}`;
    return [`${name}[${at}]`, `${name}[${at} + 1]`];
  }

  values(formulas: readonly Expr[]): Complex[] {
    const lower = lowerer(this.code, (node) => {
      const offset = this.host.offsetOf(node);
      if (offset === undefined && !isArray(node)) return undefined;
      const [re, im] = isArray(node) ? this.cells(node) : [`host[${offset}]`, `host[${offset! + 1}]`];
      return { re: this.code.define(re), im: node.real ? 0 : this.code.define(im) };
    });
    return formulas.map(lower);
  }

  store(target: DeviceArray, value: Complex): void {
    const [re, im] = this.cells(target);
    this.code.line(`${re} = ${this.code.spell(value.re)};`);
    if (!target.real) this.code.line(`${im} = ${this.code.spell(value.im)};`);
  }

  finish<Signature>(...parameters: string[]): Signature {
    const bind = compileFunction<(...bound: Float64Array[]) => Signature>(
      ['host', ...this.arrays.map((_, index) => `a${index}`)],
      `return function (${parameters.join(', ')}) {\n${this.code.text}\n};`,
    );
    return bind(this.host.values, ...this.arrays.map(this.memory));
  }
}

export function compileMap({ assignments }: MapOperation, memory: Memory, host: HostValues): () => void {
  const writer = new LoopWriter(memory, host);
  const [nx, ny, batch] = assignments[0].target.shape;
  const point = (): void => {
    const values = writer.values(assignments.map((each) => each.value));
    assignments.forEach(({ target }, index) => writer.store(target, values[index]));
  };
  writer.loop(2, batch, () => writer.loop(1, ny, () => writer.loop(0, nx, point)));
  return writer.finish();
}

/** Each row is combined first and then the rows, which keeps a long sum accurate. */
export function compileReduce({ reductions, over }: ReduceOperation, memory: Memory, host: HostValues): () => void {
  const writer = new LoopWriter(memory, host);
  const { code } = writer;
  const declare = (): Complex[] =>
    reductions.map(({ combine }) => ({ re: code.fresh(combine === 'max' ? '-Infinity' : '0'), im: code.fresh('0') }));
  const include = (into: readonly Complex[], values: readonly Complex[]): void =>
    reductions.forEach(({ combine }, index) => {
      const [{ re, im }, value] = [into[index], values[index]];
      if (combine === 'max') code.line(`${re} = Math.max(${re}, ${code.spell(value.re)});`);
      else code.line(`${re} += ${code.spell(value.re)}; ${im} += ${code.spell(value.im)};`);
    });
  writer.loop(2, over[2], () => {
    const totals = declare();
    writer.loop(1, over[1], () => {
      const row = declare();
      writer.loop(0, over[0], () => include(row, writer.values(reductions.map((each) => each.value))));
      include(totals, row);
    });
    reductions.forEach(({ target }, index) => writer.store(target, totals[index]));
  });
  return writer.finish();
}

/** Multiplies the amplitudes of the line at `across` on the other axis, in batch member `member`. */
export type Multiply = (modes: Float64Array, across: number, member: number) => void;

export function compileMultiplier(
  { multiplier, source, axis }: SpectralOperation,
  memory: Memory,
  host: HostValues,
): Multiply {
  const writer = new LoopWriter(memory, host);
  const { code } = writer;
  writer.loop(axis, source.shape[axis], () => {
    const [re, im] = [`modes[2 * ${INDICES[axis]}]`, `modes[2 * ${INDICES[axis]} + 1]`];
    const product = code.times({ re: code.fresh(re), im: code.fresh(im) }, writer.values([multiplier])[0]);
    code.line(`${re} = ${code.spell(product.re)}; ${im} = ${code.spell(product.im)};`);
  });
  return writer.finish('modes', INDICES[1 - axis], 'b');
}

/** Writes the system of one line as `Elimination` holds it. */
export function compileRows(
  { target, axis, lower, diagonal, upper, right }: TridiagonalOperation,
  memory: Memory,
  host: HostValues,
): (rows: Float64Array, across: number, member: number) => void {
  const writer = new LoopWriter(memory, host);
  writer.loop(axis, target.shape[axis], () => {
    const parts = writer.values([lower, diagonal, upper, right]).flatMap(({ re, im }) => [re, im]);
    parts.forEach((part, n) => writer.code.line(`rows[8 * ${INDICES[axis]} + ${n}] = ${writer.code.spell(part)};`));
  });
  return writer.finish('rows', INDICES[1 - axis], 'b');
}

/** The real part of a formula of scalars. */
export function compileScalar(value: Expr, memory: Memory, host: HostValues): () => number {
  const writer = new LoopWriter(memory, host);
  writer.code.line(`return ${writer.code.spell(writer.values([value])[0].re)};`);
  return writer.finish();
}
