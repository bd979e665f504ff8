import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { writeNpy } from '../../src/io/npy';
import { collectSweep, InputError, parseScenario, resumeSweep, run, sweep } from '../../src/node';
import { readVariations } from '../../src/sweep/vary';
import { root, scratch } from '../support/command';
import { expectNear } from '../support/runs';

const pulse = {
  equation: 'i*u_t + u_xx + g*|u|^2*u = 0',
  parameters: { A: 1, g: 2.5 },
  domain: { x: { range: [-12, 12], points: 64 } },
  initial: 'A*sech(x)',
  time: { end: 0.2, step: 0.002 },
  output: { frames: 2, samples: 4 },
};

const tableIn = (folder, name = 'results.csv') =>
  Papa.parse(readFileSync(join(folder, name), 'utf8').trimEnd(), { header: true, dynamicTyping: true }).data;

/** A run's files that hold results and no timings. */
const resultsIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => /^(fields|diagnostics|scenario)/.test(path) && statSync(join(folder, path)).isFile())
    .sort()
    .map((path) => [path, readFileSync(join(folder, path), 'hex')]);

const outcomesOf = ({ rows }) => rows.map(({ outcome }) => outcome);

describe('--vary', () => {
  const valuesOf = (text) => readVariations([`initial=${text}`], pulse, false)[0].values;

  test.each([
    ['2.6:2.7:6', ['2.6', '2.62', '2.64', '2.66', '2.68', '2.7']],
    ['-0.3:0.3:7', ['-0.3', '-0.2', '-0.1', '0', '0.1', '0.2', '0.3']],
    ['3e-9:1e-9:3', ['3e-9', '2e-9', '1e-9']],
    ['0:2*pi:2, 9, 9', ['0', `${2 * Math.PI}`, '9']],
    ['max(x, 1),[1, 2],{ a: 1, b: 2 },"a:b,c"', ['max(x, 1)', '[1, 2]', '{ a: 1, b: 2 }', '"a:b,c"']],
  ])('%s', (text, values) => expect(valuesOf(text)).toEqual(values));

  test.each([
    [{ vary: ['parameters.B=1,2'] }, /no parameters\.B\. It has A, g/],
    [{ vary: ['A=1,2'] }, /Write parameters\.A/],
    [{ vary: ['time.edn=1,2'] }, /edn.*Did you mean "end"/s],
    [{ vary: ['method.nothing=1,2', 'method=strang'] }, /nothing/],
    [{ vary: ['time.end.x=1,2'] }, /^--vary time\.end\.x/],
    [{ vary: ['parameters.A='] }, /a value is missing/],
    [{ vary: ['parameters.A=1:2:0'] }, /range is empty/],
    [{ vary: ['parameters.A=2:2:5'] }, /range is empty/],
    [{ vary: ['parameters.A=1:2:2.5'] }, /whole count/],
    [{ vary: ['parameters.A=1:2'] }, /from:to:count/],
    [{ vary: ['parameters.A=1:2:1e12'] }, /1,000,000,000,000 members/],
    [{ vary: ['parameters.A=1:2:400', 'parameters.g=1:2:400'] }, /160,000 members.*100,000/],
    [{ vary: ['parameters.A=1', 'parameters.A=2'] }, /given twice/],
    [{ vary: [] }, /nothing is varied/],
    [{ vary: ['method=lie,strang'], bisect: true }, /needs two numbers/],
    [{ vary: ['parameters.A=1:2'], bisect: true, shard: '1/2' }, /cannot be spread/],
    [{ vary: ['parameters.A=1:2'], bisect: true, within: 0 }, /--within/],
    [{ vary: ['parameters.A=1,2'], shard: '0/2' }, /i from 1 to n/],
    [{ vary: ['parameters.A=1,2'], backend: 'cpu', precision: 'single' }, /precision/],
  ])('%j is refused, and nothing is written', async (options, message) => {
    const out = join(scratch(), 'sweep');
    const error = await sweep(pulse, { ...options, out }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(existsSync(out)).toBe(false);
  });
});

test.each(['cpu', 'gpu'])('on the %s, each member of the product is its solo run', async (backend) => {
  const [out, solo] = [scratch(), scratch()];
  const result = await sweep(pulse, { vary: ['parameters.g=2.5:3.5:3', 'method=strang,lie'], out, backend });
  expect(result.batches).toEqual([3, 3]);
  const rows = tableIn(out);
  expect(rows.map((row) => `${row['parameters.g']} ${row.method}`)).toEqual(
    [2.5, 3, 3.5].flatMap((g) => [`${g} strang`, `${g} lie`]),
  );
  for (const row of rows.slice(3, 5)) {
    const scenario = parseScenario(pulse, [`parameters.g=${row['parameters.g']}`, `method=${row.method}`]);
    const { summary } = await run(scenario, { backend, out: solo, force: true });
    expect(row).toMatchObject({
      outcome: 'completed',
      time: 0.2,
      peak: summary.peak,
      'drift.mass': summary.drift.mass,
    });
    expect(resultsIn(join(out, row.folder))).toEqual(resultsIn(solo));
  }
  expect(readFileSync(join(out, 'results.png')).subarray(1, 4).toString()).toBe('PNG');
});

test('a member that fails, at its start or on the way, stops no other', async () => {
  const scenario = { ...pulse, equation: 'i*u_t + u_xx + 2*|u|^2*u = i*g*u', initial: 'sech(x)/A' };
  const out = scratch();
  const result = await sweep(scenario, { vary: ['parameters.A=0,1', 'parameters.g=0.3,1e4,0.7'], out });
  expect(outcomesOf(result)).toEqual(['failed', 'failed', 'failed', 'completed', 'diverged', 'completed']);
  expect(tableIn(out)[0].message).toMatch(/^initial/);
  expectNear(result.rows[5]['last.mass'], 2 * Math.exp(2 * 0.7 * 0.2), 1e-5);
});

test('running again does what is missing, and never takes another scenario for this one', async () => {
  const out = scratch();
  const again = (scenario, values, more) => sweep(scenario, { vary: [`parameters.A=${values}`], out, ...more });
  const { rows } = await again(pulse, '1,2');
  expect(await again(pulse, '1,2')).toMatchObject({ ran: 0, rows });
  expect((await again(pulse, '1:2:3')).ran).toBe(1);
  rmSync(join(out, rows[0].folder, 'summary.json'));
  writeFileSync(join(out, rows[0].folder, 'checkpoint.bin'), 'damaged');
  expect(await again(pulse, '1,2')).toMatchObject({ ran: 1, rows: [{ peak: rows[0].peak }, rows[1]] });

  const changed = await again({ ...pulse, parameters: { A: 1, g: 3 } }, '1,2');
  expect(changed.ran).toBe(2);
  expect(tableIn(out)[0].peak).toBeGreaterThan(rows[0].peak);
  expect((await again(pulse, '1,2', { backend: 'gpu' })).ran).toBe(2);
  expect((await again(pulse, '1,2')).ran, 'the first results are still there').toBe(0);
  expect((await again(pulse, '1,2', { force: true })).ran).toBe(2);
});

test('a changed data file is a new sweep, and a sweep under way keeps the file that it began with', async () => {
  const [directory, out] = [scratch(), scratch()];
  const save = (level) => writeFileSync(join(directory, 'u0.npy'), writeNpy([64], new Float64Array(64).fill(level)));
  const options = { vary: ['parameters.g=2,3'], out, directory };
  const scenario = { ...pulse, initial: { file: 'u0.npy' } };
  save(1);
  await sweep(scenario, { ...options, shard: '1/2' });
  save(2);
  for (const { peak } of (await resumeSweep(out)).rows) expectNear(peak, 1, 1e-12);
  for (const { peak } of (await sweep(scenario, options)).rows) expectNear(peak, 2, 1e-12);
});

test('an interrupted sweep goes on from its checkpoints, to the same results', async () => {
  const [out, whole] = [scratch(), scratch()];
  const vary = ['parameters.A=1,1.5', 'method=strang,crank-nicolson'];
  const signal = { aborted: false };
  const onProgress = ({ method, time }) => void (signal.aborted ||= method === 'strang' && time >= 0.1);
  const first = await sweep(pulse, { vary, out, signal, onProgress });
  expect(outcomesOf(first)).toEqual(['interrupted', 'completed', 'interrupted', 'completed']);
  const times = [];
  const { rows } = await sweep(pulse, { vary, out, onProgress: ({ time }) => void times.push(time) });
  expect(Math.min(...times)).toBeGreaterThan(0.1);
  await sweep(pulse, { vary, out: whole });
  for (const { folder } of rows) expect(resultsIn(join(out, folder))).toEqual(resultsIn(join(whole, folder)));
});

test('shards part the members, and collect merges them from one folder or several', async () => {
  const [a, b, other, merged] = [scratch(), scratch(), scratch(), join(scratch(), 'all')];
  const vary = ['parameters.A=1,2,3,4,1/0'];
  const shards = await Promise.all(
    ['1/3', '2/3', '3/3'].map((shard, n) => sweep(pulse, { vary, shard, out: n < 2 ? b : a })),
  );
  expect(shards.map(({ rows }) => rows.map((row) => row['parameters.A']))).toEqual([[1, 4], [2, '1/0'], [3]]);
  expect(outcomesOf(await collectSweep(a))).toEqual(['missing', 'missing', 'completed', 'missing', 'missing']);
  const all = ['completed', 'completed', 'completed', 'completed', 'failed'];
  expect(outcomesOf(await collectSweep(merged, { from: [a, b] }))).toEqual(all);
  expect(outcomesOf(await collectSweep(a, { from: [b] }))).toEqual(all);
  expect(tableIn(a)).toEqual(tableIn(merged));
  await sweep({ ...pulse, initial: 'A*sech(2*x)' }, { vary, shard: '3/3', out: other });
  await expect(collectSweep(a, { from: [other] })).rejects.toThrow(/only the shards of one sweep/);
});

test('bisection finds a known threshold for each choice of the other keys', async () => {
  // The peak grows as exp(g·t), so it doubles by time.end if g > ln(2)/end.
  const growing = { ...pulse, equation: 'i*u_t + u_xx = i*g*u', initial: 1, stop: { growth: 2 } };
  const out = scratch();
  const { thresholds } = await sweep(growing, {
    vary: ['parameters.g=1:5', 'time.end=0.2,0.4'],
    bisect: true,
    within: 0.01,
    out,
  });
  expect(thresholds).toHaveLength(2);
  for (const { low, high, below, above, 'time.end': end } of thresholds) {
    expect([low < Math.LN2 / end, Math.LN2 / end < high, high - low <= 0.01]).toEqual([true, true, true]);
    expect([below, above]).toEqual(['completed', 'collapsed']);
  }
  expect(tableIn(out, 'thresholds.csv')[1].value).toBe(thresholds[1].value);
  expect((await collectSweep(out)).thresholds).toEqual(thresholds);
});

test("a folder with the user's files is refused, and their sweep.json is never replaced", async () => {
  const out = scratch();
  const options = { vary: ['parameters.A=1'], out };
  mkdirSync(join(out, 'notes'));
  await expect(sweep(pulse, options)).rejects.toThrow(/holds other files/);
  writeFileSync(join(out, 'sweep.json'), JSON.stringify(pulse));
  await expect(sweep(pulse, { ...options, force: true })).rejects.toThrow(/not a sweep's/);
  writeFileSync(join(out, 'sweep.json'), '{ "format": 2 }');
  await expect(resumeSweep(out)).rejects.toThrow(/later Townes/);
});

test('the stored sweep of format 1 opens, keeps its finished member, and runs the other', async () => {
  const out = scratch();
  cpSync(join(root, 'test/stored/sweep-format-1'), out, { recursive: true });
  expect(outcomesOf(await collectSweep(out))).toEqual(['completed', 'missing']);
  const { ran, rows } = await resumeSweep(out);
  expect(ran).toBe(1);
  rows.forEach((row) => expectNear(row.peak, Math.exp(row['parameters.g'] * 0.1), 1e-12));
});
