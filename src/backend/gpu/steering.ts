/** The host's half of loops on the device: it guesses their passes, and learns from what they took. */
import type { Kernel } from '../../../shaders/kernel';
import { CONTROL } from '../../../shaders/steering';
import { Breakdown } from '../backend';
import type { PlannedProgram, Step } from './planner';

/** The most runs that are sent between two looks at the device. */
const FARTHEST = 16;

export class Forecast {
  /** How many runs to send before the next look. */
  runs = 1;
  private readonly passes: number[];

  constructor(private readonly program: PlannedProgram) {
    this.passes = program.repeats.map(() => 2);
  }

  /** The kernels of one run. Sending them again takes a run that fell short on from where it stands. */
  *kernels(steps: readonly Step[] = this.program.steps): Generator<Kernel> {
    for (const step of steps) {
      if (!('loop' in step)) yield step;
      else for (let pass = 0; pass < this.passes[step.loop]; pass++) yield* this.kernels(step.body);
    }
  }

  /** Takes the control buffer's words after `sent` runs in all. Returns the runs that are done. */
  learn(control: Uint32Array, sent: number): number {
    const { repeats } = this.program;
    if (control[CONTROL.failedLoop] > 0) throw new Breakdown(repeats[control[CONTROL.failedLoop] - 1].failure);
    const fellShort = control[CONTROL.run] < sent;
    this.passes.forEach((guess, loop) => {
      const taken = control[CONTROL.loops + 2 * loop + 1];
      const next = fellShort ? Math.max(guess, taken + (taken >> 3)) : Math.min(Math.max(guess, taken), taken + 1);
      this.passes[loop] = Math.min(Math.max(next, 1), repeats[loop].most);
      control[CONTROL.loops + 2 * loop + 1] = 0;
    });
    this.runs = fellShort ? 1 : Math.min(2 * this.runs, FARTHEST);
    return control[CONTROL.run];
  }
}
