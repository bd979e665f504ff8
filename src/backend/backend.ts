/**
 * What methods and the run loop need from a processor. A backend knows arrays and operations; it knows
 * nothing of equations, grids, time or files.
 */
import type { DeviceArray } from './arrays';
import type { Program } from './operations';

export type Precision = 'single' | 'double';

/** The relative error of one rounding, in each arithmetic. */
export const ROUNDINGS = { cpu: 2 ** -53, single: 2 ** -24, paired: 2 ** -45 };

/** `one-pass` goes through workgroup memory, where a line fits; `staged` takes a dispatch a stage. */
export const PLAN_NAMES = ['one-pass', 'staged'] as const;
/** With radices up to 32, each has fewer stages, but takes far longer to compile. */
export const ALL_PLANS = [...PLAN_NAMES, 'one-pass-32', 'staged-32'] as const;
export type PlanName = (typeof ALL_PLANS)[number];

export interface Backend {
  readonly kind: 'gpu' | 'cpu';
  readonly precision: Precision;
  /** The processor's name, for people. */
  readonly adapter: string;
  /** How a GPU does its transforms, if that is pinned. */
  readonly plan?: PlanName;
  /** A GPU's limits, by WebGPU's names. */
  readonly limits?: Readonly<Record<string, number>>;
  /**
   * Allocates every array and compiles every kernel. Throws `TooLarge` before it allocates. `runs` is about
   * how often the programs will run, which tells a planner whether timing its candidates will pay. It
   * plans as for the programs `like`, so that a batch rounds as its members would alone.
   */
  load(programs: readonly Program[], runs?: number, like?: readonly Program[]): Promise<Machine>;
}

export interface Traffic {
  readonly dispatches: number;
  /** Read from the device's memory, and written to it. */
  readonly bytes: number;
}

/** Loaded programs and their arrays. Calls take effect in order; await each before the next. */
export interface Machine {
  /** On a GPU: how it does its transforms, and what it has done so far. */
  readonly plan?: PlanName;
  readonly traffic?: Traffic;
  /** Runs the program `times` times; `inputs` gives the values of its inputs for each. */
  run(program: Program, times?: number, inputs?: (iteration: number) => readonly number[]): Promise<void>;
  /** Whether any program uses the array. Only those can be written and read. */
  holds(of: DeviceArray): boolean;
  /** `offset` counts reals. */
  write(target: DeviceArray, values: Float64Array, offset?: number): void;
  read(...sources: readonly DeviceArray[]): Promise<Float64Array[]>;
  /** Arrays in the backend's own bits, which `restore` puts back exactly. */
  save(...sources: readonly DeviceArray[]): Promise<Uint8Array[]>;
  restore(target: DeviceArray, bytes: Uint8Array, offset?: number): void;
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

export const bytesOf = (values: ArrayBufferView): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset, values.byteLength);

export const roundingOf = ({ kind, precision }: Pick<Backend, 'kind' | 'precision'>): number =>
  ROUNDINGS[kind === 'cpu' ? 'cpu' : precision === 'single' ? 'single' : 'paired'];
