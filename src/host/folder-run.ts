/** Runs in Node that write a folder, in this process or in Chrome. */
import { loadData } from '../io/data';
import { RunFolder } from '../io/folder';
import type { Scenario } from '../problem/schema';
import { resumedScenario } from '../run/checkpoint';
import { runOn, type Order } from '../run/entry';
import { planJob } from '../run/job';
import type { Result, Status } from '../run/simulation';
import { inBrowser } from './browser-run';
import { nodePlatform } from './dawn';
import { DiskFolder, fromStored } from './disk';
import { rasterise } from './rasterise';

export interface Placed extends Order {
  /** Compute in headless Chrome, and not in this process. */
  readonly browser?: boolean;
}

export function compute(scenario: Scenario, order: Placed): Promise<Result> {
  if (!order.browser) return runOn(nodePlatform, scenario, order);
  const { backend, precision, plan, verify, data, from, checkpointEvery } = order;
  // Bad input is refused before a browser starts.
  planJob(scenario, data);
  const options = { backend, precision, plan, verify, data, from, checkpointEvery };
  return inBrowser({ kind: 'run', scenario, options, keeps: order.onCheckpoint !== undefined }, order);
}

/** `disk` is emptied of an earlier run only once the scenario has proved sound. */
export async function runInto(disk: DiskFolder, scenario: Scenario, order: Placed, work = compute): Promise<Result> {
  const folder = new RunFolder(disk, scenario, order.data ?? {});
  const onStart = (status: Status): Promise<void> => disk.clear().then(() => order.onStart?.(status));
  const result = await work(scenario, { ...order, ...folder.hooks({ ...order, onStart }) });
  await folder.close(result.summary, rasterise);
  return result;
}

export async function resumeIn(root: string, settings: readonly string[], order: Placed): Promise<Result> {
  const [stored, from] = fromStored(root, (run) => [run, run.checkpoint()] as const);
  const scenario = resumedScenario(from, settings);
  const data = loadData(scenario, stored.read);
  const folder = new RunFolder(DiskFolder.open(root), scenario, data, stored);
  const result = await compute(scenario, { ...order, ...folder.hooks(order), data, from });
  await folder.close(result.summary, rasterise);
  return result;
}
