import { describe, expect, test } from 'vitest';
import { problemsFor } from '../../harness/method-cases';
import { METHODS } from '../../src/methods/registry';
import { relativeDistance } from '../../src/run/frame';
import { planJob } from '../../src/run/job';
import { complete, startJob } from '../../src/run/simulation';
import { kinshipOf, loadTogether } from '../../src/run/together';
import { cpu, gpu, gpus, named } from '../support/backends';

async function outcomeOf(job, backend, hooks) {
  const rows = [];
  const result = await complete(await startJob(job, backend, { ...hooks, onSample: (row) => void rows.push(row) }));
  return { rows, frame: result.frame, summary: { ...result.summary, seconds: null } };
}

/** Each member's results in the batch, and alone. */
async function bothWays(scenarios, backend, hooksOf = () => ({})) {
  const jobs = scenarios.map((scenario) => planJob(scenario));
  const machines = await loadTogether(jobs, backend);
  const shared = await Promise.all(
    jobs.map((job, n) => outcomeOf(job, backend, { ...hooksOf(n), machine: machines[n] })),
  );
  const alone = [];
  for (const scenario of scenarios) alone.push(await outcomeOf(planJob(scenario), backend));
  return { shared, alone, machines };
}

/** Other coefficients of the time derivative scale every term, and another size of data changes the nonlinear ones. */
const variant = (problem, method, n) => ({
  ...problem,
  method,
  equation: [problem.equation].flat().map((text) => text.replace(/^i\*|(?<=\+ )i\*(?=u_t)/, `${1.03 + n / 32}i*`)),
});

const batchable = METHODS.filter(({ cpuOnly }) => !cpuOnly).flatMap((method) =>
  problemsFor(method)
    .map(([name, problem]) => [`${method.name}: ${name}`, [0, 1, 2].map((n) => variant(problem, method.name, n))])
    .filter(([, members]) => kinshipOf(planJob(members[0])))
    .filter((_, n, all) => ['strang', 'adi'].includes(method.name) || n === 0 || n === all.length - 1),
);

test('the registry has methods that batch', () => expect(batchable.length).toBeGreaterThan(30));

test.each(batchable)('on the CPU a member is its solo run, bit for bit: %s', async (_, members) => {
  const { shared, alone } = await bothWays(members, cpu);
  expect(relativeDistance(shared[0].frame.fields.u, shared[2].frame.fields.u)).toBeGreaterThan(1e-4);
  expect(shared).toEqual(alone);
});

const soliton = (strength, more) => ({
  equation: `i*u_t + u_xx + (${strength}*|u|^4 + sin(${strength}*t)*x/9)*u = 0`,
  domain: { x: { range: [-8, 8], points: 256 } },
  initial: '1.2*exp(-x^2)',
  time: { end: 0.4, step: 0.001 },
  output: { frames: 2, samples: 4 },
  ...more,
});

describe.each(named(cpu, ...gpus))('%s', (_, backend) => {
  test('members that end early or step differently leave the others as they would be', async () => {
    const members = [1.5, 9, 2.5, 6].map((strength) => soliton(strength, { stop: { growth: 1.5 } }));
    const checkpoints = (n) => (n === 2 ? { onCheckpoint() {}, checkpointEvery: 0 } : {});
    const { shared, alone, machines } = await bothWays(members, backend, checkpoints);
    expect(shared.map(({ summary }) => summary.outcome)).toEqual(['completed', 'collapsed', 'completed', 'collapsed']);
    expect(machines.map((machine) => 'alone' in machine && machine.alone !== undefined)).toContain(true);
    expect(shared).toEqual(alone);
  });
});

test('eight members take the dispatches of two', async () => {
  const dispatchesOf = async (count) => {
    const jobs = Array.from({ length: count }, (_, n) => planJob(soliton(1.5 + n / 8)));
    const machines = await loadTogether(jobs, gpu);
    await Promise.all(jobs.map((job, n) => outcomeOf(job, gpu, { machine: machines[n] })));
    return machines[0].traffic.dispatches;
  };
  expect(await dispatchesOf(8)).toBe(await dispatchesOf(2));
});

test('runs are kin only if they take the same steps with the same kernels', () => {
  const kinship = (...args) => kinshipOf(planJob(soliton(...args)));
  const power = (p) => ({ equation: `i*u_t + u_xx + |u|^${p}*u = 0` });
  expect(kinship(2.5)).toBe(kinship(3.5));
  expect(kinship(2.5, power(4))).not.toBe(kinship(2.5, power(6)));
  expect(kinship(2.5, { time: { end: 0.4, step: 0.002 } })).not.toBe(kinship(2.5));
  expect(kinship(2.5, { time: { end: 0.4, step: '0.002/peak^2' } })).toBeUndefined();
});
