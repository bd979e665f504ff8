/** The run loop: it steps, judges, writes and keeps checkpoints. */
import { Breakdown, DeviceLost } from '../backend/backend';
import { InputError } from '../formula/errors';
import { pointsOf } from '../problem/grid';
import type { Problem } from '../problem/problem';
import type { Scenario } from '../problem/schema';
import type { Checkpoint, Course } from './checkpoint';
import type { Measurement } from './diagnostics';
import type { Errors, Frame } from './frame';
import { Growth } from './growth';
import { loadJob, type Job } from './job';
import { Schedule, type Due } from './schedule';
import type { Hooks, Result, Simulation, Status } from './simulation';
import { Solver, type FieldView } from './solver';
import { summarise, VERSIONS, type Outcome } from './summary';
import { brief, Verdict } from './verdict';
import { wantsZoom } from './zoom';

/** A peak that has changed by this factor calls for a look at the invariants, however little time has passed. */
const NOTABLE_CHANGE = 1.05;

/** Seconds between checkpoints. By default they also take no more than a twentieth of the time. */
const CHECKPOINT_EVERY = 30;

/** Losses of the device in a row, with no new checkpoint between them. */
const MOST_RETRIES = 3;

type Output = Omit<Due, 'check'>;

export class Run implements Simulation {
  private readonly job: Job;
  private readonly problem: Problem;
  private readonly schedule: Schedule;
  private readonly verdict: Verdict;
  private readonly growth: Growth;
  private course!: Course;
  private lastFrame!: Frame;
  private readonly notes: string[];
  /** What the observer has had. After a lost device the run repeats some steps, and must not repeat their output. */
  private readonly delivered = { sample: 0, frame: 0 };
  private kept?: Checkpoint;
  private nextCheckpoint = Infinity;
  private retries = 0;

  constructor(
    private solver: Solver,
    private readonly hooks: Hooks,
  ) {
    this.job = solver.job;
    this.problem = solver.job.problem;
    this.schedule = new Schedule(this.problem, pointsOf(solver.grid));
    this.verdict = new Verdict(solver.job, solver.backend.precision);
    this.growth = new Growth(this.problem);
    this.notes = this.problem.profiles.flatMap((profile) => profile.noteFor(solver.grid) ?? []);
  }

  get scenario(): Scenario {
    return this.problem.scenario;
  }

  get status(): Status {
    const { ending, time, steps, latest } = this.course;
    const { trustedUntil, drift } = this.verdict.findings;
    const { kind, precision, adapter } = this.solver.backend;
    const blowUpTime = this.growth.timeOf(Infinity);
    return {
      outcome: ending?.outcome,
      start: this.problem.time.start,
      end: this.problem.time.end,
      time,
      steps,
      sample: latest.sample,
      grid: this.solver.grid,
      blowUpTime: Number.isFinite(blowUpTime) ? blowUpTime : null,
      trustedUntil,
      warnings: [...this.verdict.warnings, ...(ending?.warning ? [ending.warning] : [])],
      drift: { ...drift },
      method: this.job.method.name,
      backend: kind,
      precision,
      adapter,
    };
  }

  async begin(started: number): Promise<void> {
    const { from } = this.hooks;
    await (from ? this.takeUp(from) : this.setOut());
    this.course.seconds.setup += (performance.now() - started) / 1000;
    await this.hooks.onStart?.(this.status);
    await this.keep();
    await this.writeFirst();
    this.lastFrame ??= await this.frame();
  }

  private async setOut(): Promise<void> {
    const { solver, problem } = this;
    const { start: time } = problem.time;
    await solver.begin(this.schedule.firstStep, this.hooks.nudge);
    const latest = await this.job.diagnostics.measure(solver.machine, time);
    const { peak } = latest.sample;
    const written = { sample: { count: 0, time: NaN }, frame: { count: 0, time: NaN } };
    this.course = {
      time,
      steps: 0,
      step: null,
      zooms: { count: 0, peak },
      latest,
      written,
      seconds: { setup: 0, stepping: 0 },
    };
    this.schedule.admit(peak);
    await this.judge(latest);
    this.growth.note(time, peak);
    this.course.ending = this.endingAt(peak);
  }

  private takeUp(from: Checkpoint): void {
    const { time, written, latest, ending } = from.course;
    const { adapter } = this.solver.backend;
    if (this.problem.time.end < time)
      throw new InputError(
        `time.end: the run has passed ${this.problem.time.end}, and is at ${brief(time)}. Give a later end.`,
      );
    if (adapter !== from.adapter)
      this.notes.push(`Until t = ${brief(time)} it ran on ${from.adapter}, whose rounding may differ.`);
    this.restore(from);
    Object.assign(this.delivered, { sample: written.sample.count, frame: written.frame.count });
    if (ending || time === this.problem.time.end) this.course.ending = this.endingAt(latest.sample.peak);
  }

  private restore({ course, schedule, growth, findings, solver }: Checkpoint): void {
    this.course = structuredClone(course);
    this.schedule.restore(schedule, course.time);
    this.growth.memory = growth;
    this.verdict.findings = structuredClone(findings);
    this.solver.restore(solver, course.step ?? 0);
  }

  /** The run as it stands between two calls of `advance`. Taking it changes nothing. */
  async checkpoint(): Promise<Checkpoint> {
    const { solver, job } = this;
    const { method, backend, precision, adapter } = this.status;
    const state = structuredClone({
      course: this.course,
      schedule: this.schedule.memory,
      growth: this.growth.memory,
      findings: this.verdict.findings,
    });
    const plan = solver.machine.plan ?? null;
    return {
      versions: VERSIONS,
      scenario: this.scenario,
      method,
      backend,
      precision,
      adapter,
      plan,
      units: job.units,
      moves: job.setup.space.position && true,
      ...state,
      solver: await solver.save(),
    };
  }

  private async keep(): Promise<void> {
    const { hooks } = this;
    if (!hooks.onCheckpoint && (!hooks.reopen || this.course.ending)) return;
    const started = performance.now();
    const checkpoint = await this.checkpoint();
    await hooks.onCheckpoint?.(checkpoint);
    if (hooks.reopen) this.kept = checkpoint;
    this.retries = 0;
    const now = performance.now();
    this.nextCheckpoint = now + 1000 * (hooks.checkpointEvery ?? Math.max(CHECKPOINT_EVERY, (now - started) / 50));
  }

  /** Diagnostics may be some steps old, and a field that has diverged since must not replace a sound checkpoint. */
  private async keepIfSound(): Promise<void> {
    const { sample } = await this.job.diagnostics.measure(this.solver.machine, this.course.time);
    if (this.solver.isSound(sample)) await this.keep();
  }

  async advance(): Promise<void> {
    if (this.course.ending) return;
    await this.guarded(async () => {
      const started = performance.now();
      await this.writeFirst();
      const due = await this.takeSegment();
      this.course.seconds.stepping += (performance.now() - started) / 1000;
      if (due) await this.write(due);
      if (this.course.ending) await (due && this.keep());
      else if (performance.now() >= this.nextCheckpoint) await this.keepIfSound();
    });
    await this.hooks.onProgress?.(this.status);
  }

  private async guarded(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      const when = `t = ${brief(this.course.latest.sample.t)}`;
      if (error instanceof Breakdown) return this.fail('diverged', `After ${when}, ${error.message}`);
      if (!(error instanceof DeviceLost)) throw error;
      if (this.course.ending?.outcome !== 'interrupted' && (await this.recover())) {
        return void this.notes.push(
          `The GPU was lost after ${when}, and the run went on from its checkpoint at t = ${brief(this.course.time)}.`,
        );
      }
      const advice =
        'Close other programs that use the GPU and resume the run, or try a smaller grid or --backend cpu.';
      this.fail('device-lost', `The GPU was lost after ${when} (${error.message.trim()}). ${advice}`);
    }
  }

  private async recover(): Promise<boolean> {
    const { kept, job, hooks } = this;
    while (kept && this.retries++ < MOST_RETRIES) {
      // A driver takes a moment to come back.
      await new Promise((resolve) => setTimeout(resolve, 100 * 4 ** (this.retries - 1)));
      try {
        const backend = await hooks.reopen!(kept.plan ?? undefined);
        const machine = await loadJob(job, backend);
        this.solver.machine.dispose();
        this.solver = new Solver(job, backend, machine);
        this.restore(kept);
        return true;
      } catch {
        continue;
      }
    }
    return false;
  }

  /** Ends the run at the last time at which the field was known to be sound. */
  private fail(outcome: Outcome, warning: string): undefined {
    this.course.ending = { outcome, warning };
    this.course.time = this.course.latest.sample.t;
  }

  private isCollapse(peak: number): boolean {
    return peak >= (this.problem.stop.growth ?? Infinity) * this.growth.first;
  }

  private endingAt(peak: number): Course['ending'] {
    if (this.isCollapse(peak)) return { outcome: 'collapsed' };
    if (this.problem.stop.unresolved && this.verdict.unresolved) return { outcome: 'unresolved' };
    return this.course.time === this.problem.time.end ? { outcome: 'completed' } : undefined;
  }

  /** Steps, judges the result, and returns what is to be written. */
  private async takeSegment(): Promise<Output | undefined> {
    const { problem, solver, schedule, growth, course } = this;
    const { control } = this.job.stepper;
    const segment = control ? await solver.steer(course.time, schedule.leeway) : schedule.next(course.time, growth);
    if (!(segment.end > course.time)) {
      return this.fail(
        'unresolved',
        `The step became too small to move the clock at t = ${brief(course.time)}. End the run earlier with stop.growth.`,
      );
    }
    if (!control) await solver.take(course.time, segment);
    Object.assign(course, { time: segment.end, steps: course.steps + segment.count, step: segment.step });

    const due = schedule.arrive(segment);
    if (!due.check && !due.sample && !due.frame) {
      if (!schedule.watchesPeak) return undefined;
      const peak = await this.job.diagnostics.peak(solver.machine);
      const isQuiet = Math.abs(Math.log(peak / course.latest.sample.peak)) < Math.log(NOTABLE_CHANGE);
      if (isQuiet && !this.isCollapse(peak)) return void growth.note(course.time, peak);
    }
    if (!(await this.measure())) return undefined;
    const { sample } = course.latest;
    growth.note(course.time, sample.peak);
    course.ending = this.endingAt(sample.peak);
    if (course.ending) return { frame: true, sample: true };
    const { frames, samples } = problem.output;
    if (!problem.zoom || !wantsZoom(sample, course.zooms.peak))
      return { frame: due.frame, sample: due.sample || (samples === undefined && !due.frame) };

    await this.write({ frame: due.frame || frames === undefined, sample: due.sample || samples === undefined });
    await solver.zoom();
    course.latest = await this.job.diagnostics.measure(solver.machine, course.time);
    this.verdict.rebase(course.latest);
    course.zooms = { count: course.zooms.count + 1, peak: course.latest.sample.peak };
    return undefined;
  }

  /** Measures and judges the fields, or ends the run if they have diverged. */
  private async measure(): Promise<boolean> {
    const { course, solver } = this;
    const measurement = await this.job.diagnostics.measure(solver.machine, course.time);
    if (solver.isSound(measurement.sample) && !this.verdict.hasExploded(measurement))
      return this.judge(measurement).then(() => true);
    const advice = 'Lower time.step, and check the signs of the terms that add or remove mass.';
    this.fail(
      'diverged',
      `The field grew without bound between t = ${brief(course.latest.sample.t)} and ${brief(course.time)}. ${advice}`,
    );
    return false;
  }

  private async judge(measurement: Measurement): Promise<void> {
    const ripples = this.verdict.watchesRipples ? await this.job.diagnostics.ripple(this.solver.machine) : undefined;
    this.verdict.judge(measurement, this.course.step ?? 0, ripples);
    this.course.latest = measurement;
  }

  /** The first checkpoint comes before any output, so a run that goes on from it has this still to write. */
  private async writeFirst(): Promise<void> {
    if (this.course.steps === 0) await this.write({ frame: true, sample: true });
  }

  private async write(wanted: Output): Promise<void> {
    const { course, hooks, delivered } = this;
    for (const kind of ['sample', 'frame'] as const) {
      if (!wanted[kind] || course.written[kind].time === course.time) continue;
      const count = course.written[kind].count + 1;
      if (kind === 'frame' && (hooks.onFrame || course.ending)) this.lastFrame = await this.frame();
      if (count > delivered[kind])
        await (kind === 'frame' ? hooks.onFrame?.(this.lastFrame) : hooks.onSample?.(course.latest.sample));
      delivered[kind] = Math.max(delivered[kind], count);
      course.written[kind] = { count, time: course.time };
    }
  }

  frame(): Promise<Frame> {
    return this.solver.frame(this.course.time);
  }

  errorsOf(frame: Frame): Errors | null {
    return this.solver.errorsOf(frame);
  }

  view(name?: string): FieldView | undefined {
    return this.solver.view(name);
  }

  async finish(): Promise<Result> {
    if (!this.course.ending) {
      await this.guarded(() => this.keepIfSound());
      this.course.ending ??= { outcome: 'interrupted' };
      await this.guarded(async () => {
        if (this.course.ending!.outcome === 'interrupted' && (await this.measure()))
          await this.write({ frame: true, sample: true });
      });
    }
    const frame = this.lastFrame;
    return { frame, summary: await summarise(this.solver, this.status, this.course, frame, this.notes) };
  }

  dispose(): void {
    this.solver.machine.dispose();
    this.kept = undefined;
  }
}
