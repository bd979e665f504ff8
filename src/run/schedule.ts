/**
 * Cuts a run into segments of equal steps. The cuts depend on the scenario and on the peak, and never
 * on the clock, so a run's arithmetic is the same on a busy machine as on an idle one.
 */
import { InputError } from '../formula/errors';
import { dependsOn, evaluate, T } from '../formula/tree';
import { PEAK } from '../problem/names';
import type { Problem } from '../problem/problem';
import type { Growth } from './growth';
import { brief } from './verdict';

export interface Segment {
  readonly step: number;
  readonly count: number;
  readonly end: number;
}

/** For a method that chooses its steps: the time that it must land on, one that it should stop near, and the most steps. */
export interface Leeway {
  readonly until: number;
  readonly soon: number;
  readonly most: number;
}

export interface Due {
  readonly frame: boolean;
  readonly sample: boolean;
  /** A look at the invariants for the verdict, which writes no row. */
  readonly check: boolean;
}

const DEFAULTS = { frames: 20, samples: 200, checks: 50 };
/** How many steps a step size may lag the peak that it follows. */
const LAG = 4;
/** Times closer than this share of the run are one time. */
const SAME = 1e-12;

/** From this many points on, the default rate of samples is held down, as each costs about two steps. */
const LARGE_GRID = 2 ** 16;
const STEPS_A_SAMPLE = 32;

/** A guess, if the step is a formula. */
export function expectedSteps({ time: { start, end, step } }: Problem): number {
  return step.kind === 'constant' ? (end - start) / step.re : 1000;
}

/** Equal intervals of the run. Steps land on exact ticks; the others fall on the nearest step. */
class Ticks {
  index = 1;

  constructor(
    private readonly time: Problem['time'],
    public count: number,
    readonly exact: boolean,
  ) {}

  get next(): number {
    const { start, end } = this.time;
    return this.index >= this.count ? end : start + ((end - start) * this.index) / this.count;
  }

  /** Passes the ticks up to `time`, and tells whether there were any. */
  pass(time: number, step: number): boolean {
    const { start, end } = this.time;
    const reach = time + (this.exact ? 0 : step / 2) + SAME * (end - start);
    if (reach < this.next || (this.next === end && time < end)) return false;
    this.index = Math.max(this.index + 1, Math.floor(((reach - start) / (end - start)) * this.count) + 1);
    return true;
  }
}

/** Where a schedule stands. */
export interface ScheduleMemory {
  readonly ticks: readonly { readonly index: number; readonly count: number }[];
  readonly leg: { start: number; end: number; step: number; count: number; taken: number };
  readonly end: number;
  readonly output: Problem['output'];
}

export class Schedule {
  /** Whether the peak must be known after every segment. */
  readonly watchesPeak: boolean;
  private readonly frames: Ticks;
  private readonly samples: Ticks;
  private readonly checks: Ticks;
  private readonly longest: number;
  /** The equal steps that lead to the next exact tick, when the step is fixed. */
  private leg = { start: 0, end: 0, step: 0, count: 0, taken: 0 };

  constructor(
    private readonly problem: Problem,
    points: number,
  ) {
    const { time, output, stop } = problem;
    const samples = typeof output.samples === 'number' ? output.samples : undefined;
    this.frames = new Ticks(
      time,
      output.frames ?? DEFAULTS.frames,
      output.frames !== undefined || time.step.kind !== 'constant',
    );
    const affordable = (count: number): number =>
      points < LARGE_GRID || time.step.kind !== 'constant'
        ? count
        : Math.min(
            count,
            DEFAULTS.frames * Math.max(1, Math.floor(expectedSteps(problem) / STEPS_A_SAMPLE / DEFAULTS.frames)),
          );
    this.samples = new Ticks(time, samples ?? affordable(DEFAULTS.samples), samples !== undefined);
    this.checks = new Ticks(
      time,
      samples !== undefined && samples < DEFAULTS.checks ? affordable(DEFAULTS.checks) : 1,
      false,
    );
    this.watchesPeak = problem.zoom || stop.growth !== undefined || dependsOn(time.step, PEAK);
    // A bounded segment keeps a large run answering to Ctrl-C.
    this.longest = output.samples === 'every-step' ? 1 : Math.max(16, Math.floor(2 ** 25 / points));
  }

  get memory(): ScheduleMemory {
    const ticks = [this.frames, this.samples, this.checks].map(({ index, count }) => ({ index, count }));
    return { ticks, leg: { ...this.leg }, end: this.problem.time.end, output: this.problem.output };
  }

  /** If the run's end has moved, its ticks go on at the same intervals, unless the scenario now asks for others. */
  restore({ ticks, leg, end, output }: ScheduleMemory, time: number): void {
    const { time: span, output: wanted } = this.problem;
    const isKept = [
      output.frames === wanted.frames,
      output.samples === wanted.samples,
      output.samples === wanted.samples,
    ];
    const isSame = end === span.end && isKept.every(Boolean);
    this.leg = { ...leg, taken: isSame ? leg.taken : leg.count };
    [this.frames, this.samples, this.checks].forEach((each, n) => {
      if (isSame) return void Object.assign(each, ticks[n]);
      if (isKept[n])
        each.count = Number(((ticks[n].count * (span.end - span.start)) / (end - span.start)).toPrecision(12));
      each.pass(time, leg.step);
    });
  }

  /** Refuses rules that the initial peak makes meaningless. */
  admit(peak: number): void {
    this.stepAt(this.problem.time.start, peak);
    if (peak === 0 && this.problem.stop.growth !== undefined) {
      throw new InputError('stop.growth: the initial data is zero, so its growth has no measure. Remove this key.');
    }
  }

  private soonest(exact: boolean): number {
    const ticks = [this.frames, this.samples, this.checks];
    return Math.min(this.problem.time.end, ...ticks.filter((each) => each.exact === exact).map((each) => each.next));
  }

  get leeway(): Leeway {
    return {
      until: this.soonest(true),
      soon: this.soonest(false),
      most: Math.min(this.longest, this.watchesPeak ? 1 : 256),
    };
  }

  /** Unless it follows a formula. */
  get firstStep(): number | undefined {
    const { start, step } = this.problem.time;
    return step.kind === 'constant' ? this.legTo(start, this.soonest(true), step.re).step : undefined;
  }

  private legTo(time: number, target: number, wanted: number): ScheduleMemory['leg'] {
    const count = Math.max(1, Math.ceil(((target - time) / wanted) * (1 - 1e-9)));
    const even = (target - time) / count;
    const step = [wanted, this.leg.step].find((known) => Math.abs(even - known) < 1e-9 * even) ?? even;
    return { start: time, end: target, step, count, taken: 0 };
  }

  next(time: number, growth: Growth): Segment {
    const { growth: factor } = this.problem.stop;
    const crossing = factor === undefined ? Infinity : growth.timeOf(factor * growth.first);
    const most = (step: number): number =>
      Math.max(1, Math.min(this.longest, Math.round((this.soonest(false) - time) / step)));
    const { step } = this.problem.time;
    if (step.kind === 'constant')
      return this.fixed(time, this.soonest(true), step.re, most, factor === undefined ? undefined : crossing);

    const wanted = this.stepAt(time, growth.peak);
    // Landing just past the foreseen crossing makes the run's last time that of the crossing.
    const target = Math.min(this.soonest(true), crossing + wanted / 100);
    const needed = Math.ceil((target - time) / wanted - 1e-9);
    const size = needed <= 2 * LAG ? (target - time) / Math.max(needed, 1) : wanted;
    const count = Math.min(LAG, most(size));
    return count >= needed
      ? { step: size, count: Math.max(needed, 1), end: target }
      : { step: size, count, end: time + count * size };
  }

  private fixed(
    time: number,
    target: number,
    wanted: number,
    most: (step: number) => number,
    crossing?: number,
  ): Segment {
    if (this.leg.taken === this.leg.count) this.leg = this.legTo(time, target, wanted);
    const { leg } = this;
    const wary =
      crossing === undefined ? Infinity : Math.max(1, Math.min(4 * LAG, Math.floor((crossing - time) / leg.step / 2)));
    const count = Math.min(leg.count - leg.taken, most(leg.step), wary);
    leg.taken += count;
    return { step: leg.step, count, end: leg.taken === leg.count ? leg.end : leg.start + leg.taken * leg.step };
  }

  private stepAt(time: number, peak: number): number {
    const { re, im } = evaluate(this.problem.time.step, [
      [PEAK, peak],
      [T, time],
    ]);
    if (re > 0 && im === 0 && Number.isFinite(re)) return re;
    throw new InputError(
      `time.step: it is ${re} at t = ${brief(time)}, where the peak is ${brief(peak)}. Keep it positive and finite, as in 0.02/max(1, peak^2).`,
    );
  }

  /** What falls due at the end of a segment. */
  arrive({ end, step }: Segment): Due {
    const [frame, sample, check] = [this.frames, this.samples, this.checks].map((ticks) => ticks.pass(end, step));
    return { frame, sample: sample || this.problem.output.samples === 'every-step', check };
  }
}
