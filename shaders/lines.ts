/** Spectral operations along one axis, with the pointwise maps between them, as one run over each line. */
import type { DeviceArray } from '../src/backend/arrays';
import { WALLS, type Basis, type WalledBasis } from '../src/backend/basis';
import type { LineOperation } from '../src/backend/fuse';
import type { MapOperation, SpectralOperation, TransformOperation } from '../src/backend/operations';
import type { Code, Complex } from '../src/formula/code';
import type { Position } from './kernel';
import type { Layout, Lines } from './layout';
import { Stockham, type Registers } from './stockham';

/** A mode between walls and its partner, with w as basis.ts defines them. */
interface Pair {
  readonly index: string;
  readonly partner: string;
  readonly w: Complex;
}

class LineWriter {
  /** The arrays that are in registers, arranged for the first radix. */
  private readonly held = new Map<DeviceArray, Registers>();
  private readonly changed = new Set<DeviceArray>();
  private readonly fft: Stockham;
  private readonly firstRadix: number;
  private readonly lastRadix: number;

  constructor(
    private readonly layout: Layout,
    lines: Lines,
    private readonly walled: boolean,
  ) {
    this.fft = new Stockham(layout, lines, () => this.flush());
    this.firstRadix = lines.radices[0];
    this.lastRadix = lines.radices[lines.radices.length - 1];
  }

  private get code(): Code {
    return this.layout.writer.code;
  }

  write(operation: LineOperation): void {
    if (operation.kind === 'map') this.map(operation);
    else if (operation.kind === 'spectral') this.spectral(operation);
    else if (operation.direction === 'forward') this.forward(operation);
    else this.inverse(operation);
  }

  flush(): void {
    for (const target of this.changed) {
      const values = this.held.get(target)!;
      this.fft.each(this.firstRadix, (n, slot, r, { guard }) =>
        this.layout.writer.store(target, this.point(n), values[slot][r], guard),
      );
    }
    this.changed.clear();
    this.held.clear();
  }

  /** Where entry n of the transformed sequence lies: between walls, out on the even points and back on the odd. */
  private point(n: string): Position {
    const { length } = this.fft;
    return this.layout.position(this.walled ? this.code.define(`min(2u * ${n}, ${2 * length - 1}u - 2u * ${n})`) : n);
  }

  private get(source: DeviceArray): Registers {
    if (!this.held.has(source)) {
      this.held.set(
        source,
        this.fft.each(this.firstRadix, (n) => this.layout.writer.load(source, this.point(n))),
      );
    }
    return this.held.get(source)!;
  }

  private set(target: DeviceArray, values: Registers): void {
    this.held.set(target, values);
    this.changed.add(target);
  }

  private map({ assignments }: MapOperation): void {
    this.code.line('// pointwise');
    const formulas = assignments.map((each) => each.value);
    const results = this.fft.each(this.firstRadix, (n, slot, r) =>
      this.layout.writer.evaluate(formulas, this.point(n), (of) => this.held.get(of)?.[slot][r]),
    );
    assignments.forEach(({ target }, index) => {
      const typed = (value: Complex): Complex => (target.real ? { re: value.re, im: 0 } : value);
      this.set(
        target,
        results.map((row) => row.map((values) => typed(values[index]))),
      );
    });
  }

  /** The sign of the mirror image, and the twist that makes a quarter-wave sequence periodic, or undoes it. */
  private unfold(values: Registers, basis: Basis, undo: boolean): Registers {
    if (basis === 'fourier') return values;
    const { code, fft } = this;
    const { right, shift } = WALLS[basis];
    return fft.each(this.firstRadix, (n, slot, r) => {
      let value = values[slot][r];
      if (right < 0) value = this.layout.writer.choose(`2u * ${n} < ${fft.length}u`, value, code.scale(value, -1));
      if (shift === 0) return value;
      const twist = fft.root(n, 2 * fft.length);
      return undo ? code.timesConjugate(value, twist) : code.times(value, twist);
    });
  }

  private pair(index: string, basis: WalledBasis): Pair {
    const { length } = this.fft;
    const { shift } = WALLS[basis];
    const partner = shift ? `${length - 1}u - ${index}` : `select(${length}u - ${index}, 0u, ${index} == 0u)`;
    return { index, partner: this.code.define(partner), w: this.fft.root(index, 4 * length, shift) };
  }

  /** Visits each mode with N times its own part of V, and its partner's: w V_k ± σ conj(w) V_p. */
  private parted(
    spectrum: Registers,
    basis: WalledBasis,
    visit: (pair: Pair, own: Complex, other: Complex) => Complex,
  ): Registers {
    const { fft, layout, lastRadix } = this;
    const read = fft.publish(spectrum, lastRadix, (j, r) =>
      layout.writer.affine([[j, 1]], (r * fft.length) / lastRadix),
    );
    const { code } = this;
    return fft.each(lastRadix, (index) => {
      const pair = this.pair(index, basis);
      const [a, b] = [code.times(read(index), pair.w), code.timesConjugate(read(pair.partner), pair.w)];
      const [even, odd] = [code.plus(a, b), code.minus(a, b)];
      return WALLS[basis].left > 0 ? visit(pair, even, odd) : visit(pair, odd, even);
    });
  }

  private spectral({ source, target, basis, multiplier, accumulate }: SpectralOperation): void {
    const { fft, layout } = this;
    const spectrum = fft.transform(this.unfold(this.get(source), basis, false), -1);
    const times = (value: Complex, index: string): Complex =>
      this.code.times(value, layout.writer.evaluate([multiplier], layout.position(index))[0]);
    const product =
      basis === 'fourier'
        ? fft.each(this.lastRadix, (index, slot, r) => times(spectrum[slot][r], index))
        : this.parted(spectrum, basis, ({ index, partner, w }, own, other) =>
            this.code.timesConjugate(this.code.plus(times(own, index), times(other, partner)), w),
          );
    const result = this.unfold(fft.transform(product, 1), basis, true);
    const { code } = this;
    const scale = (basis === 'fourier' ? 1 : 0.5) / fft.length;
    const before = accumulate ? this.get(target) : undefined;
    const finished = (value: Complex, slot: number, r: number): Complex =>
      before ? code.fence(code.plus(before[slot][r], code.fence(code.scale(value, scale)))) : code.scale(value, scale);
    this.set(
      target,
      result.map((row, slot) => row.map((value, r) => finished(value, slot, r))),
    );
  }

  private forward({ source, target, basis }: TransformOperation): void {
    const { fft, layout } = this;
    let amplitudes = fft.transform(this.unfold(this.get(source), basis, false), -1);
    if (basis !== 'fourier') {
      const { left, shift } = WALLS[basis];
      amplitudes = this.parted(amplitudes, basis, ({ index }, own, other) => {
        const value = left > 0 ? own : this.code.times(own, { re: 0, im: 1 });
        return shift
          ? value
          : this.layout.writer.choose(`${index} == 0u`, this.code.scale(left > 0 ? own : other, 0.5), value);
      });
    }
    fft.each(this.lastRadix, (index, slot, r, { guard }) =>
      layout.writer.store(target, layout.position(index), this.code.scale(amplitudes[slot][r], 1 / fft.length), guard),
    );
  }

  private inverse({ source, target, basis }: TransformOperation): void {
    const { fft, layout, code } = this;
    const load = (index: string): Complex => layout.writer.load(source, layout.position(index));
    const spectrum = fft.each(this.lastRadix, (index) => {
      if (basis === 'fourier') return load(index);
      const { left, shift } = WALLS[basis];
      const { partner, w } = this.pair(index, basis);
      const [own, other] = left > 0 ? [load(index), load(partner)] : [load(partner), load(index)];
      const joined = code.scale(code.timesConjugate(code.plus(own, code.times(other, { re: 0, im: -1 })), w), 0.5);
      return shift ? joined : this.layout.writer.choose(`${index} == 0u`, own, joined);
    });
    this.set(target, this.unfold(fft.transform(spectrum, 1), basis, true));
  }
}

/** The operations share their axis and shape, and are all periodic or all between walls. */
export function writeLines(layout: Layout, lines: Lines, operations: readonly LineOperation[]): void {
  const walled = operations.some((operation) => operation.kind !== 'map' && operation.basis !== 'fourier');
  const writer = new LineWriter(layout, lines, walled);
  for (const operation of operations) writer.write(operation);
  writer.flush();
}
