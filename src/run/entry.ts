/** The library's functions, for any platform. */
import type { Backend, PlanName } from '../backend/backend';
import { cpuBackend } from '../backend/cpu/backend';
import { InputError } from '../formula/errors';
import type { DataSets } from '../problem/data';
import { readProblem } from '../problem/problem';
import { parseScenario } from '../problem/scenario';
import type { Scenario } from '../problem/schema';
import { describePlan, describeProblem } from './explain';
import { planJob, type Job } from './job';
import { chooseBackend, type BackendOptions, type Platform } from './platform';
import type { Run } from './run';
import { complete, startJob, type Hooks, type Observer, type Result } from './simulation';
import { verified } from './verify';

export interface StartOptions extends BackendOptions, Observer {
  /** The content of the scenario's data files, by the names that it gives them. */
  readonly files?: Readonly<Record<string, Uint8Array>>;
}

export interface RunOptions extends StartOptions {
  /** Ends the run as `interrupted`, with its output whole. */
  readonly signal?: { readonly aborted: boolean };
  /** Estimate the error by reruns. */
  readonly verify?: boolean;
}

/** A run as the library hands it on, with its data read. */
export interface Order extends Omit<RunOptions, 'files'>, Hooks {
  readonly data?: DataSets;
  /** The scenario, if it is planned already. */
  readonly job?: Job;
}

async function launch(
  platform: Platform,
  scenario: string | Scenario,
  order: Order,
): Promise<{ job: Job; backend: Backend; run: Run }> {
  const { from, data } = order;
  const job = order.job ?? planJob(parseScenario(scenario), data, from?.units);
  const backend = await chooseBackend(
    from
      ? { ...from, plan: from.plan ?? undefined }
      : job.method.cpuOnly && order.backend !== 'gpu'
        ? { backend: 'cpu' }
        : order,
    platform,
  );
  const reopen = (plan?: PlanName): Promise<Backend> =>
    chooseBackend({ backend: 'gpu', precision: backend.precision, plan }, platform);
  return {
    job,
    backend,
    run: await startJob(job, backend, { ...order, reopen: backend.kind === 'gpu' ? reopen : undefined }),
  };
}

export async function startOn(platform: Platform, scenario: string | Scenario, order: Order): Promise<Run> {
  return (await launch(platform, scenario, order)).run;
}

export async function runOn(platform: Platform, scenario: string | Scenario, order: Order): Promise<Result> {
  const { job, backend, run } = await launch(platform, scenario, order);
  const result = await complete(run, order.signal);
  return order.verify ? verified(result, job, { ...order, backend, cpu: cpuBackend(platform) }) : result;
}

export function explainWith(scenario: Scenario, data: DataSets): string {
  const reading = describeProblem(readProblem(scenario, data));
  try {
    return `${reading}\n\n${describePlan(planJob(scenario, data))}`;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${error.message}\n\n${reading}`) : error;
  }
}
