/** Writes WebAssembly text in which every real is a pair of f64: the same point of two lines. */
import { Code, type Complex, type Emitter } from '../../../formula/code';
import type { Primitive } from '../../../formula/primitives';

/** The bytes of a complex value of two lines: both real parts, then both imaginary parts. */
export const CELL = 32;

export const integer = (value: number): string => `(i32.const ${value})`;
export const offsetBy = (base: string, index: string, stride: number): string =>
  stride === 0 ? base : `(i32.add ${base} (i32.mul ${index} ${integer(stride)}))`;

const IMPORTED = { pow: 2, atan2: 2, exp: 1, expm1: 1, log: 1, log1p: 1, sin: 1, cos: 1 };
const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const taylor = (terms: number, coefficient: (n: number) => number): number[] =>
  Array.from({ length: terms }, (_, n) => coefficient(n));

/** Phases and rates are small in most steps. Below `reach` these series are exact to rounding, and far faster than a call. */
const SERIES: Partial<Record<Primitive, { reach: number; power: 1 | 2; lead: 'x' | '1'; coefficients: number[] }>> = {
  sin: { reach: 0.25, power: 2, lead: 'x', coefficients: taylor(5, (n) => (-1) ** (n + 1) / factorial(2 * n + 3)) },
  cos: { reach: 0.25, power: 2, lead: '1', coefficients: taylor(6, (n) => (-1) ** (n + 1) / factorial(2 * n + 2)) },
  expm1: { reach: 0.125, power: 1, lead: 'x', coefficients: taylor(10, (n) => 1 / factorial(n + 2)) },
};

/** A module's functions, and the places in its memory. */
export class Assembly {
  /** The bytes taken so far. */
  size = 0;
  readonly contents: { readonly at: number; readonly values: Float64Array | Int32Array }[] = [];
  private readonly places = new Map<unknown, number>();
  private readonly functions = new Map<string, string>();
  private readonly exports: string[] = [];

  /** Places start on a cache line. */
  reserve(key: unknown, bytes: number): number {
    if (!this.places.has(key)) {
      this.places.set(key, this.size);
      this.size += 64 * Math.ceil(bytes / 64);
    }
    return this.places.get(key)!;
  }

  /** Tables of one name are one table. */
  table(name: string, make: () => Float64Array | Int32Array): number {
    if (!this.places.has(name)) {
      const values = make();
      this.contents.push({ at: this.reserve(name, values.byteLength), values });
    }
    return this.places.get(name)!;
  }

  /** Writes a function of integers, and returns its name. Functions that read alike are one function. */
  routine(parameters: number, body: (routine: Routine, ...given: string[]) => void): string {
    const routine = new Routine(this);
    body(routine, ...Array.from({ length: parameters }, (_, n) => `(local.get ${n})`));
    const text = `${'(param i32) '.repeat(parameters)}${routine.declarations.join(' ')}\n${routine.text}`;
    if (!this.functions.has(text)) this.functions.set(text, `$f${this.functions.size}`);
    return this.functions.get(text)!;
  }

  /** Returns the number under which the function is exported. */
  export(name: string): number {
    return this.exports.push(`(export "${this.exports.length}" (func ${name}))`) - 1;
  }

  text(shared: boolean): string {
    const imports = Object.entries(IMPORTED).map(
      ([name, arity]) => `(import "Math" "${name}" (func $${name} ${'(param f64) '.repeat(arity)}(result f64)))`,
    );
    const functions = [...this.functions].map(([text, name]) => `(func ${name} ${text})`);
    const memory = `(import "host" "memory" (memory 1 65536${shared ? ' shared' : ''}))`;
    return `(module ${[...imports, memory, ...functions, ...this.exports].join('\n')})`;
  }
}

function pairEmitter(assembly: Assembly): Emitter {
  // A load is cheaper than building a vector from immediates.
  const literal = (value: number): string =>
    `(v128.load ${integer(assembly.table(`${value}`, () => Float64Array.of(value, value)))})`;
  return {
    literal,
    apply(primitive, args, define) {
      const [a, b, c] = args;
      if (primitive === 'fence') return a;
      if (primitive === 'select') return `(v128.bitselect ${b} ${c} (f64x2.ge ${a} ${literal(0)}))`;
      if (!(primitive in IMPORTED)) return `(f64x2.${primitive} ${args.join(' ')})`;
      const lane = (n: number): string =>
        `(call $${primitive} ${args.map((arg) => `(f64x2.extract_lane ${n} ${arg})`).join(' ')})`;
      const called = `(f64x2.replace_lane 1 (f64x2.splat ${lane(0)}) ${lane(1)})`;
      const series = SERIES[primitive];
      if (!series) return called;
      const z = series.power === 1 ? a : define(`(f64x2.mul ${a} ${a})`);
      const sum = series.coefficients
        .map(literal)
        .reduceRight((inner, each) => `(f64x2.add ${each} (f64x2.mul ${z} ${inner}))`);
      const near =
        series.lead === '1'
          ? `(f64x2.add ${literal(1)} (f64x2.mul ${z} ${sum}))`
          : `(f64x2.add ${a} (f64x2.mul (f64x2.mul ${a} ${z}) ${sum}))`;
      const isNear = define(`(f64x2.lt (f64x2.abs ${a}) ${literal(series.reach)})`);
      // Each lane keeps its own form, so that a line's result does not depend on its partner.
      return `(if (result v128) (i64x2.all_true ${isNear}) (then ${near}) (else (v128.bitselect ${near} ${called} ${isNear})))`;
    },
  };
}

export class Routine extends Code {
  readonly declarations: string[] = [];

  constructor(assembly: Assembly) {
    super(pairEmitter(assembly));
  }

  override fresh(text: string, type = 'v128'): string {
    const name = `$v${this.declarations.length}`;
    this.declarations.push(`(local ${name} ${type})`);
    this.line(`(local.set ${name} ${text})`);
    return `(local.get ${name})`;
  }

  loop(count: number, body: (index: string) => void): void {
    if (count === 1) return body(integer(0));
    const index = this.fresh(integer(0), 'i32');
    this.line('(loop');
    this.scoped(() => body(index));
    const next = index.replace('get', 'tee').replace(')', ` (i32.add ${index} ${integer(1)}))`);
    this.line(`(br_if 0 (i32.lt_u ${next} ${integer(count)})))`);
  }

  call(name: string, ...args: string[]): void {
    this.line(`(call ${name} ${args.join(' ')})`);
  }

  load(address: string, offset = 0): Complex {
    const [re, im] = [0, 16].map((part) => this.fresh(`(v128.load offset=${offset + part} ${address})`));
    return { re, im };
  }

  store(address: string, offset: number, { re, im }: Complex): void {
    [re, im].forEach((part, n) => this.line(`(v128.store offset=${offset + 16 * n} ${address} ${this.spell(part)})`));
  }

  /** One number, for both lines. */
  broadcast(address: string, offset: number, isReal = false): Complex {
    const part = (n: number): string => this.fresh(`(v128.load64_splat offset=${offset + 8 * n} ${address})`);
    return { re: part(0), im: isReal ? 0 : part(1) };
  }

  /** Turns (re, im) of two lines into a cell, and back. */
  transposed({ re, im }: Complex): Complex {
    const half = (from: number): string =>
      this.fresh(
        `(i8x16.shuffle ${Array.from({ length: 16 }, (_, n) => from + n + (n < 8 ? 0 : 8)).join(' ')} ${this.spell(re)} ${this.spell(im)})`,
      );
    return { re: half(0), im: half(8) };
  }
}
