import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { problemsFor } from '../../harness/method-cases';
import { nodePlatform } from '../../src/host/dawn';
import { DiskFolder, fromStored } from '../../src/host/disk';
import { runInto } from '../../src/host/folder-run';
import { METHODS } from '../../src/methods/registry';
import { exportRun, parseScenario, resume, run } from '../../src/node';
import { relativeDistance } from '../../src/run/frame';
import { root, scratch, townes } from '../support/command';
import { example, record } from '../support/runs';

// Drawing overview.png would take most of the time here, and nothing here looks at it.
vi.mock('../../src/host/rasterise', () => ({ rasterise: async () => new Uint8Array() }));

const bytesIn = (folder, skipped = /summary|overview|checkpoint/) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .sort()
      .filter((name) => !skipped.test(name) && statSync(join(folder, name)).isFile())
      .map((name) => [name, readFileSync(join(folder, name)).toString('base64')]),
  );

/** Stops a run after a few segments, resumes it, and compares its folder with that of an unbroken run. */
async function expectResumes(scenario, options) {
  const [whole, broken] = [scratch(), scratch()];
  const wanted = await run(scenario, { ...options, out: whole });
  const signal = { aborted: false };
  const first = await run(scenario, {
    ...options,
    out: broken,
    signal,
    onProgress: ({ steps }) => void (signal.aborted = steps > 0.4 * wanted.summary.steps),
  });
  expect(first.summary.outcome).toBe('interrupted');
  const { summary } = await resume(broken);
  expect({ ...summary, seconds: 0 }).toEqual({ ...wanted.summary, seconds: 0 });
  expect(bytesIn(broken)).toEqual(bytesIn(whole));
}

describe.each(METHODS.map((method) => [method.name, method]))('%s resumes bit for bit', (name, method) => {
  const scenarios = problemsFor(method).map(([, problem]) => ({
    ...problem,
    method: name,
    output: { frames: 3, samples: 6 },
  }));
  test('on the CPU', async () => {
    for (const scenario of scenarios) await expectResumes(scenario, { backend: 'cpu' });
  });
  if (!method.cpuOnly) test('on the GPU', () => expectResumes(scenarios[0], { backend: 'gpu' }));
});

test.each(['integrating-factor', '{name: imex3, relaxation: energy}', 'runge-kutta'])(
  'so does %s under error control',
  (method) =>
    expectResumes(
      example(
        'soliton',
        `method=${method}`,
        'time={end: 1, tolerance: 1e-6}',
        'domain.x.points=192',
        'output={frames: 5}',
      ),
      { backend: 'cpu' },
    ),
);

test('so does double precision on the GPU', () =>
  expectResumes(example('soliton', 'time.end=0.05', 'domain.x.points=64', 'output={frames: 5, samples: 5}'), {
    backend: 'gpu',
    precision: 'double',
  }));

test('so does a zoom, on a prime grid', () =>
  expectResumes(example('collapse-zoom', 'stop.growth=12', 'domain.x.points=97', 'domain.y.points=96'), {
    backend: 'cpu',
  }));

const SHORT = example('soliton', 'time.end=0.5', 'output={frames: 5, samples: 50}');

test('an extended run keeps its intervals, and equals a run to the later end', async () => {
  const out = scratch();
  await run(SHORT, { backend: 'cpu', out });
  const { frame, summary } = await resume(out, { set: ['time.end=1'] });
  const wanted = await record(parseScenario(SHORT, ['time.end=1', 'output={frames: 10, samples: 100}']));
  expect(summary).toMatchObject({ outcome: 'completed', time: 1, steps: 1000 });
  expect(frame.fields.u).toEqual(wanted.frame.fields.u);
  expect(fromStored(out, (stored) => [stored.frames, stored.samples().length])).toEqual([11, 101]);
  expect((await resume(out)).summary.steps).toBe(1000);
  await expect(resume(out, { set: ['time.end=0.2'] })).rejects.toThrow('has passed 0.2');
  await expect(resume(out, { set: ['domain.x.points=64'] })).rejects.toThrow('can change only');
});

test('whichever write fails, the folder holds its finished frames and resumes', async () => {
  const scenario = parseScenario(SHORT, ['time.end=0.02', 'output={frames: 2, samples: 2}', 'domain.x.points=64']);
  const whole = scratch();
  await run(scenario, { backend: 'cpu', out: whole });
  for (let failing = 2, ended = false; !ended; failing++) {
    const out = scratch();
    const disk = DiskFolder.open(out);
    let [writes, frames] = [0, 0];
    for (const name of ['put', 'append']) {
      const write = disk[name].bind(disk);
      disk[name] = (...args) => (++writes >= failing ? Promise.reject(new Error('full')) : write(...args));
    }
    ended = await runInto(disk, scenario, { backend: 'cpu', checkpointEvery: 0, onFrame: () => void frames++ }).then(
      () => true,
      () => false,
    );
    expect(fromStored(out, (stored) => stored.frames)).toBe(frames);
    await resume(out);
    expect(bytesIn(out)).toEqual(bytesIn(whole));
  }
});

test('a full disk is named, and leaves no part of a file', async () => {
  const out = scratch();
  const command = [
    process.execPath,
    join(root, 'dist/node/cli.js'),
    'run',
    'soliton',
    '--backend',
    'cpu',
    '--out',
    out,
  ];
  // Files may have 32 blocks here, and the diagnostics outgrow that.
  const { status, stderr } = spawnSync('sh', ['-c', 'trap "" XFSZ; ulimit -f 32; exec "$@"', 'sh', ...command], {
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/The disk is full.*townes resume/)]);
  expect(readFileSync(join(out, 'diagnostics.csv'), 'utf8')).toMatch(/\n$/);
  expect((await resume(out)).frame.fields.u).toEqual((await record(example('soliton'))).frame.fields.u);
});

test('a run that is killed outright resumes', async () => {
  const out = scratch();
  const running = townes(['run', 'soliton', '--backend', 'cpu', '--checkpoint-every', '0', '--out', out]);
  await vi.waitUntil(() => existsSync(join(out, 'fields.zarr/u/9.0')), { timeout: 120_000, interval: 5 });
  running.child.kill('SIGKILL');
  await running;
  expect((await townes(['resume', out])).status).toBe(0);
  const whole = scratch();
  await run(example('soliton'), { backend: 'cpu', out: whole });
  expect(bytesIn(out, /summary|overview|checkpoint|partial/)).toEqual(bytesIn(whole));
});

test('a lost device is retried from the checkpoint, and no output comes twice', async () => {
  const wanted = await record(SHORT, { backend: 'gpu' });
  let device = (await nodePlatform.gpu(true)).device;
  const onProgress = ({ time }) => {
    if (time < 0.25) return;
    device?.destroy();
    device = undefined;
  };
  const { summary, frames, rows } = await record(SHORT, { backend: 'gpu', onProgress });
  expect(summary).toMatchObject({ outcome: 'completed', notes: [expect.stringContaining('GPU was lost')] });
  expect([frames, rows]).toEqual([wanted.frames, wanted.rows]);
});

test('a damaged checkpoint is refused, and the folder left alone', async () => {
  const out = scratch();
  await run(SHORT, { backend: 'cpu', out });
  const bytes = readFileSync(join(out, 'checkpoint.bin'));
  bytes[bytes.length - 99] ^= 1;
  writeFileSync(join(out, 'checkpoint.bin'), bytes);
  const before = bytesIn(out, /^$/);
  await expect(resume(out)).rejects.toThrow('checkpoint.bin is damaged');
  expect(bytesIn(out, /^$/)).toEqual(before);
});

test('the stored run of format 1 opens, exports and resumes', async () => {
  const out = scratch();
  cpSync(join(root, 'test/stored/format-1'), out, { recursive: true });
  expect(await exportRun(out, { format: 'csv', out: scratch() })).toHaveLength(4);
  const { summary } = await resume(out, { set: ['time.end=0.2'] });
  expect(summary).toMatchObject({ outcome: 'completed', steps: 20 });
  const stored = fromStored(out, (each) => each);
  const wanted = await record(parseScenario(stored.scenario, ['output={frames: 4, samples: 4}']), { directory: out });
  expect(relativeDistance(stored.frame(4).fields.u, wanted.frame.fields.u)).toBeLessThan(1e-13);
  expect(() => parseScenario({ ...stored.scenario, format: 99 })).toThrow('from a later Townes');
});
