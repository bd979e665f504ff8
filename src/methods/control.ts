/** The step controller of every method that chooses its own steps. */
import { Breakdown, type Machine } from '../backend/backend';
import type { Memory } from './method';

/** A step that has been computed, and not yet taken. */
export interface Trial {
  /** Its estimated error over the tolerance, if there is one. */
  readonly error?: number;
  /** The time that it advances, if relaxation makes that differ from the step. */
  readonly taken?: number;
  /** Missing if the step failed, and should be halved. */
  commit?(): Promise<void>;
}

/** The next step is 0.9·error^(−exponent)·previous^memory times this one, within the bounds. */
export interface Rule {
  readonly exponent: number;
  readonly memory?: number;
  /** The exponent after a rejection. */
  readonly rejected?: number;
  readonly bounds: readonly [least: number, most: number];
}

export interface Control {
  readonly rule: Rule;
  attempt(machine: Machine, time: number, step: number): Promise<Trial>;
}

const SAFETY = 0.9;
const MOST_ATTEMPTS = 60;
/** A step that ends within this share of itself from a time has landed on it. */
const LANDED = 1e-9;

/** Takes one step, and goes no further than `until`. `given` is the first step, or with no error control every one. */
export async function controlledStep(
  { rule, attempt }: Control,
  machine: Machine,
  time: number,
  until: number,
  given: number,
  memory: Memory,
): Promise<{ end: number; step: number }> {
  const [left, { exponent, bounds }] = [until - time, rule];
  const bounded = (factor: number): number => Math.min(Math.max(SAFETY * factor || 0, bounds[0]), bounds[1]);
  let step = Math.min(memory.step ?? given, left);
  for (let attempts = 0; attempts < MOST_ATTEMPTS && time + step > time; attempts++) {
    const { error, taken = step, commit } = await attempt(machine, time, step);
    const slack = LANDED * Math.max(given, step);
    if (error !== undefined && !(error < 1)) step *= bounded(error ** -(rule.rejected ?? exponent));
    else if (!commit) step /= 2;
    else if (taken > left + slack) {
      step *= left / taken;
      continue;
    } else {
      await commit();
      const hasLanded = taken >= left - slack;
      if (error !== undefined) {
        const next = step * bounded(error ** -exponent * (memory.error ?? 1) ** (rule.memory ?? 0));
        // A step that was cut short to land says little of the next.
        Object.assign(memory, {
          step: hasLanded ? Math.max(next, memory.step ?? given) : next,
          error: Math.max(error, 1e-4),
        });
      }
      return { end: hasLanded ? until : time + taken, step };
    }
    memory.rejected = (memory.rejected ?? 0) + 1;
  }
  throw new Breakdown(
    'no step was small enough. If the solution is not blowing up, raise time.tolerance, or use --precision double.',
  );
}
