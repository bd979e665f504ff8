/** The Stockham transform of a line, on either layout. */
import { lineShape } from '../src/backend/arrays';
import { rootTable } from '../src/backend/basis';
import type { Complex } from '../src/formula/code';
import { butterfly, type Sign } from '../src/backend/butterfly';
import type { Layout, Lines, Scatter, Slot } from './layout';

/**
 * A line as an invocation holds it between stages: for each of its butterflies j, the values at
 * j + r·length/radix. The first stage reads this arrangement and the last one writes it, so whatever
 * lies between two transforms needs no trip through memory.
 */
export type Registers = readonly (readonly Complex[])[];

export class Stockham {
  readonly length: number;

  constructor(
    readonly layout: Layout,
    readonly lines: Lines,
    /** Called before registers are lost. */
    private readonly spill: () => void,
  ) {
    this.length = lines.shape[lines.axis];
  }

  /** Visits the points that this invocation holds in a stage of `radix`. */
  each<Result>(radix: number, visit: (index: string, slot: number, r: number, of: Slot) => Result): Result[][] {
    const { layout, length } = this;
    return layout
      .slots(radix)
      .map((of, slot) =>
        Array.from({ length: radix }, (_, r) =>
          visit(layout.writer.affine([[of.index, 1]], (r * length) / radix), slot, r, of),
        ),
      );
  }

  /** exp(−2πi(index + shift)/period), from a table made in f64. */
  root(index: string, period: number, shift = 0): Complex {
    const { writer } = this.layout;
    const content = (): Float64Array => rootTable(this.length, period, shift);
    const table = writer.context.shared(`roots ${period} ${shift}`, lineShape(0, this.length), 'complex', content);
    return writer.load(table, [index, '0u', '0u']);
  }

  /** Makes the whole line readable, in a stage of `radix`. `place` says where each value goes. */
  publish(
    values: Registers,
    radix: number,
    place: (butterfly: string, r: number) => string,
    scatter?: Scatter,
  ): (index: string) => Complex {
    const { layout } = this;
    const slots = layout.slots(values[0].length);
    const sent = slots.flatMap((slot, n) =>
      values[n].map((value, r) => ({ slot, value, index: place(slot.index, r) })),
    );
    if (!layout.keepsRegisters) this.spill();
    return layout.exchange(sent, radix, scatter);
  }

  /** Σ_n values[n]·exp(sign·2πi·kn/N). */
  transform(start: Registers, sign: Sign): Registers {
    const { layout, length } = this;
    const radices = sign < 0 ? this.lines.radices : [...this.lines.radices].reverse();
    let values = start;
    let done = 1;
    radices.forEach((radix, stage) => {
      const { writer } = layout;
      const { code } = writer;
      const isLast = stage === radices.length - 1;
      code.line(`// ${sign < 0 ? 'forward' : 'inverse'} stage ${stage + 1}, radix ${radix}`);
      values = layout.slots(radix).map(({ index }, slot) => {
        const k = isLast ? index : writer.remainder(index, done);
        // A load costs more than a product, so only the powers of two come from the table.
        const rootOf = (r: number): Complex =>
          (r & (r - 1)) === 0
            ? this.root(writer.affine([[k, (r * length) / (done * radix)]]), length)
            : code.times(rootOf(r & (r - 1)), rootOf(r & -r));
        const turned = values[slot].map((value, r) => {
          if (r === 0 || done === 1) return value;
          return sign < 0 ? code.times(value, rootOf(r)) : code.timesConjugate(value, rootOf(r));
        });
        return butterfly(code, turned, sign);
      });
      if (isLast) return;
      const place = (index: string, r: number): string =>
        writer.affine(
          [
            [writer.quotient(index, done), done * radix],
            [writer.remainder(index, done), 1],
          ],
          r * done,
        );
      const scatter: Scatter = (j) => (j - (j % done)) * radix + (j % done);
      values = this.each(radices[stage + 1], this.publish(values, radices[stage + 1], place, scatter));
      done *= radix;
    });
    return values;
  }
}
