/** The lab's worker. It computes and draws here, so the page stays responsive and a hidden tab goes on. */
import { expose, transfer } from 'comlink';
import { zipSync } from 'fflate';
import { parseScenario, type Sample, type StartOptions, type Status } from '../../index';
import { decodeText, frameCsv, frameNpy, loadData, pagePlatform, type Gpu, type Outline } from '../../workbench';
import type { Look, Picture } from '../look';
import { HISTORY } from './screen';
import { liveSource, openStored, storedSource, type Source } from './sources';
import { thumbnail } from './thumbnail';
import { shownOf, Viewer } from './viewer';

export type Files = Readonly<Record<string, Uint8Array>>;

export interface Report {
  readonly status: Status;
  readonly isPlaying: boolean;
  /** Thinned, if there are many. */
  readonly samples: readonly Sample[];
  readonly errors: Source['errors'];
  readonly times: Source['times'];
  /** The kept frame that is shown, if it is not the present. */
  readonly frame?: number;
  /** Of the computing alone. */
  readonly stepsPerSecond: number;
  readonly secondsLeft: number;
}

export type Listener = (news: { report: Report; picture?: Picture } | { failure: string }) => Promise<void>;

/** The least time that a run takes to play, so that a fast GPU can be watched, and the least between pictures. */
const [SHORTEST_PLAY, PICTURE_TIME] = [6000, 30];
const MOST_SAMPLES = 1500;

const wait = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));
const anyGpu = (): Promise<Gpu | undefined> => pagePlatform.gpu(true).catch(() => undefined);

/** Runs tasks one after another. */
function queue(): <Value>(task: () => Promise<Value>) => Promise<Value> {
  let latest: Promise<unknown> = Promise.resolve();
  return (task) => {
    const result = latest.then(task);
    latest = result.catch(() => undefined);
    return result;
  };
}

export class Engine {
  private listener!: Listener;
  private look!: Look;
  private open?: { source: Source; viewer: Viewer; outline: Outline; signal: { aborted: boolean }; seconds: number };
  /** The loop that is playing; an earlier one ends itself. */
  private player?: object;
  private frame?: number;
  private nextPicture = 0;
  private isRedrawDue = false;
  /** The solver's arrays are whole only between its tasks. The viewer has its own copy, and its own turns. */
  private readonly withSolver = queue();
  private readonly withViewer = queue();

  /** Returns the adapter's name and the bytes that an array may take, or why there is none. */
  async connect(listener: Listener): Promise<{ adapter?: string; bytes: number; advice: string }> {
    this.listener = listener;
    const gpu = await anyGpu();
    const reason = navigator.gpu ? 'This browser found no WebGPU adapter.' : 'This browser does not offer WebGPU here.';
    return {
      adapter: gpu?.name,
      bytes: gpu?.device.limits.maxStorageBufferBindingSize ?? 2 ** 27,
      advice: `${reason} ${pagePlatform.advice}`,
    };
  }

  private replace(outline: Outline, look: Look, make: () => Promise<Source>): Promise<void> {
    this.player = undefined;
    if (this.open) this.open.signal.aborted = true;
    return this.withSolver(async () => {
      const { open } = this;
      await this.withViewer(async () => {
        open?.source.recording?.run.dispose();
        open?.viewer.dispose();
        [this.open, this.frame, this.player, this.look] = [undefined, undefined, undefined, look];
      });
      const source = await make();
      const viewer = new Viewer(outline, [source.status.start, source.status.end], anyGpu);
      this.open = { source, outline, viewer, signal: { aborted: false }, seconds: 0 };
      await this.recall();
      await this.present();
    });
  }

  start(outline: Outline, files: Files, options: StartOptions, look: Look): Promise<void> {
    return this.replace(outline, look, () => liveSource(outline, files, options));
  }

  /** A stored run's scenario and data, for the editor. */
  describeStored(archive?: Uint8Array): { text: string; files: Files } {
    const { read } = openStored(archive);
    const text = decodeText(read('scenario.yaml') ?? new Uint8Array());
    const files: Record<string, Uint8Array> = {};
    loadData(parseScenario(text), (path) => (files[path] = read(path)!));
    return { text, files };
  }

  replay(outline: Outline, look: Look, archive?: Uint8Array): Promise<void> {
    return this.replace(outline, look, async () => storedSource(openStored(archive)));
  }

  /** Fills a space-time picture from the kept frames. */
  private async recall(): Promise<void> {
    const { source, viewer, outline } = this.open!;
    const { stored, times } = source;
    for (
      let n = 0;
      outline.axes.length === 1 && !source.recording && n < times.length;
      n += Math.ceil(times.length / HISTORY.rows)
    ) {
      await this.withViewer(() => viewer.show(shownOf(stored.frame(n)), 0));
    }
  }

  private report(): Report {
    const {
      source: { status, samples, errors, times },
      seconds,
    } = this.open!;
    const stride = Math.ceil(samples.length / MOST_SAMPLES);
    return {
      status,
      errors,
      times,
      isPlaying: this.player !== undefined,
      frame: this.frame,
      samples: samples.filter((_, n) => n % stride === 0 || n === samples.length - 1),
      stepsPerSecond: seconds > 0 ? status.steps / seconds : 0,
      secondsLeft: (seconds * (status.end - status.time)) / (status.time - status.start),
    };
  }

  /** Copies what is to be seen, and draws it unless a picture has only just been sent. */
  private async present(isHurried = false): Promise<void> {
    const { source, viewer, outline } = this.open!;
    const isDue = !isHurried || performance.now() >= this.nextPicture;
    if (!isDue && outline.axes.length > 1) return;
    if (source.status.outcome !== 'device-lost' || this.frame !== undefined) {
      const shown = this.frame === undefined ? await source.now() : shownOf(source.stored.frame(this.frame));
      await this.withViewer(() => viewer.show(shown, this.look.field));
    }
    if (!isDue) return;
    const started = performance.now();
    await this.draw();
    this.nextPicture = performance.now() + Math.max(PICTURE_TIME, 2 * (performance.now() - started));
  }

  private draw(): Promise<void> {
    return this.withViewer(async () => {
      this.isRedrawDue = false;
      if (!this.open) return;
      const { source, viewer } = this.open;
      const t = this.frame === undefined ? source.status.time : source.times[this.frame];
      const rows = [...source.samples, source.status.sample].filter((row) => row.t <= t);
      const top =
        this.look.followsPeak && this.look.kind !== 'history'
          ? rows.at(-1)!.peak
          : rows.reduce((most, { peak }) => Math.max(most, peak), 0);
      // A device that was lost draws nothing, and the next picture comes from the new one.
      const picture = await viewer.draw(this.look, top || 1).catch(() => undefined);
      await this.listener(transfer({ report: this.report(), picture }, picture ? [picture.bitmap] : []));
    });
  }

  async see(look: Look): Promise<void> {
    const isOtherField = look.field !== this.look?.field;
    this.look = look;
    if (isOtherField) return this.withSolver(async () => this.open && this.present());
    if (this.isRedrawDue) return;
    this.isRedrawDue = true;
    return this.draw();
  }

  /** Takes the run's next steps, or shows the next kept frame. Returns the share of the run that this was. */
  private forward(isHurried: boolean): Promise<number> {
    return this.withSolver(async () => {
      const { open } = this;
      if (!open) return 0;
      const { recording, times, status: before } = open.source;
      if (this.frame !== undefined) this.frame = this.frame + 1 < times.length ? this.frame + 1 : undefined;
      else {
        const started = performance.now();
        await recording?.run.advance();
        open.seconds += (performance.now() - started) / 1000;
      }
      const { time, outcome, start, end } = open.source.status;
      if (outcome && this.frame === undefined) this.player = undefined;
      await this.present(isHurried && this.player !== undefined);
      return this.frame === undefined
        ? Math.max(0, time - before.time) / (end - start)
        : 1 / Math.max(times.length, 60);
    });
  }

  async step(): Promise<void> {
    this.player = undefined;
    await this.forward(false);
  }

  play(): void {
    const own = (this.player = {});
    if (this.open?.source.status.outcome) this.frame ??= -1;
    const loop = async (): Promise<void> => {
      for (let due = performance.now(); this.player === own && this.open;) {
        due = Math.max(due, performance.now() - 100) + SHORTEST_PLAY * (await this.forward(true));
        await wait(Math.min(due - performance.now(), 300));
      }
    };
    loop().catch((error: Error) => this.listener({ failure: error.message }));
  }

  /** Stops, and shows a kept frame, or else the present. */
  pause(frame?: number | 'same'): Promise<void> {
    this.player = undefined;
    return this.withSolver(async () => {
      if (frame !== 'same') this.frame = frame;
      if (this.open) await this.present();
    });
  }

  valueAt(place: readonly number[]): Promise<[re: number, im: number] | undefined> {
    return this.withViewer(async () => this.open?.viewer.valueAt(place).catch(() => undefined));
  }

  checkOnCpu(onProgress: (share: number) => void): Promise<number | undefined> {
    const progress = ({ time, start, end }: Status): void => void onProgress((time - start) / (end - start));
    return this.withSolver(async () => this.open?.source.recording?.distanceFromCpu(this.open.signal, progress));
  }

  /** The field that is shown. */
  save(format: 'npy' | 'csv'): Promise<Blob> {
    return this.withSolver(async () => {
      const { source, outline } = this.open!;
      const frame =
        this.frame === undefined && source.recording
          ? await source.recording.run.frame()
          : source.stored.frame(this.frame ?? source.times.length - 1);
      const name = outline.fields[this.look.field];
      return new Blob(
        format === 'csv' ? [...frameCsv(frame, name)] : [frameNpy(frame, name) as Uint8Array<ArrayBuffer>],
      );
    });
  }

  diagnostics(): Blob {
    return new Blob([this.open!.source.stored.read('diagnostics.csv') as Uint8Array<ArrayBuffer>]);
  }

  zip(rasterise: (svg: string) => Promise<Uint8Array>): Promise<Blob> {
    return this.withSolver(
      async () =>
        new Blob([
          zipSync(await this.open!.source.recording!.files(rasterise), { level: 0 }) as Uint8Array<ArrayBuffer>,
        ]),
    );
  }

  thumbnail = thumbnail;
}

expose(new Engine());
