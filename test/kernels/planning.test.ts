import { describe, expect, test } from 'vitest';
import { gpuBackend } from '../../src/backend/gpu/backend';
import { loadBatch, Unshared } from '../../src/backend/batch';
import { beam, stepping } from '../../src/bench/cases';
import { nodePlatform } from '../../src/host/dawn';
import { relativeDistance } from '../../src/run/frame';
import { planJob } from '../../src/run/job';
import { cpu, gpus, named } from '../support/backends';

describe.each(named(...gpus))('%s', (name, backend) => {
  test('Strang and its diagnostics hold three arrays of the size of the field, or two in one pass', async () => {
    const machine = await backend.load(planJob(beam([512, 512])).programs);
    expect(machine.bytes / (8 * 512 ** 2)).toBeLessThan(name.includes('staged') ? 3.1 : 2.1);
    machine.dispose();
  });
});

const member = (n) =>
  beam([512], {
    equation: `i*u_t + ${1.5 + n}*u_xx + (${2 + n}*|u|^2 - x^2/${3 + n})*u = 0`,
    initial: `exp(-(x - ${n})^2)`,
  });

test('a batch of 1D runs shares its dispatches, and each member is its solo run', async () => {
  const [batch, solo] = [
    await stepping('', [0, 1, 2].map(member)).load(gpus[0]),
    await stepping('', [member(2)]).load(cpu),
  ];
  for (const each of [batch, solo]) for (const steps of [1000, 1000]) await each.work(steps);
  expect(relativeDistance(await batch.result(), await solo.result())).toBeLessThan(1e-4);
  const before = batch.machine.traffic.dispatches;
  await batch.work(2);
  expect(batch.machine.traffic.dispatches - before, 'opening, steps, closing and probe').toBe(4);
  batch.dispose();
});

test('members that differ in form make no batch', async () => {
  const members = [member(0), beam([512])].map((scenario) => planJob(scenario).programs);
  await expect(loadBatch(cpu, members)).rejects.toThrow(Unshared);
});

test('the planner times a long run once, remembers the winner, and obeys a pin', async () => {
  const kept = new Map();
  const wisdom = { get: async (key) => kept.get(key), set: async (key, plan) => void kept.set(key, plan) };
  const planOf = async (runs, plan) => {
    const machine = await gpuBackend(await nodePlatform.gpu(true), { wisdom, plan }).load(
      planJob(beam([16, 16])).stepper.programs,
      runs,
    );
    machine.dispose();
    return machine.plan;
  };
  await planOf(10);
  expect(kept.size, 'a short run is not worth timing for').toBe(0);
  const winner = await planOf(1e5);
  expect([...kept.values()]).toEqual([winner]);
  const loser = winner === 'staged' ? 'one-pass' : 'staged';
  kept.set([...kept.keys()][0], loser);
  expect([await planOf(1e5), await planOf(1e5, winner)]).toEqual([loser, winner]);
});

test('512 points take at least 100 steps in a dispatch', async () => {
  const { work, machine, dispose } = await stepping('', [beam([512])]).load(gpus[0]);
  await work(101);
  expect(machine.traffic.dispatches, 'opening, steps, closing and probe').toBe(4);
  dispose();
});
