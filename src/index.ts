/** The library, in a browser page. */
import type { Benchmark } from './bench/result';
import { benchmarkOn, type BenchOptions } from './bench/suite';
import { pagePlatform } from './host/page';
import { loadData, readerOf } from './io/data';
import { parseScenario } from './problem/scenario';
import type { Scenario } from './problem/schema';
import { explainWith, runOn, startOn, type RunOptions, type StartOptions } from './run/entry';
import type { Result, Simulation } from './run/simulation';

export * from './common';
export type { RunOptions };

/** Sets a scenario up, to be advanced by the caller. The scenario is an object, or YAML or JSON text. */
export async function start(source: string | Scenario, options: StartOptions = {}): Promise<Simulation> {
  const scenario = parseScenario(source);
  return startOn(pagePlatform, scenario, { ...options, data: loadData(scenario, readerOf(options.files)) });
}

/** Runs a scenario to its end. */
export async function run(source: string | Scenario, options: RunOptions = {}): Promise<Result> {
  const scenario = parseScenario(source);
  return runOn(pagePlatform, scenario, { ...options, data: loadData(scenario, readerOf(options.files)) });
}

/** How the scenario is read: its normal form, its invariants and its kernels. It runs nothing. */
export function explain(source: string | Scenario, { files }: Pick<StartOptions, 'files'> = {}): string {
  const scenario = parseScenario(source);
  return explainWith(scenario, loadData(scenario, readerOf(files)));
}

/** Times the benchmark's suite, on the GPU unless told otherwise. */
export function benchmark(options: BenchOptions = {}): Promise<Benchmark> {
  return benchmarkOn(pagePlatform, options);
}
