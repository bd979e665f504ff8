import { primitives, type Primitive } from './primitives';

/** A real value in generated code: a known number, or the name of a local. */
export type Real = number | string;

/** A complex value in generated code. An `im` of 0 marks it as real, and costs no arithmetic. */
export interface Complex {
  readonly re: Real;
  readonly im: Real;
}

/** How one language and precision spells real arithmetic. */
export interface Emitter {
  literal(value: number): string;
  /** `define` names a shared intermediate value. */
  apply(primitive: Primitive, args: readonly string[], define: (text: string) => string): string;
}

export const real = (re: Real): Complex => ({ re, im: 0 });

/**
 * Straight-line code, one `let` a value, in a form that JavaScript and WGSL share. Known numbers are
 * folded in f64 and repeated values are named once. Operations are never reordered.
 */
export class Code {
  private readonly lines: string[] = [];
  private readonly scopes = [new Map<string, string>()];
  private locals = 0;
  /** What each negated value is the negative of. A sum takes the sign in, which changes no rounding. */
  private readonly negatives = new Map<Real, Real>();

  constructor(readonly emitter: Emitter) {}

  get text(): string {
    return this.lines.join('\n');
  }

  line(text: string): void {
    this.lines.push('  '.repeat(this.scopes.length) + text);
  }

  /** Runs `body` inside `head { ... }`. */
  block(head: string, body: () => void): void {
    this.line(`${head} {`);
    this.scoped(body);
    this.line('}');
  }

  /** The values that `body` names are forgotten after it. */
  protected scoped(body: () => void): void {
    this.scopes.push(new Map());
    body();
    this.scopes.pop();
  }

  /** Names a value that may differ each time it is read, such as a load from memory. */
  fresh(text: string, keyword = 'let'): string {
    const name = `v${this.locals++}`;
    this.line(`${keyword} ${name} = ${text};`);
    return name;
  }

  /** Names a pure value, once. */
  define(text: string): string {
    if (/^[\w.]+$/.test(text)) return text;
    const known = this.scopes.find((scope) => scope.has(text))?.get(text);
    if (known !== undefined) return known;
    const name = this.fresh(text);
    this.scopes[this.scopes.length - 1].set(text, name);
    return name;
  }

  spell(value: Real): string {
    return typeof value === 'number' ? this.emitter.literal(value) : value;
  }

  apply(primitive: Primitive, ...args: Real[]): Real {
    if (args.every((arg) => typeof arg === 'number')) {
      return (primitives[primitive] as (...values: number[]) => number)(...args);
    }
    const short = this.shortcut(primitive, args);
    if (short !== undefined) return short;
    const spelt = args.map((arg) => this.spell(arg));
    const result = this.define(this.emitter.apply(primitive, spelt, (text) => this.define(text)));
    if (primitive === 'neg') this.negatives.set(result, args[0]);
    return result;
  }

  private shortcut(primitive: Primitive, [a, b, c]: Real[]): Real | undefined {
    const [minusA, minusB] = [a, b].map((each) => this.negatives.get(each));
    switch (primitive) {
      case 'neg':
        return minusA;
      case 'add':
        if (minusB !== undefined) return this.sub(a, minusB);
        if (minusA !== undefined) return this.sub(b, minusA);
        return a === 0 ? b : b === 0 ? a : undefined;
      case 'sub':
        if (minusB !== undefined) return this.add(a, minusB);
        return b === 0 ? a : a === 0 ? this.neg(b) : undefined;
      case 'mul':
        if (a === 0 || b === 0) return 0;
        if (a === 1 || b === 1) return a === 1 ? b : a;
        if (minusA !== undefined) return typeof b === 'number' ? this.mul(minusA, -b) : this.neg(this.mul(minusA, b));
        return a === -1 ? this.neg(b) : b === -1 ? this.neg(a) : undefined;
      case 'div':
        return a === 0 || b === 1 ? a : undefined;
      case 'select':
        return typeof a === 'number' ? (a >= 0 ? b : c) : b === c ? b : undefined;
      default:
        return undefined;
    }
  }

  add(a: Real, b: Real): Real {
    return this.apply('add', a, b);
  }

  sub(a: Real, b: Real): Real {
    return this.apply('sub', a, b);
  }

  mul(a: Real, b: Real): Real {
    return this.apply('mul', a, b);
  }

  div(a: Real, b: Real): Real {
    return this.apply('div', a, b);
  }

  neg(a: Real): Real {
    return this.apply('neg', a);
  }

  plus(a: Complex, b: Complex): Complex {
    return { re: this.add(a.re, b.re), im: this.add(a.im, b.im) };
  }

  minus(a: Complex, b: Complex): Complex {
    return { re: this.sub(a.re, b.re), im: this.sub(a.im, b.im) };
  }

  times(a: Complex, b: Complex): Complex {
    return {
      re: this.sub(this.mul(a.re, b.re), this.mul(a.im, b.im)),
      im: this.add(this.mul(a.re, b.im), this.mul(a.im, b.re)),
    };
  }

  /** a·conj(b). */
  timesConjugate(a: Complex, b: Complex): Complex {
    return {
      re: this.add(this.mul(a.re, b.re), this.mul(a.im, b.im)),
      im: this.sub(this.mul(a.im, b.re), this.mul(a.re, b.im)),
    };
  }

  scale(a: Complex, factor: Real): Complex {
    return { re: this.mul(a.re, factor), im: this.mul(a.im, factor) };
  }

  over(a: Complex, b: Complex): Complex {
    if (b.im === 0) return { re: this.div(a.re, b.re), im: this.div(a.im, b.re) };
    // Scaled first, so that |b|² neither overflows nor vanishes.
    const size = this.apply('max', this.apply('abs', b.re), this.apply('abs', b.im));
    const unit = this.over(b, real(size));
    return this.over(this.timesConjugate(a, unit), real(this.mul(this.norm(unit), size)));
  }

  /** |a|². */
  norm(a: Complex): Real {
    return this.add(this.mul(a.re, a.re), this.mul(a.im, a.im));
  }

  fence(a: Complex): Complex {
    return { re: this.apply('fence', a.re), im: this.apply('fence', a.im) };
  }
}
