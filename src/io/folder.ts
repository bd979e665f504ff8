import { InputError } from '../formula/errors';
import type { DataSets } from '../problem/data';
import { scenarioText } from '../problem/scenario';
import type { Scenario } from '../problem/schema';
import type { Checkpoint } from '../run/checkpoint';
import type { Hooks, Observer } from '../run/simulation';
import { VERSIONS, type Summary } from '../run/summary';
import { withOwnData } from './data';
import { Overview } from './overview';
import { RUN_FILES, type Store } from './store';
import { checkpointBytes, type StoredRun } from './stored';
import { ZarrWriter } from './zarr';
import Papa from 'papaparse';

const csvLine = (cells: readonly unknown[]): string => `${Papa.unparse([cells])}\n`;

/** Writes a run's folder as the run goes. */
export class RunFolder {
  private readonly overview: Overview;
  private readonly own: ReturnType<typeof withOwnData>;
  private zarr!: ZarrWriter;
  private columns?: string[];
  private isOpen = false;

  /** `earlier` is what the folder holds, if the run is resumed. Its data is then in place. */
  constructor(
    private readonly store: Store,
    scenario: Scenario,
    data: DataSets,
    private readonly earlier?: StoredRun,
  ) {
    this.overview = new Overview(scenario);
    this.own = earlier ? { scenario, files: new Map() } : withOwnData(scenario, data, RUN_FILES.inputs);
  }

  /** An observer that writes here, and then tells `observer`. */
  hooks(observer: Observer): Hooks {
    return {
      onStart: (status) => {
        this.columns = Object.keys(status.sample);
        return observer.onStart?.(status);
      },
      onCheckpoint: (checkpoint) => this.onCheckpoint(checkpoint),
      onSample: async (sample) => {
        this.overview.addSample(sample);
        await this.store.append(RUN_FILES.diagnostics, csvLine(Object.values(sample)));
        await observer.onSample?.(sample);
      },
      onFrame: async (frame) => {
        this.overview.addFrame(frame);
        await this.zarr.append(frame);
        await observer.onFrame?.(frame);
      },
    };
  }

  /** The data goes first and the checkpoint next, so a folder with any other file in it can be resumed. */
  private async onCheckpoint(checkpoint: Checkpoint): Promise<void> {
    const { store, own } = this;
    for (const [path, content] of own.files) await store.put(path, content, true);
    own.files.clear();
    if (!this.isOpen) this.takeUp(checkpoint);
    await store.put(RUN_FILES.checkpoint, checkpointBytes({ ...checkpoint, scenario: own.scenario }), true);
    if (this.isOpen) return;
    this.isOpen = true;
    await store.remove(RUN_FILES.summary);
    await store.put(RUN_FILES.scenario, scenarioText(own.scenario));
    const rows = this.earlier?.samples().slice(0, checkpoint.course.written.sample.count) ?? [];
    for (const row of rows) this.overview.addSample(row);
    await store.put(RUN_FILES.diagnostics, [this.columns!, ...rows.map(Object.values)].map(csvLine).join(''));
  }

  private takeUp({ precision, course, moves = false }: Checkpoint): void {
    const {
      earlier,
      own: { scenario },
    } = this;
    const { title, equation, zoom = false } = scenario;
    this.zarr = new ZarrWriter(
      this.store,
      RUN_FILES.fields,
      precision,
      { title, equation, ...VERSIONS },
      zoom || moves,
    );
    const { count } = course.written.frame;
    if (!earlier) return;
    if (earlier.frames < count)
      throw new InputError(
        `${RUN_FILES.fields} has lost frames: it holds ${earlier.frames} of ${count}. Copy the folder again, whole.`,
      );
    this.zarr.takeUp(earlier, count);
    const stride = Math.ceil(count / this.overview.capacity);
    for (let frame = 0; frame < count; frame++)
      if (frame % stride === 0 || frame === count - 1) this.overview.addFrame(earlier.frame(frame));
  }

  async close(summary: Summary, rasterise: (svg: string) => Promise<Uint8Array>): Promise<void> {
    await this.store.put(RUN_FILES.overview, await rasterise(this.overview.svg(summary)));
    await this.store.put(RUN_FILES.summary, `${JSON.stringify(summary, null, 2)}\n`);
  }
}
