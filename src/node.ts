/** The library, in Node. */
import type { Benchmark } from './bench/result';
import { benchmarkOn, type BenchOptions } from './bench/suite';
import { InputError } from './formula/errors';
import { inBrowser } from './host/browser-run';
import { nodePlatform } from './host/dawn';
import { DiskFolder, diskReader, fromStored } from './host/disk';
import { compute, resumeIn, runInto } from './host/folder-run';
import { rasterise } from './host/rasterise';
import { loadData, readerOf, type Reader } from './io/data';
import { EXPORT_FORMATS, exportFrames, type ExportFormat } from './io/export';
import { reproduceOn, type ReproduceOptions, type Reproduction } from './papers/reproduce';
import type { DataSets } from './problem/data';
import { parseScenario } from './problem/scenario';
import type { Scenario } from './problem/schema';
import { convergeOn, type Convergence, type ConvergeOptions } from './run/converge';
import { diagnose } from './run/doctor';
import { explainWith, startOn, type RunOptions as CommonRunOptions, type StartOptions } from './run/entry';
import type { BackendOptions } from './run/platform';
import type { Result, Simulation } from './run/simulation';
import { startSweep, type Sweep, type SweepOptions } from './sweep/sweep';

export * from './common';
export { serveLab } from './host/lab-server';
export type { CheckResult, ReproduceOptions, Reproduction } from './papers/reproduce';
export { collectSweep, resumeSweep } from './sweep/sweep';
export type { ResumeSweepOptions, Sweep, SweepOptions } from './sweep/sweep';

interface FileOptions extends Pick<StartOptions, 'files'> {
  /** Where the paths of data files start; by default the working directory. */
  readonly directory?: string;
}

export interface ResumeOptions extends Omit<CommonRunOptions, keyof BackendOptions | 'files'> {
  /** Compute in headless Chrome, and not in this process. */
  readonly browser?: boolean;
  /** Seconds between checkpoints. */
  readonly checkpointEvery?: number;
}

export interface RunOptions extends CommonRunOptions, ResumeOptions, FileOptions {
  /** The folder to write the run into. Nothing is written without it. */
  readonly out?: string;
  /** Replace an earlier run in `out`. Other files there are left alone. */
  readonly force?: boolean;
}

function readerFor({ files, directory = '.' }: FileOptions): Reader {
  return (path) => readerOf(files)(path) ?? diskReader(directory)(path);
}

const dataOf = (scenario: Scenario, options: FileOptions): DataSets => loadData(scenario, readerFor(options));

/** Sets a scenario up, to be advanced by the caller. The scenario is an object, or YAML or JSON text. */
export async function start(source: string | Scenario, options: StartOptions & FileOptions = {}): Promise<Simulation> {
  const scenario = parseScenario(source);
  return startOn(nodePlatform, scenario, { ...options, data: dataOf(scenario, options) });
}

/** Runs a scenario to its end. */
export async function run(source: string | Scenario, options: RunOptions = {}): Promise<Result> {
  const scenario = parseScenario(source);
  const order = { ...options, data: dataOf(scenario, options) };
  if (options.out === undefined) return compute(scenario, order);
  return runInto(await DiskFolder.claim(options.out, options.force ?? false), scenario, order);
}

/** Goes on from a folder's checkpoint, with its backend, precision and plan. `set` may change the end and the output. */
export function resume(
  folder: string,
  options: ResumeOptions & { readonly set?: readonly string[] } = {},
): Promise<Result> {
  return resumeIn(folder, options.set ?? [], options);
}

/** Runs the scenario for every choice of the varied values, except those that `out` holds already. */
export async function sweep(source: string | Scenario, options: SweepOptions & FileOptions): Promise<Sweep> {
  return startSweep(parseScenario(source), options, readerFor(options));
}

/** Writes a stored run's frames, or one of them, into the folder `out`. Returns the files' names. */
export async function exportRun(
  folder: string,
  { format, out, frame }: { format: ExportFormat; out: string; frame?: number },
): Promise<string[]> {
  if (!EXPORT_FORMATS.includes(format))
    throw new InputError(`format: should be one of ${EXPORT_FORMATS.join(', ')}, not "${format}".`);
  return exportFrames(
    fromStored(folder, (stored) => stored),
    DiskFolder.open(out),
    format,
    frame,
    rasterise,
  );
}

/** How the scenario is read: its normal form, its invariants and its kernels. It runs nothing. */
export function explain(source: string | Scenario, options: FileOptions = {}): string {
  const scenario = parseScenario(source);
  return explainWith(scenario, dataOf(scenario, options));
}

/** Halves the step or the spacing again and again, and gives the observed orders. */
export async function converge(
  source: string | Scenario,
  options: ConvergeOptions & FileOptions = {},
): Promise<Convergence> {
  const scenario = parseScenario(source);
  return convergeOn(nodePlatform, scenario, dataOf(scenario, options), options);
}

/** The adapters, their limits, and how their arithmetic behaves, in words. */
export const doctor = (): Promise<string> => diagnose(nodePlatform);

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
