import { describe, expect, test } from 'vitest';
import { noisyArray, runOnce } from '../../harness/data';
import { randomSystem } from '../../harness/kernel-cases';
import { paired } from '../../shaders/paired';
import { array, SCALAR } from '../../src/backend/arrays';
import { PLAN_NAMES } from '../../src/backend/backend';
import { gpuBackend } from '../../src/backend/gpu/backend';
import { openGpu } from '../../src/backend/gpu/device';
import { doubleFormat, probe } from '../../src/backend/gpu/probe';
import { map, reduce, sum, transform } from '../../src/backend/operations';
import { print } from '../../src/formula/print';
import { formula } from '../../src/formula/template';
import { abs2 } from '../../src/formula/tree';
import { findAdapter, nodePlatform } from '../../src/host/dawn';
import { relativeDistance } from '../../src/run/frame';
import { chooseBackend } from '../../src/run/platform';
import { cpu, named } from '../support/backends';
import { example, record } from '../support/runs';

const device = await nodePlatform.gpu(true);
const doubles = await Promise.all(
  PLAN_NAMES.map((plan) => chooseBackend({ backend: 'gpu', precision: 'double', plan }, nodePlatform)),
);

/** Values that fill all the bits of a double. */
const full = (shape, seed, type = 'complex') =>
  array('values', shape, type, () => noisyArray(shape, seed, type).content().map(Math.sin));

async function expectAsCpu(backend, operations, results, tolerance) {
  const [got, wanted] = [await runOnce(backend, operations, results), await runOnce(cpu, operations, results)];
  wanted.forEach((values, n) => expect(relativeDistance(got[n], values), results[n].name).toBeLessThan(tolerance));
}

describe.each(named(...doubles))('double precision, %s', (_, backend) => {
  test.each([
    ['fourier', [1024, 2, 1], 0],
    ['quarter-sine', [2, 105, 1], 1],
  ])('the %s transform reaches 1e-13', (basis, shape, axis) => {
    const source = full(shape, 1);
    return expectAsCpu(backend, [transform({ source, target: source, axis, basis }, 'forward')], [source], 1e-13);
  });
});

test.each(['xor', 'integer'])('every primitive reaches 1e-13 under the guard %s', async (guard) => {
  const [a, b] = [1, 2].map((seed) => full([300, 1, 1], seed, 'real'));
  const formulas = [
    formula`${a} * ${b} - ${a} / 7 + 1 / (2 + ${b})`,
    formula`sqrt(|${a}|) + min(${a}, ${b}) * max(${a}, 0.1)`,
    formula`expm1((${a} + i * ${b}) * 1e-5)`,
    formula`exp(5 * ${a} + 9i * ${b})`,
    formula`log(${a} + i * ${b})`,
    formula`atanh(${a})`,
    formula`(2 + ${a})^${b}`,
    formula`erf(7 * ${a})`,
  ];
  const backend = gpuBackend(device, { format: paired(guard) });
  const targets = formulas.map((each) => array(print(each), a.shape, each.real ? 'real' : 'complex'));
  await expectAsCpu(
    backend,
    targets.map((target, n) => map([target, formulas[n]])),
    targets,
    1e-13,
  );
});

test('solves and sums reach 1e-13', async () => {
  const system = randomSystem([200, 3, 1], 0, true, 1);
  const total = array('total', SCALAR, 'real');
  await expectAsCpu(doubles[0], [system, reduce(sum(total, abs2(system.target)))], [system.target, total], 1e-13);
});

test('the probe sees a compiler that regroups sums, and the guards hold on it', async () => {
  // Both software compilers do; a driver may not.
  if (device.software) expect((await probe(device, 'none')).holds).toBe(false);
  for (const guard of ['xor', 'integer']) expect(await probe(device, guard)).toMatchObject({ holds: true });
});

test('with no guard that holds, double precision is refused', async () => {
  const other = await openGpu(await findAdapter(true));
  await expect(doubleFormat(other, [])).rejects.toThrow('fails the test of double precision');
});

test('a soliton agrees with the CPU to 1e-10 after 1,000 steps', async () => {
  const scenario = example('soliton', 'time.end=1', 'output={frames: 1, samples: 1}');
  const [got, wanted] = [await record(scenario, { backend: 'gpu', precision: 'double' }), await record(scenario)];
  expect(got.summary).toMatchObject({ backend: 'gpu', precision: 'double', steps: 1000 });
  expect(relativeDistance(got.frame.fields.u, wanted.frame.fields.u)).toBeLessThan(1e-10);
});
