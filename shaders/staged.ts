/** The staged plan: a dispatch a stage, through two arrays in storage, with no barriers. */
import { countOf, type DeviceArray } from '../src/backend/arrays';
import type { Complex } from '../src/formula/code';
import { KernelWriter, type Kernel, type KernelContext, type Position } from './kernel';
import { positionOn, type Layout, type Lines, type Plan, type Sent, type Slot } from './layout';

/** The array that the nth exchange goes through. Two in a row must differ. */
export type Passage = (exchange: number) => DeviceArray;

class StagedLayout implements Layout {
  readonly keepsRegisters = false;
  readonly kernels: Kernel[] = [];
  writer!: KernelWriter;
  private radix!: number;
  private butterfly!: string;
  private line!: [across: string, member: string];

  constructor(
    private readonly lines: Lines,
    private readonly context: KernelContext,
    radix: number,
    private readonly through: Passage,
  ) {
    this.begin(radix);
  }

  /** Invocations run along x whichever axis is transformed, so that neighbours touch neighbouring addresses. */
  private begin(radix: number): void {
    const { shape, axis } = this.lines;
    this.writer = new KernelWriter(this.context);
    const indices = this.writer.flat(shape.map((extent, n) => (n === axis ? extent / radix : extent)));
    this.radix = radix;
    this.butterfly = indices[axis];
    this.line = [indices[1 - axis], indices[2]];
  }

  end(): void {
    this.kernels.push(this.writer.finishFlat(`radix ${this.radix}`, countOf(this.lines.shape) / this.radix));
  }

  slots(): Slot[] {
    return [{ index: this.butterfly }];
  }

  position(along: string): Position {
    return positionOn(this.lines.axis, along, ...this.line);
  }

  exchange(sent: readonly Sent[], radix: number): (index: string) => Complex {
    const through = this.through(this.kernels.length);
    for (const { index, value } of sent) this.writer.store(through, this.position(index), value);
    this.end();
    this.begin(radix);
    return (index) => this.writer.load(through, this.position(index));
  }
}

export function stagedPlan(
  label: string,
  lines: Lines,
  firstRadix: number,
  through: Passage,
  context: KernelContext,
): Plan {
  return (body) => {
    const layout = new StagedLayout(lines, context, firstRadix, through);
    body(layout);
    layout.end();
    const { kernels } = layout;
    return kernels.map((kernel, n) => ({
      ...kernel,
      label: `${label}: stage ${n + 1} of ${kernels.length}, ${kernel.label}`,
    }));
  };
}
