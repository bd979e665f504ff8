/** The library, in a browser page. */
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
