import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { beam, stepping } from '../../src/bench/cases';
import { timeCase } from '../../src/bench/suite';
import { METHODS } from '../../src/methods/registry';
import { cpu } from '../support/backends';
import { scratch, townes } from '../support/command';

test('results from Chrome and from the CPU are checked, and compared as a table and a plot', async () => {
  const cwd = scratch();
  const chrome = await townes(['bench', '--browser', '--only', '512 columns', '--json', '--out', 'a.json'], { cwd });
  expect(JSON.parse(chrome.stdout)).toMatchObject({
    browser: expect.stringContaining('Chrome'),
    limits: { maxBufferSize: expect.any(Number) },
    cases: [{ name: 'Cyclic reduction, 512 columns of 512', dispatches: 5, pass: true }],
  });
  const onCpu = await townes(['bench', '--backend', 'cpu', '--only', 'o', '--out', 'b.json'], { cwd });
  expect(onCpu).toMatchObject({ status: 0, stdout: expect.stringMatching(/^blanes-moan +64 +4 /m) });
  const { accuracy } = JSON.parse(readFileSync(join(cwd, 'b.json'), 'utf8'));
  expect(accuracy.map(({ method }) => method)).toEqual(
    METHODS.filter(({ cpuOnly }) => !cpuOnly).map(({ name }) => name),
  );
  const { stdout } = await townes(['bench', 'compare', 'a.json', 'b.json', '--plot', 'plot.svg'], { cwd });
  expect(stdout).toMatch(/512 columns of 512 +[\d.]+ +[\d.]+ \([\d.]+× as fast\)/);
  expect(readFileSync(join(cwd, 'plot.svg'), 'utf8')).toContain('<circle');
  writeFileSync(join(cwd, 'c.json'), '{"outcome": "completed"}');
  expect(await townes(['bench', 'compare', 'a.json', 'c.json'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("c.json is not a benchmark's result"),
  });
});

test('a backend that skips its work does not pass', async () => {
  const idle = {
    ...cpu,
    load: async (programs) =>
      Object.assign(await cpu.load(programs), { run: () => new Promise((resolve) => setTimeout(resolve, 60)) }),
  };
  expect(await timeCase(stepping('', [beam([64])]), idle, cpu, null)).toMatchObject({ pass: false });
});
