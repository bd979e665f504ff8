import { expect, test } from 'vitest';
import { compare } from '../../harness/compare';
import { KERNEL_CASES } from '../../harness/kernel-cases';
import { METHOD_CASES } from '../../harness/method-cases';
import { noisyArray, runOnce } from '../../harness/data';
import { array } from '../../src/backend/arrays';
import { cpuBackend } from '../../src/backend/cpu/backend';
import { map } from '../../src/backend/operations';
import { beam, stepping } from '../../src/bench/cases';
import { formula } from '../../src/formula/template';
import { nodeThreads } from '../../src/host/threads';
import { plainCpu as plain } from '../support/backends';

test.each(
  [...KERNEL_CASES, ...METHOD_CASES].filter(({ group, name }) => group === 'transform' || name.startsWith('strang')),
)('WebAssembly and plain TypeScript agree on $name', async (subject) =>
  expect((await compare(subject, cpuBackend(), plain)).difference ?? NaN).toBeLessThan(1e-13),
);

test('the vector functions are right to rounding, on both sides of the reach of their series', async () => {
  const x = noisyArray([128, 129, 1], 1, 'real');
  const formulas = [
    formula`sin(${x})`,
    formula`cos(${x})`,
    formula`expm1(${x})`,
    formula`select(${x}, log(2 + ${x}), atan2(${x}, 2)) + |${x}|^0.3 + 3`,
  ];
  const targets = formulas.map(() => array('result', x.shape, 'real'));
  const operations = [map(...targets.map((target, n) => [target, formulas[n]]))];
  const [got, wanted] = [await runOnce(cpuBackend(), operations, targets), await runOnce(plain, operations, targets)];
  got.forEach((values, n) =>
    expect(Math.max(...values.map((value, at) => Math.abs(value / wanted[n][at] - 1)))).toBeLessThan(5e-16),
  );
  expect(got[0], 'the series ran').not.toEqual(wanted[0]);
});

test('threads change no bit of the result', async () => {
  const results = [];
  let started = 0;
  for (const count of [1, 3]) {
    const threads = { count, start: (...given) => (started++, nodeThreads.start(...given)) };
    const loaded = await stepping('', [beam([250, 135], {}, 'neumann')]).load(cpuBackend({ threads }));
    await loaded.work(300);
    results.push(Buffer.from((await loaded.result()).buffer));
    loaded.dispose();
  }
  expect(started).toBe(2);
  expect(results[0].equals(results[1])).toBe(true);
});
