/** The page's half of the harness. */
import { PLAN_NAMES } from '../src/backend/backend';
import { pagePlatform } from '../src/host/page';
import { chooseBackend } from '../src/run/platform';
import { compare, type Row } from './compare';
import { KERNEL_CASES } from './kernel-cases';
import { METHOD_CASES } from './method-cases';

/** Node provides this. */
declare function report(row: Row): Promise<void>;

/** Runs the cases whose names hold `filter`, and returns the adapter's name. With no adapter it throws. */
async function validate(filter: string): Promise<string> {
  const cpu = await chooseBackend({ backend: 'cpu' }, pagePlatform);
  const gpus = await Promise.all(PLAN_NAMES.map((plan) => chooseBackend({ backend: 'gpu', plan }, pagePlatform)));
  for (const subject of [...KERNEL_CASES, ...METHOD_CASES].filter(({ group, name }) =>
    `${group} ${name}`.includes(filter),
  )) {
    for (const gpu of subject.planned ? gpus : gpus.slice(0, 1)) await report(await compare(subject, gpu, cpu));
  }
  return gpus[0].adapter;
}

Object.assign(globalThis, { validate });
