import type { Shape } from '../src/backend/arrays';
import type { Complex } from '../src/formula/code';
import type { Kernel, KernelWriter, Position } from './kernel';

/** The lines of an array along one axis. */
export interface Lines {
  readonly shape: Shape;
  readonly axis: number;
  /** The stages of the forward transform. The inverse takes them in reverse. */
  readonly radices: readonly number[];
}

/** One butterfly of an invocation. Where `guard` is false it repeats another's work, and stores nothing. */
export interface Slot {
  readonly index: string;
  readonly guard?: string;
}

export interface Sent {
  readonly slot: Slot;
  /** The place along the line. */
  readonly index: string;
  readonly value: Complex;
}

/** Where butterfly j sends its first value, if not to place j. */
export type Scatter = (j: number) => number;

/**
 * How the stages of a transform are shared among invocations, and how values pass between stages.
 * The two plans differ in this alone.
 */
export interface Layout {
  /** The kernel being written. An exchange may start another. */
  readonly writer: KernelWriter;
  /** Whether values in registers outlive an exchange. */
  readonly keepsRegisters: boolean;
  /** This invocation's butterflies in a stage of the given radix. */
  slots(radix: number): readonly Slot[];
  position(along: string): Position;
  /** Publishes values to the whole line, and gives the means to read any of them in a stage of `radix`. */
  exchange(sent: readonly Sent[], radix: number, scatter?: Scatter): (index: string) => Complex;
}

/** Writes the kernels that run `body` over every line. */
export type Plan = (body: (layout: Layout) => void) => Kernel[];

export function positionOn(axis: number, along: string, across: string, member: string): Position {
  return axis === 0 ? [along, across, member] : [across, along, member];
}
