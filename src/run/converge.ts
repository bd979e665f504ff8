/** Observed orders, from runs whose step or spacing is halved again and again. */
import { InputError } from '../formula/errors';
import type { DataSets } from '../problem/data';
import type { Scenario } from '../problem/schema';
import { runOn } from './entry';
import type { Frame } from './frame';
import { planJob } from './job';
import type { BackendOptions, Platform } from './platform';
import { brief } from './verdict';
import { frameDistance, refinedScenario, stableSlowing } from './verify';

export interface Level {
  readonly points: readonly number[];
  readonly steps: number;
  /** Relative, in L²: against `exact`, and from the level before. */
  readonly error: number | null;
  readonly change: number | null;
  /** From this change and the last. Unlike the error, they do not hold what is not being refined. */
  readonly order: number | null;
}

export interface Convergence {
  readonly method: string;
  /** Null if it is spectral. */
  readonly expected: number | null;
  readonly levels: readonly Level[];
}

export interface ConvergeOptions extends BackendOptions {
  readonly refine?: 'time' | 'space';
  readonly levels?: number;
  onLevel?(level: Level): void;
}

export async function convergeOn(
  platform: Platform,
  scenario: Scenario,
  data: DataSets,
  { refine = 'time', levels: count = 4, onLevel, ...options }: ConvergeOptions,
): Promise<Convergence> {
  if (!(Number.isInteger(count) && count >= 3 && count <= 12))
    throw new InputError(`levels: should be from 3 to 12, not ${count}.`);
  const job = planJob(scenario, data);
  const { time } = job.problem;
  const slower = refine === 'space' ? stableSlowing(refinedScenario(job, time.end, 1, 2 ** (count - 1)), data) : 1;
  // Each level has twice the steps of the last.
  const span = time.end - time.start;
  const even =
    time.step.kind === 'constant'
      ? (time.step.re * Math.ceil((span / time.step.re) * (1 - 1e-9))) / Math.max(span, time.step.re)
      : 1;
  const levels: Level[] = [];
  let before: Frame | undefined;
  for (let level = 0; level < count; level++) {
    const [inTime, inSpace] = refine === 'time' ? [2 ** level, 1] : [slower, 2 ** level];
    const { summary, frame } = await runOn(platform, refinedScenario(job, time.end, even * inTime, inSpace), {
      ...options,
      data,
    });
    if (summary.outcome !== 'completed')
      throw new Error(
        `Level ${level + 1} ended as ${summary.outcome} at t = ${brief(summary.time)}. Lower time.end or time.step. ${summary.warnings.at(-1) ?? ''}`,
      );
    const [change, last] = [before ? frameDistance(before, frame, job.problem) : null, levels.at(-1)?.change];
    levels.push({
      points: job.problem.axes.map(({ points }) => points * inSpace),
      steps: summary.steps,
      error: summary.error?.l2 ?? null,
      change,
      order: last && change ? Math.log2(last / change) : null,
    });
    onLevel?.(levels[level]);
    before = frame;
  }
  const expected = refine === 'time' ? job.method.order : job.setup.space.order;
  return { method: job.method.name, expected: Number.isFinite(expected) ? expected : null, levels };
}
