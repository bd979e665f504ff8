import type { Backend, Machine, PlanName } from '../backend/backend';
import type { Grid } from '../problem/grid';
import type { Scenario } from '../problem/schema';
import type { Checkpoint } from './checkpoint';
import type { Sample } from './diagnostics';
import type { Frame } from './frame';
import { loadJob, type Job } from './job';
import { Run } from './run';
import { Solver, type FieldView } from './solver';
import type { Outcome, Summary } from './summary';

/** What a run is and how it stands. */
export interface Status extends Pick<
  Summary,
  'time' | 'steps' | 'trustedUntil' | 'warnings' | 'drift' | 'method' | 'backend' | 'precision' | 'adapter'
> {
  /** Missing while it runs. */
  readonly outcome?: Outcome;
  readonly start: number;
  readonly end: number;
  /** The latest diagnostics. */
  readonly sample: Sample;
  /** The grid now; a zoom changes it. */
  readonly grid: Grid;
  /** While the peak rises: when it would become infinite. */
  readonly blowUpTime: number | null;
}

/** Receives a run's output as it is made. The run waits for each call. */
export interface Observer {
  /** Once the scenario has proved sound, before any other call. */
  onStart?(status: Status): void | Promise<void>;
  onSample?(sample: Sample): void | Promise<void>;
  onFrame?(frame: Frame): void | Promise<void>;
  onProgress?(status: Status): void | Promise<void>;
}

export interface Result {
  readonly summary: Summary;
  /** The last frame that was written. */
  readonly frame: Frame;
}

/** A run in progress. */
export interface Simulation {
  readonly scenario: Scenario;
  readonly status: Status;
  /** Takes the next few steps, up to the next output at most. */
  advance(): Promise<void>;
  /** The fields now. */
  frame(): Promise<Frame>;
  /** Where a field lies on the GPU, as (re, im) pairs; the first field by default. Nothing on the CPU. */
  view(field?: string): FieldView | undefined;
  /** Ends the run, as `interrupted` if it has not ended by itself. */
  finish(): Promise<Result>;
  dispose(): void;
}

/** What the library's own callers may add to an observer. */
export interface Hooks extends Observer {
  /** At the start, by wall time, and at the end. The first comes straight after `onStart`. */
  onCheckpoint?(checkpoint: Checkpoint): void | Promise<void>;
  /** Seconds between checkpoints. */
  readonly checkpointEvery?: number;
  /** Goes on from here, and not from the initial data. */
  readonly from?: Checkpoint;
  /** Gives a new backend after the device was lost. */
  reopen?(plan?: PlanName): Promise<Backend>;
  /** Multiplies the initial data. */
  readonly nudge?: number;
  /** The job's programs, if they are loaded already. */
  readonly machine?: Machine;
}

/** Allocates and compiles the job, sets the initial data, and writes the first frame. */
export async function startJob(job: Job, backend: Backend, hooks: Hooks = {}): Promise<Run> {
  const started = performance.now();
  const run = new Run(new Solver(job, backend, hooks.machine ?? (await loadJob(job, backend))), hooks);
  try {
    await run.begin(started);
    return run;
  } catch (error) {
    run.dispose();
    throw error;
  }
}

/** Runs to the end, or until the signal, and frees the simulation. */
export async function complete(simulation: Simulation, signal?: { readonly aborted: boolean }): Promise<Result> {
  try {
    while (!simulation.status.outcome && !signal?.aborted) await simulation.advance();
    return await simulation.finish();
  } finally {
    simulation.dispose();
  }
}
