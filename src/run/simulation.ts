import { Breakdown, DeviceLost, type Backend, type Machine } from '../backend/backend';
import { GpuMachine, type DeviceView } from '../backend/gpu/machine';
import type { Setup } from '../methods/method';
import type { SpectralSpace } from '../methods/spectral/space';
import { coordinatesOf, pointsOf, sample as sampleFormula, type Grid } from '../problem/grid';
import type { Problem } from '../problem/problem';
import type { Scenario } from '../problem/schema';
import type { Measurement, Sample } from './diagnostics';
import { crop, errorsOf, peakPosition, windowOf, type Frame } from './frame';
import { Growth } from './growth';
import { initialFields } from './initial-data';
import { loadJob, type Job } from './job';
import { Schedule, type Due } from './schedule';
import { VERSIONS, type Outcome, type Summary } from './summary';
import { brief, Verdict } from './verdict';
import { wantsZoom, zoomIn } from './zoom';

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

/** The point in column i and row j of a frame is value `first + j·pitch + i` of the buffer's range. */
export interface FieldView extends DeviceView {
  readonly first: number;
  readonly pitch: number;
}

/** A run in progress. */
export interface Simulation {
  readonly scenario: Scenario;
  readonly status: Status;
  /** Takes the next few steps, up to the next output at most. */
  advance(): Promise<void>;
  /** The fields now. */
  frame(): Promise<Frame>;
  /** Where a field lies on the GPU, as (re, im) pairs of f32; the first field by default. Nothing on the CPU. */
  view(field?: string): FieldView | undefined;
  /** Ends the run, as `interrupted` if it has not ended by itself. */
  finish(): Promise<Result>;
  dispose(): void;
}

/** Beyond these |u|² overflows, and WGSL does not promise that an overflow shows. */
const LARGEST = { single: 1e18, double: 1e150 };
/** A peak that has changed by this factor calls for a look at the invariants, however little time has passed. */
const NOTABLE_CHANGE = 1.05;

class Run implements Simulation {
  private readonly problem: Problem;
  private readonly schedule: Schedule;
  private readonly verdict: Verdict;
  private readonly growth: Growth;
  private time: number;
  private steps = 0;
  private zooms = { count: 0, peak: NaN };
  private step: number | null = null;
  private ending?: { outcome: Outcome; warning?: string };
  private latest!: Measurement;
  private lastFrame!: Frame;
  private lastRow = NaN;
  private readonly seconds = { setup: 0, stepping: 0 };

  constructor(
    private readonly job: Job,
    private readonly backend: Backend,
    private readonly machine: Machine,
    private readonly observer: Observer,
  ) {
    this.problem = job.setup.problem;
    this.schedule = new Schedule(this.problem, pointsOf(this.grid));
    this.verdict = new Verdict(this.problem, backend.precision);
    this.growth = new Growth(this.problem);
    this.time = this.problem.time.start;
  }

  private get grid(): Grid {
    const { tables, window } = this.job.setup.space;
    return windowOf(tables.grid, window);
  }

  get scenario(): Scenario {
    return this.problem.scenario;
  }

  get status(): Status {
    const { verdict, backend, ending } = this;
    return {
      outcome: ending?.outcome,
      start: this.problem.time.start,
      end: this.problem.time.end,
      time: this.time,
      steps: this.steps,
      sample: this.latest.sample,
      trustedUntil: verdict.trustedUntil,
      warnings: [...verdict.warnings, ...(ending?.warning ? [ending.warning] : [])],
      drift: { ...verdict.drift },
      method: this.job.method.name,
      backend: backend.kind,
      precision: backend.precision,
      adapter: backend.adapter,
    };
  }

  async begin(started: number): Promise<void> {
    const { problem, machine, time } = this;
    const { fields, space } = this.job.setup;
    (await initialFields(this.job, LARGEST[this.backend.precision])).forEach((values, n) =>
      machine.write(fields[n], values),
    );
    space.tables.refresh(machine, problem.time.step.kind === 'constant' ? problem.time.step.re : 0);
    this.latest = await this.job.diagnostics.measure(machine, time);
    this.schedule.admit(this.latest.sample.peak);
    this.verdict.judge(this.latest);
    this.growth.note(time, this.latest.sample.peak);
    this.zooms.peak = this.latest.sample.peak;
    if (problem.stop.unresolved && this.verdict.unresolved) this.ending = { outcome: 'unresolved' };
    this.seconds.setup = (performance.now() - started) / 1000;
    await this.observer.onStart?.(this.status);
    await this.write({ frame: true, sample: true });
  }

  async advance(): Promise<void> {
    if (this.ending) return;
    await this.guarded(async () => {
      const started = performance.now();
      const due = await this.takeSegment();
      this.seconds.stepping += (performance.now() - started) / 1000;
      if (due) await this.write(due);
    });
    await this.observer.onProgress?.(this.status);
  }

  private async guarded(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (error instanceof Breakdown)
        return this.fail('diverged', `After t = ${brief(this.latest.sample.t)}, ${error.message}`);
      if (!(error instanceof DeviceLost)) throw error;
      const advice = 'Try a smaller grid, close other programs that use the GPU, or use --backend cpu.';
      this.fail(
        'device-lost',
        `The GPU was lost after t = ${brief(this.latest.sample.t)} (${error.message.trim()}). ${advice}`,
      );
    }
  }

  /** Ends the run at the last time at which the field was known to be sound. */
  private fail(outcome: Outcome, warning: string): undefined {
    this.ending = { outcome, warning };
    this.time = this.latest.sample.t;
  }

  /** Steps, judges the result, and returns what is to be written. */
  private async takeSegment(): Promise<Omit<Due, 'check'> | undefined> {
    const { problem, machine, schedule, growth, job } = this;
    const segment = schedule.next(this.time, growth);
    if (!(segment.end > this.time)) {
      return this.fail(
        'unresolved',
        `The step became too small to move the clock at t = ${brief(this.time)}. End the run earlier with stop.growth.`,
      );
    }
    job.setup.space.tables.refresh(machine, segment.step);
    await job.stepper.advance(machine, this.time, segment.step, segment.count);
    this.time = segment.end;
    this.steps += segment.count;
    this.step = segment.step;

    const due = schedule.arrive(segment);
    const isCollapse = (peak: number): boolean => peak >= (problem.stop.growth ?? Infinity) * growth.first;
    const isNotable = (peak: number): boolean =>
      !(Math.abs(Math.log(peak / this.latest.sample.peak)) < Math.log(NOTABLE_CHANGE));
    if (!due.check && !due.sample && !due.frame) {
      if (!schedule.watchesPeak) return undefined;
      const peak = await job.diagnostics.peak(machine);
      if (!isNotable(peak) && !isCollapse(peak)) return void growth.note(this.time, peak);
    }
    const measurement = await this.measure();
    if (!measurement) return undefined;
    const { peak } = measurement.sample;
    growth.note(this.time, peak);
    if (isCollapse(peak)) this.ending = { outcome: 'collapsed' };
    else if (problem.stop.unresolved && this.verdict.unresolved) this.ending = { outcome: 'unresolved' };
    else if (this.time === problem.time.end) this.ending = { outcome: 'completed' };
    if (!this.ending && problem.zoom && wantsZoom(measurement.sample, this.zooms.peak)) {
      await this.write({
        frame: due.frame || problem.output.frames === undefined,
        sample: due.sample || problem.output.samples === undefined,
      });
      return this.zoom();
    }
    const extraRow = problem.output.samples === undefined && !due.frame;
    return this.ending ? { frame: true, sample: true } : { frame: due.frame, sample: due.sample || extraRow };
  }

  private async zoom(): Promise<undefined> {
    const { job, machine } = this;
    await zoomIn(job.setup as Setup<SpectralSpace>, machine);
    job.setup.space.tables.refresh(machine);
    this.latest = await job.diagnostics.measure(machine, this.time);
    this.verdict.rebase(this.latest);
    this.zooms = { count: this.zooms.count + 1, peak: this.latest.sample.peak };
  }

  /** Measures and judges the fields, or ends the run if they have diverged. */
  private async measure(): Promise<Measurement | undefined> {
    const measurement = await this.job.diagnostics.measure(this.machine, this.time);
    const { mass, peak } = measurement.sample;
    if (!Number.isFinite(mass) || !(peak < LARGEST[this.backend.precision])) {
      const advice = 'Lower time.step, and check the signs of the terms that add or remove mass.';
      return this.fail(
        'diverged',
        `The field grew without bound between t = ${brief(this.latest.sample.t)} and ${brief(this.time)}. ${advice}`,
      );
    }
    this.verdict.judge(measurement);
    return (this.latest = measurement);
  }

  private async write({ frame, sample }: Omit<Due, 'check'>): Promise<void> {
    if (sample && this.lastRow !== this.time) {
      this.lastRow = this.time;
      await this.observer.onSample?.(this.latest.sample);
    }
    if (frame && this.lastFrame?.t !== this.time && (this.observer.onFrame || !this.lastFrame || this.ending)) {
      this.lastFrame = await this.frame();
      await this.observer.onFrame?.(this.lastFrame);
    }
  }

  async frame(): Promise<Frame> {
    const { fields, space } = this.job.setup;
    const values = (await this.machine.read(...fields)).map((whole) => crop(whole, space.tables.grid, space.window));
    const [x, y] = this.grid.map(coordinatesOf);
    return { t: this.time, x, y, fields: Object.fromEntries(fields.map((field, n) => [field.name, values[n]])) };
  }

  view(name?: string): FieldView | undefined {
    const field = this.job.setup.fields.find((each) => name === undefined || each.name === name);
    if (!field || !(this.machine instanceof GpuMachine)) return undefined;
    const [x, y] = this.job.setup.space.window ?? [];
    return {
      ...this.machine.view(field),
      first: (y?.start ?? 0) * field.shape[0] + (x?.start ?? 0),
      pitch: field.shape[0],
    };
  }

  async finish(): Promise<Result> {
    if (!this.ending) {
      this.ending = { outcome: 'interrupted' };
      await this.guarded(async () => {
        if (await this.measure()) await this.write({ frame: true, sample: true });
      });
    }
    const { problem, lastFrame: frame, grid } = this;
    const { space } = this.job.setup;
    const { outcome } = this.ending;
    const { time, steps, sample, trustedUntil, warnings, drift, method, backend, precision, adapter } = this.status;
    const fields = frame.t === time ? problem.fields.map(({ name }) => frame.fields[name]) : undefined;
    const blowUpTime = outcome === 'collapsed' ? this.growth.timeOf(Infinity) : Infinity;
    const exact = fields && problem.exact?.map((formula) => sampleFormula(formula, grid, time));
    const summary: Summary = {
      outcome,
      time,
      steps,
      step: this.step,
      peak: sample.peak,
      peakAt: fields ? peakPosition(fields, grid) : null,
      trustedUntil,
      warnings,
      drift,
      conserved: { mass: problem.invariants.massConserved, energy: problem.invariants.energy?.conserved ?? false },
      error:
        fields && exact
          ? errorsOf(fields, exact, grid, space.shares && crop(space.shares(), space.tables.grid, space.window))
          : null,
      absorbed: sample.absorbed ?? null,
      zooms: this.zooms.count,
      iterations: fields ? await this.iterations() : {},
      blowUpTime: Number.isFinite(blowUpTime) ? blowUpTime : null,
      method,
      backend,
      precision,
      adapter,
      plan: this.machine.plan ?? null,
      seconds: { ...this.seconds },
      versions: VERSIONS,
    };
    return { summary, frame };
  }

  private async iterations(): Promise<Summary['iterations']> {
    const counters = Object.entries(this.job.stepper.counters ?? {}).filter(([, counter]) =>
      this.machine.holds(counter),
    );
    const counts = await this.machine.read(...counters.map(([, counter]) => counter)).catch(() => []);
    return Object.fromEntries(counts.map(([count], n) => [counters[n][0], count]));
  }

  dispose(): void {
    this.machine.dispose();
  }
}

/** Allocates and compiles the job, sets the initial data, and writes the first frame. */
export async function startJob(job: Job, backend: Backend, observer: Observer = {}): Promise<Simulation> {
  const started = performance.now();
  const run = new Run(job, backend, await loadJob(job, backend), observer);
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
