/** What the engine shows: a run in progress, or one that was stored. */
import { InputError, type Sample, type StartOptions, type Status } from '../../index';
import { loadData, readerOf, Recording, StoredRun, unzip, type Outline } from '../../workbench';
import type { Files } from './engine';
import { shownOf, type Shown } from './viewer';

export interface Source {
  readonly status: Status;
  readonly samples: readonly Sample[];
  readonly errors: readonly (readonly [t: number, l2: number])[];
  /** Of the frames in `stored`. */
  readonly times: readonly number[];
  readonly stored: StoredRun;
  /** Missing in a replay. */
  readonly recording?: Recording;
  now(): Promise<Shown>;
}

export async function liveSource(outline: Outline, files: Files, options: StartOptions): Promise<Source> {
  const recording = await Recording.start(outline.scenario, loadData(outline.scenario, readerOf(files)), options);
  const { run, samples, errors, times } = recording;
  return {
    recording,
    samples,
    errors,
    times,
    get status() {
      return run.status;
    },
    get stored() {
      return recording.stored;
    },
    async now() {
      const { time, grid } = run.status;
      return run.view()
        ? { t: time, grid, sources: outline.fields.map((name) => run.view(name)!) }
        : shownOf(await run.frame());
    },
  };
}

/** A run's zip, or else the folder that the server offers. Its frames are fetched as they are looked at. */
export function openStored(archive?: Uint8Array): StoredRun {
  const fromServer = (path: string): Uint8Array | undefined => {
    const request = Object.assign(new XMLHttpRequest(), { responseType: 'arraybuffer' });
    request.open('GET', `/stored?${new URLSearchParams({ path })}`, false);
    request.send();
    return request.status === 200 ? new Uint8Array(request.response as ArrayBuffer) : undefined;
  };
  const stored = archive ? StoredRun.within(unzip(archive)) : StoredRun.at(fromServer);
  if (!stored?.frames)
    throw new InputError(
      'There is no stored run here. Start the lab with "townes lab FOLDER", or drop the zip of a run.',
    );
  return stored;
}

export function storedSource(stored: StoredRun): Source {
  const times = Array.from({ length: stored.frames }, (_, n) => stored.timeOf(n));
  const [samples, last] = [stored.samples(), shownOf(stored.frame(times.length - 1))];
  const unfinished = {
    outcome: 'interrupted',
    time: last.t,
    steps: 0,
    trustedUntil: times[0],
    warnings: ['This run did not finish, so it has no verdict. Resume it.'],
    drift: { mass: null, energy: null },
    blowUpTime: null,
    method: '',
    backend: 'cpu',
    precision: 'double',
    adapter: 'unknown',
  } as const;
  const status = {
    ...(stored.summary ?? unfinished),
    start: times[0],
    end: Math.max(last.t, times[0] + Number.MIN_VALUE),
    sample: samples.at(-1)!,
    grid: last.grid,
  };
  return { status, samples, errors: [], times, stored, now: async () => last };
}
