/** The library, in a browser page. */
import type { Benchmark } from './bench/result';
import { benchmarkOn, type BenchOptions } from './bench/suite';
import { pagePlatform } from './host/page';
import type { Scenario } from './problem/schema';
import { startOn, type RunOptions, type StartOptions } from './run/entry';
import { complete, type Result, type Simulation } from './run/simulation';

export * from './common';
export type { RunOptions };

/** Sets a scenario up, to be advanced by the caller. The scenario is an object, or YAML or JSON text. */
export function start(scenario: string | Scenario, options: StartOptions = {}): Promise<Simulation> {
  return startOn(pagePlatform, scenario, options);
}

/** Runs a scenario to its end. */
export async function run(scenario: string | Scenario, options: RunOptions = {}): Promise<Result> {
  return complete(await start(scenario, options), options.signal);
}

/** Times the benchmark's suite, on the GPU unless told otherwise. */
export function benchmark(options: BenchOptions = {}): Promise<Benchmark> {
  return benchmarkOn(pagePlatform, options);
}
