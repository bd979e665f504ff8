import { describe, expect, test, vi } from 'vitest';
import { relativeDistance } from '../../src/run/frame';
import { DEFAULT_TARGET, planPrograms } from '../../src/backend/gpu/planner';
import { planJob } from '../../src/run/job';
import { complete, startJob } from '../../src/run/simulation';
import { cpu, gpu, gpus, named } from '../support/backends';
import { example } from '../support/runs';

test.each(['collapse', 'soliton-reflection', 'soliton'])(
  'the one-pass plan takes one dispatch a step of %s',
  (name) => {
    const planned = planPrograms(planJob(example(name)).stepper.programs, 'one-pass', DEFAULT_TARGET);
    expect([...planned.values()].map(({ kernels }) => kernels.length)).toEqual([...planned].map(() => 1));
  },
);

test('steps allocate, compile and read back nothing', async () => {
  const job = planJob(example('collapse', 'domain.x.points=16', 'domain.y.points=16'));
  const machine = await gpu.load(job.programs);
  const { device } = machine.view(job.setup.fields[0]);
  const calls = ['createBuffer', 'createShaderModule', 'createBindGroup'].map((name) => vi.spyOn(device, name));
  calls.push(vi.spyOn(GPUBuffer.prototype, 'mapAsync'));
  await job.stepper.advance(machine, 0, 1e-3, 2000);
  expect(calls.map((spy) => spy.mock.calls.length)).toEqual([0, 0, 0, 0]);
  expect(machine.queue.submissions, 'the work is cut into submissions').toBeGreaterThan(1);
  await machine.read(job.setup.fields[0]);
  expect(calls[3]).toHaveBeenCalled();
  vi.restoreAllMocks();
  machine.dispose();
});

describe.each(named(...gpus))('%s', (_, backend) => {
  test('5,000 steps of a soliton keep the mass, and follow the CPU', async () => {
    const scenario = example('soliton', 'time.end=1', 'time.step=2e-4', 'output={frames: 1, samples: 10}');
    const [got, wanted] = [
      await complete(await startJob(planJob(scenario), backend)),
      await complete(await startJob(planJob(scenario), cpu)),
    ];
    expect(got.summary.steps).toBe(5000);
    expect(got.summary.drift.mass).toBeLessThan(2e-6);
    expect(relativeDistance(got.frame.fields.u, wanted.frame.fields.u)).toBeLessThan(2e-5);
  });
});
