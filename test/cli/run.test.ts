import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { root, scratch, script, townes } from '../support/command';
import { expectNear } from '../support/runs';

const SHORT = ['run', 'soliton', '--set', 'time.end=0.1'];

test.each([[[]], [['--browser']]])('the soliton comes back from the wall, on the GPU %j', async (flags) => {
  const { status, stdout } = await townes([
    'run',
    'soliton-reflection',
    '--backend',
    'gpu',
    '--json',
    '--out',
    scratch(),
    ...flags,
  ]);
  const summary = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(summary).toMatchObject({ outcome: 'completed', time: 3, backend: 'gpu', precision: 'single' });
  expectNear(summary.peak, 2, 0.005);
  expectNear(summary.peakAt[0], 2.3465, 0.01);
  expect(summary.drift.mass).toBeLessThan(1e-5);
});

test('a run writes its folder, and prints the summary that it stores', async () => {
  const out = scratch();
  const { stdout } = await townes([...SHORT, '--json', '--out', out]);
  const text = (name) => readFileSync(join(out, name), 'utf8');
  expect(JSON.parse(text('summary.json'))).toEqual(JSON.parse(stdout));
  expect(text('scenario.yaml')).toContain('end: 0.1');
  expect(text('diagnostics.csv')).toMatch(/^t,mass,energy,peak,tail/);
  expect(text('diagnostics.csv').trim().split('\n')).toHaveLength(202);
  expect(JSON.parse(text('fields.zarr/u/.zarray')).shape).toEqual([101, 512]);
  expect(new Set(decode(readFileSync(join(out, 'overview.png'))).data).size).toBeGreaterThan(200);
});

test('a folder that holds anything is kept without --force, and other files with it', async () => {
  const out = scratch();
  writeFileSync(join(out, 'notes.txt'), 'mine');
  const refused = await townes([...SHORT, '--out', out]);
  expect(refused).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('--force') });
  expect(readdirSync(out)).toEqual(['notes.txt']);
  expect((await townes([...SHORT, '--out', out, '--force'])).status).toBe(0);
  expect((await townes([...SHORT, '--out', out, '--force', '--set', 'initial=1/x'])).status).toBe(2);
  expect(readdirSync(out)).toEqual(expect.arrayContaining(['notes.txt', 'summary.json']));
});

test.each([
  [['run', 'colapse'], /nearest example is "collapse"/],
  [['run', 'collapse', '--backend', 'cuda'], /auto, gpu, cpu/],
  [
    ['run', 'collapse', '--backend', 'gpu', '--set', 'domain.x.points=2^16', '--set', 'domain.y.points=2^16'],
    /too large.*A grid of \d+ × \d+ fits/,
  ],
  [['explain', 'collapse', '--set', 'initial=A*gauss'], /initial, column 3: unknown name "gauss"/],
])('%j exits with 2 and writes nothing', async (args, message) => {
  const cwd = scratch();
  expect(await townes(args, { cwd })).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  expect(readdirSync(cwd)).toEqual([]);
});

test('Ctrl-C leaves a whole folder, and status 130', async () => {
  const out = scratch();
  const running = townes(['run', 'soliton', '--set', 'time.end=1e4', '--backend', 'cpu', '--out', out]);
  await once(running.child.stderr, 'data');
  running.child.kill('SIGINT');
  expect((await running).status).toBe(130);
  expect(JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8')).outcome).toBe('interrupted');
});

test('examples and methods are listed', async () => {
  expect((await townes(['examples'])).stdout).toMatch(/^soliton-reflection +A bright/m);
  expect((await townes(['methods'])).stdout).toMatch(/^strang: .*\n +order +2/m);
});

test('a script that uses the library on the GPU ends by itself', async () => {
  const path = join(scratch(), 'script.mjs');
  const source = `import { examples, parseScenario, run } from '${pathToFileURL(join(root, 'dist/node/index.js'))}';
    const { text } = examples().find(({ name }) => name === 'soliton');
    console.log((await run(parseScenario(text, ['time.end=0.01']), { backend: 'gpu' })).summary.outcome);`;
  writeFileSync(path, source);
  expect(await script(path, [], { timeout: 120_000 })).toMatchObject({ status: 0, stdout: 'completed\n' });
});
