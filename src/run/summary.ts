import { version } from '../../package.json';
import type { PlanName, Precision } from '../backend/backend';
import { FORMAT } from '../problem/schema';
import type { Course } from './checkpoint';
import { evenly, gridOf, peakPosition, type Errors, type Frame } from './frame';
import type { Status } from './simulation';
import type { Solver } from './solver';
import type { Verification } from './verify';

export type Outcome = 'completed' | 'collapsed' | 'unresolved' | 'diverged' | 'interrupted' | 'device-lost';

/** The content of summary.json. docs/results.md describes each entry. */
export interface Summary {
  readonly outcome: Outcome;
  readonly time: number;
  readonly steps: number;
  /** The last step taken. */
  readonly step: number | null;
  readonly peak: number;
  readonly peakAt: readonly number[] | null;
  readonly trustedUntil: number;
  readonly warnings: readonly string[];
  /** What was done that the user should know of, such as resampling. */
  readonly notes: readonly string[];
  readonly verify?: Verification;
  readonly drift: { readonly mass: number | null; readonly energy: number | null };
  readonly conserved: { readonly mass: boolean; readonly energy: boolean };
  readonly error: Errors | null;
  readonly absorbed: number | null;
  readonly zooms: number;
  readonly iterations: Readonly<Record<string, number>>;
  readonly blowUpTime: number | null;
  readonly method: string;
  readonly backend: 'gpu' | 'cpu';
  readonly precision: Precision;
  readonly adapter: string;
  readonly plan: PlanName | null;
  readonly seconds: { readonly setup: number; readonly stepping: number };
  readonly versions: typeof VERSIONS;
}

/** `format` is that of scenarios and run folders. */
export const VERSIONS = { townes: version, format: FORMAT };

/** `frame` is the last that was written, which after a failure is older than the run's end. */
export async function summarise(
  solver: Solver,
  status: Status,
  course: Course,
  frame: Frame,
  notes: readonly string[],
): Promise<Summary> {
  const { problem } = solver.job;
  const { outcome, time, steps, sample, grid, trustedUntil, warnings, drift, method, backend, precision, adapter } =
    status;
  const fields = frame.t === time ? problem.fields.map(({ name }) => frame.fields[name]) : undefined;
  const even = evenly(frame);
  return {
    outcome: outcome!,
    time,
    steps,
    step: course.step,
    peak: sample.peak,
    peakAt: fields ? peakPosition(Object.values(even.fields), even === frame ? grid : gridOf(even)) : null,
    trustedUntil,
    warnings,
    notes,
    drift,
    conserved: { mass: problem.invariants.massConserved, energy: problem.invariants.energy?.conserved ?? false },
    error: fields ? solver.errorsOf(frame) : null,
    absorbed: sample.absorbed ?? null,
    zooms: course.zooms.count,
    iterations: fields ? await solver.iterations() : {},
    blowUpTime: outcome === 'collapsed' ? status.blowUpTime : null,
    method,
    backend,
    precision,
    adapter,
    plan: solver.machine.plan ?? null,
    seconds: { ...course.seconds },
    versions: VERSIONS,
  };
}
