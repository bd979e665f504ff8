/** The library's functions, for any platform. */
import { parseScenario } from '../problem/scenario';
import { readProblem } from '../problem/problem';
import type { Scenario } from '../problem/schema';
import { InputError } from '../formula/errors';
import { describePlan, describeProblem } from './explain';
import { planJob } from './job';
import { chooseBackend, type BackendOptions, type Platform } from './platform';
import { startJob, type Observer, type Simulation } from './simulation';

export interface StartOptions extends BackendOptions, Observer {}

export interface RunOptions extends StartOptions {
  /** Ends the run as `interrupted`, with its output whole. */
  readonly signal?: { readonly aborted: boolean };
}

export async function startOn(
  platform: Platform,
  scenario: string | Scenario,
  options: StartOptions,
): Promise<Simulation> {
  const job = planJob(parseScenario(scenario));
  return startJob(job, await chooseBackend(options, platform), options);
}

/** How the scenario is read: its normal form, its invariants and its kernels. It runs nothing. */
export function explain(source: string | Scenario): string {
  const scenario = parseScenario(source);
  const reading = describeProblem(readProblem(scenario));
  try {
    return `${reading}\n\n${describePlan(planJob(scenario))}`;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${error.message}\n\n${reading}`) : error;
  }
}
