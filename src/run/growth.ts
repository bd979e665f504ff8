import { expand } from '../formula/expand';
import { degreeOf } from '../problem/invariants';
import type { Problem } from '../problem/problem';

export interface GrowthMemory {
  readonly first: number;
  readonly peak: number;
  readonly time: number;
  readonly before: { readonly time: number; readonly peak: number };
}

/**
 * The recent course of the peak. In a collapse driven by |u|^p, peak^(−p) falls almost linearly in time,
 * so a straight line through its last two values foretells when the peak passes any height.
 */
export class Growth {
  first = NaN;
  peak = NaN;
  private time = NaN;
  private before = { time: NaN, peak: NaN };
  private readonly power: number;

  constructor({ equations }: Problem) {
    const degrees = equations.flatMap(({ phase }) => expand(phase).map((term) => degreeOf(term) ?? 0));
    this.power = Math.max(...degrees, 0) || 2;
  }

  get memory(): GrowthMemory {
    return { first: this.first, peak: this.peak, time: this.time, before: this.before };
  }

  set memory(saved: GrowthMemory) {
    Object.assign(this, saved);
  }

  /** A very short step says little of the slope, so the earlier point is then kept. */
  note(time: number, peak: number): void {
    if (Number.isNaN(this.first)) this.first = peak;
    if (!(time - this.time < 0.1 * (this.time - this.before.time))) this.before = { time: this.time, peak: this.peak };
    this.time = time;
    this.peak = peak;
  }

  /** When the peak will reach `height`; Infinity if it is not rising. */
  timeOf(height: number): number {
    const { time, peak, before, power } = this;
    if (!(peak > before.peak)) return Infinity;
    return time + ((time - before.time) * (1 - (peak / height) ** power)) / ((peak / before.peak) ** power - 1);
  }
}
