/** A run in a page, which keeps its folder in memory. */
import { RunFolder } from '../io/folder';
import { MemoryStore } from '../io/memory';
import { StoredRun } from '../io/stored';
import type { DataSets } from '../problem/data';
import type { Scenario } from '../problem/schema';
import type { Checkpoint } from '../run/checkpoint';
import type { Sample } from '../run/diagnostics';
import { runOn, startOn } from '../run/entry';
import type { Frame } from '../run/frame';
import { planJob, type Job } from '../run/job';
import type { BackendOptions } from '../run/platform';
import type { Run } from '../run/run';
import type { Hooks, Observer } from '../run/simulation';
import { frameDistance, refinedScenario } from '../run/verify';
import { pagePlatform } from './page';

/** The bytes that kept frames may take. Beyond that, frames are skipped. */
const FRAME_BUDGET = 2 ** 28;

export class Recording {
  readonly store = new MemoryStore();
  readonly samples: Sample[] = [];
  /** Of the kept frames. */
  readonly times: number[] = [];
  /** Against `exact`, at each frame. */
  readonly errors: [t: number, l2: number][] = [];
  run!: Run;
  private readonly folder: RunFolder;
  private readonly hooks: Hooks;
  private readonly job: Job;
  private offered = 0;
  private skipped?: Frame;

  private constructor(
    scenario: Scenario,
    private readonly data: DataSets,
    private readonly budget: number,
  ) {
    this.job = planJob(scenario, data);
    this.folder = new RunFolder(this.store, scenario, data);
    this.hooks = this.folder.hooks({ onSample: (sample) => void this.samples.push(sample) });
  }

  static async start(
    scenario: Scenario,
    data: DataSets,
    options: BackendOptions,
    platform = pagePlatform,
    budget = FRAME_BUDGET,
  ): Promise<Recording> {
    const recording = new Recording(scenario, data, budget);
    const hooks: Hooks = {
      ...recording.hooks,
      onFrame: (frame) => recording.offer(frame),
      onCheckpoint: (checkpoint) => recording.keep(checkpoint),
    };
    recording.run = await startOn(platform, scenario, { ...options, ...hooks, data });
    return recording;
  }

  get stored(): StoredRun {
    return StoredRun.at(this.store.read)!;
  }

  private async offer(frame: Frame): Promise<void> {
    const { exact, output } = this.job.problem;
    const fields = Object.values(frame.fields);
    if (exact && this.run) this.errors.push([frame.t, this.run.errorsOf(frame)!.l2]);
    const room = Math.max(1, Math.floor(this.budget / fields.reduce((total, { byteLength }) => total + byteLength, 0)));
    const isKept = this.offered++ % Math.ceil(((output.frames ?? 20) + 1) / room) === 0 && this.times.length < room;
    this.skipped = frame;
    if (isKept) await this.keepSkipped();
  }

  private async keepSkipped(): Promise<void> {
    if (!this.skipped) return;
    await this.hooks.onFrame!(this.skipped);
    this.times.push(this.skipped.t);
    this.skipped = undefined;
  }

  /** The folder must go on from the frames that it has, and the last of a run is always among them. */
  private async keep(checkpoint: Checkpoint): Promise<void> {
    const { course } = checkpoint;
    if (course.ending) await this.keepSkipped();
    const frame = { ...course.written.frame, count: this.times.length };
    await this.hooks.onCheckpoint!({ ...checkpoint, course: { ...course, written: { ...course.written, frame } } });
  }

  /** The folder as it is now. Call this between two steps of the run. */
  async files(rasterise: (svg: string) => Promise<Uint8Array>): Promise<Record<string, Uint8Array>> {
    if (this.run.status.outcome) await this.folder.close((await this.run.finish()).summary, rasterise);
    else await this.keep(await this.run.checkpoint());
    return this.store.files;
  }

  /** The relative distance of the run, as it is now, from the CPU's. */
  async distanceFromCpu(
    signal: { readonly aborted: boolean },
    onProgress: Observer['onProgress'],
  ): Promise<number | undefined> {
    const { job, data, run } = this;
    const frame = await run.frame();
    const scenario = run.status.outcome === 'completed' ? run.scenario : refinedScenario(job, frame.t, 1);
    const again = await runOn(pagePlatform, scenario, { backend: 'cpu', data, signal, onProgress });
    return again.summary.outcome === 'completed' ? frameDistance(frame, again.frame, job.problem) : undefined;
  }
}
