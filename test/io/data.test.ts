import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync, zlibSync } from 'fflate';
import { expect, test } from 'vitest';
import { bytesOf } from '../../src/backend/backend';
import { matHeader, matVariable } from '../../src/io/mat';
import { encodeText, joinBytes } from '../../src/io/text';
import { parseScenario, resume, run } from '../../src/node';
import { relativeDistance } from '../../src/run/frame';
import { scratch, townes } from '../support/command';
import { example, record } from '../support/runs';

const BASE = { equation: 'i*u_t + lap(u) = 0', time: { end: 0.01, step: 0.01 }, output: { frames: 1 } };
const LINE = { x: { range: [0, 2], points: 4 } };
const PLANE = { x: { range: [0, 3], points: 3 }, y: { range: [0, 2], points: 2 } };
const WANTED = [1, 0.5, -2.5, 0, 3, -1, 0.25, 2];

async function first(content, domain = LINE, more = {}) {
  const files = { data: typeof content === 'string' ? encodeText(content) : content };
  return [...(await record({ ...BASE, domain, initial: { file: 'data', ...more } }, { files })).frames[0].fields.u];
}

const CSV = 'x,re,im\n0,1,0.5\n0.5,-2.5,0\n1,3,-1\n1.5,0.25,2\n';

test.each([
  ['commas', CSV],
  ['no header', CSV.slice(8)],
  ['semicolons and decimal commas', CSV.replaceAll(',', ';').replaceAll('.', ',')],
  ['quoted decimal commas', CSV.replace(/-?\d\.\d+/g, (number) => `"${number.replace('.', ',')}"`)],
  ['spaces and decimal commas', CSV.replaceAll(',', '  ').replaceAll('.', ',')],
  ['tabs, a mark and CRLF', `\uFEFF${CSV.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\uFEFF${CSV}`, 'utf16le')],
  [
    'Windows-1252, a title and blank rows',
    Buffer.from(`Scan 7, 20 °C\n,,\nX (µm),Re,IM\n\n${CSV.slice(8)},,\n`, 'latin1'),
  ],
  ['a header in a comment, in another order', '# made by NumPy\n# im x re\n0.5 0 1\n0 0.5 -2.5\n-1 1 3\n2 1.5 0.25'],
  ['a column of labels', CSV.replaceAll('\n', ',note\n')],
  ['falling x', 'x,u\n1.5,0.25+2j\n1,3-1j\n0.5,-2.5\n0,1+0.5j'],
  ["NumPy's complex column", ' (1.0e+00+5.0e-01j)\n (-2.5+0j)\n (3+-1j)\n (0.25+2j)\n'],
  ["MATLAB's complex row", '1 + 0.5i   -2.5 + 0i   3 - 1i   2.5D-1 + 2i'],
])('a table with %s is read', async (_, content) => expect(await first(content)).toEqual(WANTED));

test.each([
  ['1,5\n2,5\n3,5\n4,5', 'may be one number or two'],
  ['0.1 1\n0.7 2\n0.2 3\n0.4 4', 'columns with no names'],
  ['1\n2\n3', 'holds 3 values, and the grid has 4'],
  [CSV.replace('3,', 'n/a,'), 'line 4: "n/a"'],
  [CSV.replace('0,1,0.5', '0,1,oops'), 'line 2 is neither'],
  [CSV.replace(',-1', ''), 'line 4 has 2 values'],
  [CSV.replace('1,3', '0,3'), 'does not keep rising'],
  ['x,a,b\n0,1,2\n1,2,3', 'not clear what its columns'],
  ['x,u\n0,1\n0.001,2', 'Check the units'],
  [CSV.replace('-2.5', '(2.5)'), '"(2.5)" is not'],
  ['', 'no row of numbers'],
])('the table %j is refused: %s', (content, message) => expect(first(content)).rejects.toThrow(message));

function npy(descr, shape, numbers, fortran = false) {
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape},), }\n`;
  const body = Buffer.from((/f4|c8/.test(descr) ? Float32Array : Float64Array).from(numbers).buffer);
  if (descr[0] === '>') body[/f4|c8/.test(descr) ? 'swap32' : 'swap64']();
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, 'latin1'),
    body,
  ]);
}

const ROWS = [1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6, 0];

test('NumPy arrays are read in any width, byte order and memory order', async () => {
  for (const [descr, shape] of [
    ['<c16', [4]],
    ['>c8', [1, 4]],
    ['>c16', [4, 1]],
  ])
    expect(await first(npy(descr, shape, WANTED))).toEqual(WANTED);
  expect(await first(npy('>f4', [2, 3], [1, 4, 2, 5, 3, 6], true), PLANE)).toEqual(ROWS);
  const turned = npy('<f8', [3, 2], [1, 4, 2, 5, 3, 6]);
  await expect(first(turned, PLANE)).rejects.toThrow('transpose: true');
  expect(await first(turned, PLANE, { transpose: true })).toEqual(ROWS);
  expect(await first('1 2 3\n4 5 6', PLANE)).toEqual(ROWS);
  const archive = zipSync({ 'a.npy': turned, 'b.npy': npy('<c16', [4], WANTED) });
  await expect(first(archive)).rejects.toThrow('holds a, b');
  expect(await first(archive, LINE, { key: 'b' })).toEqual(WANTED);
  await expect(first(npy('<f8', [4e9], [1]))).rejects.toThrow('cut short');
});

test('a compressed MATLAB file is read by columns, and a bomb is refused', async () => {
  const compressed = (bytes) =>
    joinBytes([matHeader(), bytesOf(Uint32Array.of(15, zlibSync(bytes).length)), zlibSync(bytes)]);
  expect(await first(compressed(matVariable('E', [2, 3], Float64Array.of(1, 4, 2, 5, 3, 6))), PLANE)).toEqual(ROWS);
  await expect(first(compressed(bytesOf(Uint32Array.of(14, 2 ** 31))))).rejects.toThrow('unpacks to over');
  const archive = Buffer.from(zipSync({ 'a.npy': new Uint8Array(99) }, { level: 0 }));
  archive.writeUInt32LE(2 ** 31, archive.indexOf('PK\x01\x02') + 24);
  await expect(first(archive)).rejects.toThrow('unpacks to over');
});

test('a potential with coordinates is resampled, and the run says so and needs the file no more', async () => {
  const [cwd, out] = [scratch(), scratch()];
  const rows = Array.from({ length: 301 }, (_, n) => -21 + 0.14 * n).map((x) => `${x},${Math.sin(x)}`);
  writeFileSync(join(cwd, 'V.csv'), ['x,V', ...rows].join('\n'));
  const typed = example(
    'soliton',
    'equation=i*u_t + u_xx + (V + V_x)*u = 0',
    'parameters.V=sin(x)',
    'time.end=0.1',
    'output={frames: 1}',
  );
  writeFileSync(join(cwd, 'a.json'), JSON.stringify(parseScenario(typed, ['parameters.V={file: V.csv}'])));
  const { stdout } = await townes(['run', join(cwd, 'a.json'), '--backend', 'gpu', '--out', out]);
  expect(stdout).toContain('V.csv was resampled from 301 points');
  rmSync(join(cwd, 'V.csv'));
  const [got, wanted] = [
    await resume(out, { set: ['time.end=0.2'] }),
    await record(parseScenario(typed, ['time.end=0.2'])),
  ];
  expect(relativeDistance(got.frame.fields.u, wanted.frame.fields.u)).toBeLessThan(2e-6);
});

test('what is exported, and a frame of the run itself, come back as initial data', async () => {
  const out = scratch();
  const domain = { x: { range: [-3, 3], points: 12 }, y: { range: [-2, 2], points: 10, boundary: 'neumann' } };
  const { frame } = await run({ ...BASE, domain, initial: 'exp(-r^2 + i*x + y)' }, { backend: 'cpu', out });
  for (const format of ['npy', 'mat', 'csv', 'png'])
    expect((await townes(['export', out, '--format', format])).status).toBe(0);
  for (const initial of [
    { file: '.' },
    { file: 'fields.zarr', frame: 1 },
    { file: 'export/u.npy', frame: -1 },
    { file: 'export/fields.mat', frame: 1 },
    { file: 'export/u_0001.csv' },
  ]) {
    expect((await record({ ...BASE, domain, initial }, { directory: out })).frames[0].fields).toEqual(frame.fields);
  }
  expect(readFileSync(join(out, 'export/u_0001.png'), 'latin1')).toMatch(/^.PNG/);
});

test('a scenario is read in any encoding and letter case, and with a leading modulus', () => {
  const text =
    'Equation: |u|^2*u + i*u_t + u_xx = 0 # é\r\nDOMAIN:\r\n  X: { Range: [0, 1], points: 8, boundary: Neumann }\r\nInitial: A\r\nparameters: { A: 1 }\r\ntime: { End: 1, step: 1 }\r\nzoom: No';
  for (const bytes of [Buffer.from(text, 'latin1'), Buffer.from(`\uFEFF${text}`, 'utf16le')]) {
    expect(parseScenario(bytes)).toEqual({
      equation: '|u|^2*u + i*u_t + u_xx = 0',
      domain: { x: { range: [0, 1], points: 8, boundary: 'neumann' } },
      initial: 'A',
      parameters: { A: 1 },
      time: { end: 1, step: 1 },
      zoom: false,
    });
  }
  expect(() => parseScenario(text.replace('A: 1', 'A: max(1, 2)'))).toThrow('cuts a formula at a comma');
});
