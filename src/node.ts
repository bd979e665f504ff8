/** The library, in Node. */
import type { Benchmark } from './bench/result';
import { benchmarkOn, type BenchOptions } from './bench/suite';
import { inBrowser } from './host/browser-run';
import { nodePlatform } from './host/dawn';
import { DiskFolder } from './host/disk';
import { rasterise } from './host/rasterise';
import { RunFolder } from './io/folder';
import { reproduceOn, type ReproduceOptions, type Reproduction } from './papers/reproduce';
import { parseScenario } from './problem/scenario';
import type { Scenario } from './problem/schema';
import { startOn, type RunOptions as CommonRunOptions, type StartOptions } from './run/entry';
import { planJob } from './run/job';
import { complete, type Observer, type Result, type Simulation } from './run/simulation';

export * from './common';
export { serveLab } from './host/server';
export type { CheckResult, ReproduceOptions, Reproduction } from './papers/reproduce';

export interface RunOptions extends CommonRunOptions {
  /** The folder to write the run into. Nothing is written without it. */
  readonly out?: string;
  /** Replace an earlier run in `out`. Other files there are left alone. */
  readonly force?: boolean;
  /** Compute in headless Chrome, and not in this process. */
  readonly browser?: boolean;
}

/** Sets a scenario up, to be advanced by the caller. The scenario is an object, or YAML or JSON text. */
export function start(scenario: string | Scenario, options: StartOptions = {}): Promise<Simulation> {
  return startOn(nodePlatform, scenario, options);
}

function writingTo(disk: DiskFolder, folder: RunFolder, observer: Observer): Observer {
  return {
    async onStart(status) {
      await disk.clear();
      await folder.onStart(status);
      await observer.onStart?.(status);
    },
    onSample: (sample) => folder.onSample(sample).then(() => observer.onSample?.(sample)),
    onFrame: (frame) => folder.onFrame(frame).then(() => observer.onFrame?.(frame)),
  };
}

/** Runs a scenario to its end. */
export async function run(source: string | Scenario, options: RunOptions = {}): Promise<Result> {
  const scenario = parseScenario(source);
  const disk = options.out === undefined ? undefined : await DiskFolder.claim(options.out, options.force ?? false);
  const folder = disk && new RunFolder(disk, scenario);
  const wired = disk && folder ? { ...options, ...writingTo(disk, folder, options) } : options;
  const { backend, precision, plan } = options;
  // Bad input is refused before a browser starts.
  if (options.browser) planJob(scenario);
  const result = await (options.browser
    ? inBrowser<Result>({ kind: 'run', scenario, options: { backend, precision, plan } }, wired)
    : complete(await start(scenario, wired), options.signal));
  await folder?.close(result.summary, rasterise);
  return result;
}

/** Reruns the checks of one paper, or of all. */
export function reproduce(options: ReproduceOptions = {}): Promise<Reproduction> {
  return reproduceOn(nodePlatform, options);
}

/** Times the benchmark's suite, on the GPU unless told otherwise. */
export function benchmark({
  browser,
  signal,
  onLine,
  ...options
}: BenchOptions & { browser?: boolean } = {}): Promise<Benchmark> {
  return browser
    ? inBrowser({ kind: 'bench', options }, { signal, onLine })
    : benchmarkOn(nodePlatform, { ...options, signal, onLine });
}
