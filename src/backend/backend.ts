/**
 * What methods and the run loop need from a processor. A backend knows arrays and operations; it knows
 * nothing of equations, grids, time or files.
 */
import type { DeviceArray } from './arrays';
import type { Program } from './operations';

export type Precision = 'single' | 'double';

/** The relative error of one rounding, in each arithmetic. */
export const ROUNDINGS = { cpu: 2 ** -53, single: 2 ** -24 };

/** `one-pass` goes through workgroup memory, where a line fits; `staged` takes a dispatch a stage. */
export type PlanName = 'one-pass' | 'staged';
export const PLAN_NAMES: readonly PlanName[] = ['one-pass', 'staged'];

export interface Backend {
  readonly kind: 'gpu' | 'cpu';
  readonly precision: Precision;
  /** The processor's name, for people. */
  readonly adapter: string;
  /** How a GPU does its transforms. */
  readonly plan?: PlanName;
  /** Allocates every array and compiles every kernel. Throws `TooLarge` before it allocates. */
  load(programs: readonly Program[]): Promise<Machine>;
}

/** Loaded programs and their arrays. Calls take effect in order; await each before the next. */
export interface Machine {
  /** Runs the program `times` times; `inputs` gives the values of its inputs for each. */
  run(program: Program, times?: number, inputs?: (iteration: number) => readonly number[]): Promise<void>;
  /** Whether any program uses the array. Only those can be written and read. */
  holds(of: DeviceArray): boolean;
  write(target: DeviceArray, values: Float64Array): void;
  read(...sources: readonly DeviceArray[]): Promise<Float64Array[]>;
  dispose(): void;
}

/** The arrays do not fit. They would at `share` of their size. */
export class TooLarge extends Error {
  constructor(
    message: string,
    readonly share: number,
  ) {
    super(message);
  }
}

/** A solve met a zero pivot, or an iteration did not converge. The arrays hold nothing of use. */
export class Breakdown extends Error {}

/** The GPU stopped answering: a driver reset, or too little memory. */
export class DeviceLost extends Error {}

export const mebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20).toLocaleString('en')} MiB`;
