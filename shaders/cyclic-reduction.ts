/**
 * Batched cyclic reduction, for any length, periodic or not.
 *
 * A system of n rows is a ring of n links, link j holding what rows j and j + 1 say of each other.
 * Eliminating the unknown between two links leaves one link, so eliminating every second unknown halves
 * the ring. An invocation does three such halvings in registers, on 8 links; a dispatch thus shortens the
 * ring 8 times, with no barriers. The last link joins unknown 0 to itself. Then the same dispatches run
 * backwards, each repeating its halvings to recover the unknowns that it eliminated.
 *
 * Products keep the order that matrices would need, so that entries can become blocks.
 */
import { SCALAR, type DeviceArray } from '../src/backend/arrays';
import { smallestPivot, type TridiagonalOperation } from '../src/backend/operations';
import { withExtent } from '../src/backend/views';
import { real, type Code, type Complex } from '../src/formula/code';
import { KernelWriter, type Kernel, type KernelContext, type Position } from './kernel';
import { positionOn } from './layout';

const LINKS = 8;

/** Its parts of the first row (`first`, `upper`, `firstRight`) and of the second, and the first row's original size. */
const PARTS = ['first', 'upper', 'firstRight', 'lower', 'second', 'secondRight', 'size'] as const;
type Link = Record<(typeof PARTS)[number], Complex>;

const linkOf = (part: (name: keyof Link) => Complex): Link =>
  Object.fromEntries(PARTS.map((name) => [name, part(name)])) as Link;

/** A ring, and the array for its unknowns. */
interface Ring {
  readonly unknowns: DeviceArray;
  link(writer: KernelWriter, index: string, at: (index: string) => Position): Link;
}

/** Links joined into one, and the way back from the unknowns at its ends to those from its start on. */
interface Joined {
  readonly link: Link;
  recover(start: Complex, end: Complex): Complex[];
}

const magnitude = (code: Code, { re, im }: Complex): Complex =>
  real(code.add(code.apply('abs', re), code.apply('abs', im)));

export const breakdownFlag = (context: Pick<KernelContext, 'shared'>): DeviceArray =>
  context.shared('breakdown', SCALAR, 'real');

/** One invocation's share of a ring. */
class Chunk {
  readonly writer: KernelWriter;
  readonly count: number;
  readonly index: string;
  readonly at: (index: string) => Position;
  private readonly length: number;
  private readonly threads: number;
  private readonly doubts: string[] = [];

  constructor(
    private readonly ring: Ring,
    axis: number,
    private readonly threshold: number,
    context: KernelContext,
  ) {
    const { shape } = ring.unknowns;
    this.length = shape[axis];
    this.count = Math.ceil(this.length / LINKS);
    this.writer = new KernelWriter(context);
    const extents = withExtent(shape, axis, this.count);
    const indices = this.writer.flat(extents);
    this.threads = extents[0] * extents[1] * extents[2];
    this.index = indices[axis];
    this.at = (index) => positionOn(axis, index, indices[1 - axis], indices[2]);
  }

  private place(n: number): string {
    return this.writer.affine([[this.index, LINKS]], n);
  }

  /** The test that link n lies in the ring, if the last chunk lacks it. */
  private guard(n: number): string | undefined {
    return (this.count - 1) * LINKS + n < this.length ? undefined : `${this.place(n)} < ${this.length}u`;
  }

  invert(pivot: Complex, size: Complex, guard?: string): Complex {
    const { code, context } = this.writer;
    const margin = code.sub(magnitude(code, pivot).re, code.mul(size.re, this.threshold));
    this.doubts.push(`(${guard ? `${guard} && ` : ''}!(${context.format.leading(code.spell(margin))} > 0.0))`);
    return typeof margin === 'number' && !(margin > 0) ? real(0) : code.over(real(1), pivot);
  }

  join(from = 0, to = Math.min(LINKS, this.length)): Joined {
    const { writer, length } = this;
    const { code } = writer;
    if (to - from === 1) {
      const index = this.guard(from) ? code.define(`min(${this.place(from)}, ${length - 1}u)`) : this.place(from);
      return { link: this.ring.link(writer, index, this.at), recover: (start) => [start] };
    }
    const middle = (from + to + 1) >> 1;
    const [left, right] = [this.join(from, middle), this.join(middle, to)];
    const [a, b] = [left.link, right.link];
    const guard = this.guard(middle);
    const ifPresent = (present: Complex, absent: Complex): Complex =>
      guard ? writer.choose(guard, present, absent) : present;
    const inverse = this.invert(code.plus(a.second, b.first), b.size, guard);
    // The middle unknown is  own − back·start − ahead·end.
    const [own, back, ahead] = [code.plus(a.secondRight, b.firstRight), a.lower, b.upper].map((each) =>
      code.times(inverse, each),
    );
    const less = (value: Complex, x: Complex, y: Complex): Complex => code.minus(value, code.times(x, y));
    const link: Link = {
      first: less(a.first, a.upper, back),
      upper: less(real(0), a.upper, ahead),
      firstRight: less(a.firstRight, a.upper, own),
      lower: less(real(0), b.lower, back),
      second: less(b.second, b.lower, ahead),
      secondRight: less(b.secondRight, b.lower, own),
      size: a.size,
    };
    return {
      link: linkOf((name) => (name === 'size' ? a.size : ifPresent(link[name], a[name]))),
      recover(start, end) {
        const between = ifPresent(less(less(own, back, start), ahead, end), end);
        return [...left.recover(start, between), ...right.recover(between, end)];
      },
    };
  }

  store(unknowns: readonly Complex[]): void {
    unknowns.forEach((value, n) => this.writer.store(this.ring.unknowns, this.at(this.place(n)), value, this.guard(n)));
  }

  reportBreakdown(): void {
    this.writer.store(breakdownFlag(this.writer.context), ['0u', '0u', '0u'], real(1), this.doubts.join(' || '));
  }

  finish(stage: string): Kernel {
    return this.writer.finishFlat(`cyclic reduction of ${this.length}: ${stage}`, this.threads);
  }
}

const following = (code: Code, index: string, length: number): string =>
  code.define(`select(${index} + 1u, 0u, ${index} == ${length - 1}u)`);

export function cyclicReductionKernels(operation: TridiagonalOperation, context: KernelContext): Kernel[] {
  const { target, axis, lower, diagonal, upper, right } = operation;
  const threshold = smallestPivot(context.format.rounding, target.shape[axis]);

  const solve = (ring: Ring): Kernel[] => {
    const down = new Chunk(ring, axis, threshold, context);
    const { link, recover } = down.join();
    if (down.count === 1) {
      const { code } = down.writer;
      const pivot = code.plus(code.plus(link.first, link.upper), code.plus(link.lower, link.second));
      const first = code.times(down.invert(pivot, link.size), code.plus(link.firstRight, link.secondRight));
      down.store(recover(first, first));
      down.reportBreakdown();
      return [down.finish('solve')];
    }
    const shape = withExtent(ring.unknowns.shape, axis, down.count);
    const part = (name: string): DeviceArray =>
      context.shared(`reduced ${name}`, shape, name === 'size' ? 'real' : 'complex');
    for (const name of PARTS) down.writer.store(part(name), down.at(down.index), link[name]);
    down.reportBreakdown();

    const up = new Chunk(ring, axis, threshold, context);
    const [start, end] = [up.index, following(up.writer.code, up.index, up.count)].map((index) =>
      up.writer.load(part('unknown'), up.at(index)),
    );
    up.store(up.join().recover(start, end));
    const shorter: Ring = {
      unknowns: part('unknown'),
      link: (writer, index, at) => linkOf((name) => writer.load(part(name), at(index))),
    };
    return [down.finish('reduce'), ...solve(shorter), up.finish('substitute')];
  };

  return solve({
    unknowns: target,
    link(writer, index, at) {
      const { code } = writer;
      const [first, ahead, firstRight] = writer.evaluate([diagonal, upper, right], at(index));
      const [back] = writer.evaluate([lower], at(following(code, index, target.shape[axis])));
      const size = code.plus(magnitude(code, first), magnitude(code, ahead));
      return { first, upper: ahead, firstRight, lower: back, second: real(0), secondRight: real(0), size };
    },
  });
}
