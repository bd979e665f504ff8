import Papa from 'papaparse';
import { scenarioText } from '../problem/scenario';
import type { Scenario } from '../problem/schema';
import type { Sample } from '../run/diagnostics';
import type { Frame } from '../run/frame';
import type { Observer, Status } from '../run/simulation';
import { VERSIONS, type Summary } from '../run/summary';
import { Overview } from './overview';
import type { Store } from './store';
import { ZarrWriter } from './zarr';

export const RUN_FILES = {
  fields: 'fields.zarr',
  diagnostics: 'diagnostics.csv',
  summary: 'summary.json',
  scenario: 'scenario.yaml',
  overview: 'overview.png',
};

/** Writes a run's folder as the run goes. */
export class RunFolder implements Observer {
  private readonly overview: Overview;
  private zarr!: ZarrWriter;

  constructor(
    private readonly store: Store,
    private readonly scenario: Scenario,
  ) {
    this.overview = new Overview(scenario);
  }

  async onStart({ precision, sample }: Status): Promise<void> {
    const { title, equation } = this.scenario;
    this.zarr = new ZarrWriter(
      this.store,
      RUN_FILES.fields,
      precision,
      { title, equation, ...VERSIONS },
      this.scenario.zoom ?? false,
    );
    await this.store.put(RUN_FILES.scenario, scenarioText(this.scenario));
    await this.store.put(RUN_FILES.diagnostics, `${Papa.unparse([Object.keys(sample)])}\n`);
  }

  async onSample(sample: Sample): Promise<void> {
    this.overview.addSample(sample);
    await this.store.append(RUN_FILES.diagnostics, `${Papa.unparse([Object.values(sample)])}\n`);
  }

  async onFrame(frame: Frame): Promise<void> {
    this.overview.addFrame(frame);
    await this.zarr.append(frame);
  }

  async close(summary: Summary, rasterise: (svg: string) => Promise<Uint8Array>): Promise<void> {
    await this.store.put(RUN_FILES.summary, `${JSON.stringify(summary, null, 2)}\n`);
    await this.store.put(RUN_FILES.overview, await rasterise(this.overview.svg(summary)));
  }
}
