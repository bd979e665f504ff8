/**
 * The passes of a transform over a buffer of cells. They work in place, which keeps two lines within the
 * first-level cache: decimation in frequency leaves the modes in digit-reversed order, and decimation in
 * time takes them from there.
 */
import { real, type Complex } from '../../../formula/code';
import { constant, mul, type ComplexNumber, type Constant } from '../../../formula/tree';
import { unitRoot, WALLS, type Basis } from '../../basis';
import { butterfly, radicesOf, type Sign } from '../../butterfly';
import { CELL, integer, offsetBy, type Assembly, type Routine } from './assembly';

/** A larger butterfly does not fit sixteen vector registers, and is slower. */
const LARGEST_RADIX = 7;

/** to[place] = Σ factor·from[source]. */
interface Row {
  readonly place: number;
  readonly terms: readonly (readonly [source: number, factor: ComplexNumber])[];
}

const times = (a: ComplexNumber, re: number, im = 0): Constant =>
  mul(constant(a.re, a.im), constant(re, im)) as Constant;

/** Each pass is a function of the addresses `from` and `to`. With `adds` it adds to what `to` holds. */
export class Passes {
  readonly radices: readonly number[];

  constructor(
    private readonly assembly: Assembly,
    private readonly length: number,
  ) {
    this.radices = radicesOf(length, LARGEST_RADIX);
  }

  /** Where the forward stages leave a mode. */
  private placeOf(mode: number): number {
    let [place, span, rest] = [0, this.length, mode];
    for (const radix of this.radices) {
      place += (rest % radix) * (span /= radix);
      rest = Math.floor(rest / radix);
    }
    return place;
  }

  private put(code: Routine, address: string, offset: number, value: Complex, adds: boolean): void {
    code.store(address, offset, adds ? code.plus(code.load(address, offset), value) : value);
  }

  stage(number: number, sign: Sign, adds = false): string {
    const { assembly, length, radices } = this;
    const radix = radices[number];
    const gap = radices.slice(number + 1).reduce((a, b) => a * b, 1);
    const roots = assembly.table(`roots ${radix} ${gap}`, () => {
      const table = new Float64Array(2 * gap * radix);
      for (let at = 0; at < gap * radix; at++)
        ({ re: table[2 * at], im: table[2 * at + 1] } = unitRoot(Math.floor(at / radix) * (at % radix), gap * radix));
      return table;
    });
    return assembly.routine(2, (code, from, to) =>
      code.loop(length / gap / radix, (block) =>
        code.loop(gap, (j) => {
          const [source, target] = [from, to].map((base) =>
            code.fresh(offsetBy(offsetBy(base, block, gap * radix * CELL), j, CELL), 'i32'),
          );
          const row = code.fresh(offsetBy(integer(roots), j, 16 * radix), 'i32');
          const root = (r: number): Complex => (r === 0 || gap === 1 ? real(1) : code.broadcast(row, 16 * r));
          const values = Array.from({ length: radix }, (_, r) => {
            const value = code.load(source, r * gap * CELL);
            return sign > 0 ? code.timesConjugate(value, root(r)) : value;
          });
          butterfly(code, values, sign).forEach((value, r) =>
            this.put(code, target, r * gap * CELL, sign < 0 ? code.times(value, root(r)) : value, adds),
          );
        }),
      ),
    );
  }

  /** Writes the last forward stage, a product with each mode's factor, and the first inverse stage, as one loop. */
  middle(code: Routine, from: string, to: string, adds: boolean, factor: (mode: string) => Complex): void {
    const { length } = this;
    const radix = this.radices.at(-1)!;
    const modes = this.assembly.table(`modes ${length}`, () => {
      const table = new Int32Array(length / radix);
      table.forEach((_, mode) => (table[this.placeOf(mode) / radix] = mode));
      return table;
    });
    code.loop(length / radix, (block) => {
      const [source, target] = [from, to].map((base) => code.fresh(offsetBy(base, block, radix * CELL), 'i32'));
      const first = code.fresh(`(i32.load ${offsetBy(integer(modes), block, 4)})`, 'i32');
      const values = Array.from({ length: radix }, (_, r) => code.load(source, r * CELL));
      const products = butterfly(code, values, -1).map((value, r) =>
        code.scale(code.times(value, factor(`(i32.add ${first} ${integer((r * length) / radix)})`)), 1 / length),
      );
      butterfly(code, products, 1).forEach((value, r) => this.put(code, target, r * CELL, value, adds));
    });
  }

  private mix(name: string, rowOf: (n: number) => Row, adds = false): string {
    const { assembly, length } = this;
    const count = rowOf(0).terms.length;
    const places = assembly.table(`places to ${name} ${length}`, () => {
      const table = new Int32Array(length * (count + 1));
      for (let n = 0; n < length; n++) {
        const { place, terms } = rowOf(n);
        table.set(
          [place, ...terms.map(([source]) => source)].map((each) => each * CELL),
          n * (count + 1),
        );
      }
      return table;
    });
    const factors = assembly.table(`factors to ${name} ${length}`, () => {
      const table = new Float64Array(2 * length * count);
      for (let n = 0; n < length; n++)
        table.set(
          rowOf(n).terms.flatMap(([, { re, im }]) => [re, im]),
          2 * n * count,
        );
      return table;
    });
    return assembly.routine(2, (code, from, to) =>
      code.loop(length, (n) => {
        const address = (base: string, column: number): string =>
          code.fresh(
            `(i32.add ${base} (i32.load offset=${4 * column} ${offsetBy(integer(places), n, 4 * (count + 1))}))`,
            'i32',
          );
        const row = code.fresh(offsetBy(integer(factors), n, 16 * count), 'i32');
        const terms = Array.from({ length: count }, (_, term) =>
          code.times(code.load(address(from, term + 1)), code.broadcast(row, 16 * term)),
        );
        this.put(
          code,
          address(to, 0),
          0,
          terms.reduce((a, b) => code.plus(a, b)),
          adds,
        );
      }),
    );
  }

  /** Between walls: from the points to the sequence that is transformed, or back. basis.ts has the formulas. */
  unfold(basis: Exclude<Basis, 'fourier'>, undo: boolean, adds = false): string {
    const { length } = this;
    const { right, shift } = WALLS[basis];
    const rowOf = (n: number): Row => {
      const point = Math.min(2 * n, 2 * (length - n) - 1);
      const factor = times(unitRoot((undo ? -2 : 2) * shift * n, 2 * length), 2 * n < length ? 1 : right);
      return undo ? { place: point, terms: [[n, factor]] } : { place: n, terms: [[point, factor]] };
    };
    return this.mix(`${undo ? 'fold' : 'unfold'} ${basis}`, rowOf, adds);
  }

  /** From what the forward stages leave to the amplitudes in their order (−1), or back (1). */
  amplitudes(basis: Basis, sign: Sign): string {
    const { length } = this;
    const [one, from, to] = [constant(sign < 0 ? 1 / length : 1), sign < 0, sign > 0];
    const at = (mode: number, isReversed: boolean): number => (isReversed ? this.placeOf(mode) : mode);
    return this.mix(`${sign < 0 ? 'part' : 'join'} ${basis}`, (k) => {
      if (basis === 'fourier') return { place: at(k, to), terms: [[at(k, from), one]] };
      const { left, shift } = WALLS[basis];
      const partner = (length - k - 2 * shift) % length;
      const [w, back] = [1, -1].map((side) => unitRoot(side * (k + shift), 4 * length));
      const [re, im] = left > 0 ? [1, 0] : [0, 1];
      const [own, other] =
        k + shift === 0
          ? [one, constant(0)]
          : sign < 0
            ? [times(w, re / length, im / length), times(back, re / length, -im / length)]
            : [times(back, re / 2, -im / 2), times(back, im / 2, -re / 2)];
      return {
        place: at(k, to),
        terms: [
          [at(k, from), own],
          [at(partner, from), other],
        ],
      };
    });
  }
}
