import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rgb } from 'd3-color';
import { interpolateInferno } from 'd3-scale-chromatic';
import { decode } from 'fast-png';
import { expect, onTestFinished, test } from 'vitest';
import { nodePlatform } from '../../src/host/dawn';
import { DiskFolder } from '../../src/host/disk';
import { rasterise } from '../../src/host/rasterise';
import { Recording } from '../../src/host/recording';
import { builtFolder, serve } from '../../src/host/server';
import { unzip } from '../../src/io/archive';
import { readNpy } from '../../src/io/npy';
import { readTable } from '../../src/io/table';
import { linkOf } from '../../src/lab/link';
import { resume, run } from '../../src/node';
import { scenarioText } from '../../src/problem/scenario';
import { examples } from '../../src/run/catalogue';
import { relativeDistance } from '../../src/run/frame';
import { scratch } from '../support/command';
import { openLab } from '../support/lab';
import { example, expectNear, record } from '../support/runs';

const DONE = 'Completed: trusted to the end';

function expectColour(found, share) {
  const { r, g, b } = rgb(interpolateInferno(share));
  expect(Math.hypot(found[0] - r, found[1] - g, found[2] - b), `${found} should be ${[r, g, b]}`).toBeLessThan(25);
}

test('the reflection runs to its end, is drawn where it is, and comes out whole', async () => {
  const asUnderPosix = `Object.defineProperty(navigator, 'language', { value: 'en-US@posix', configurable: true })`;
  const lab = await openLab('', { prepare: (blank) => blank.evaluateOnNewDocument(asUnderPosix) });
  const { page } = lab;
  await lab.until('verdict', DONE);
  expectNear(Number(await lab.text('peak')), 2, 0.005);
  expect(await lab.text('adapter')).not.toContain('CPU');
  // The wall doubles the peak on the way, and that sets the scale.
  await page.click('#follow');
  await page.mouse.move(...(await lab.placeOf(2.3465, 0)));
  await lab.until('cursor', 'modulus 1.99');
  const [crest, flank, far] = await lab.colours([2.3465, 0], [2.3465 - Math.acosh(2) / 2, 0], [-3, 0]);
  [crest, flank, far].forEach((colour, n) => expectColour(colour, [1, 0.5, 0][n]));

  await page.click('#check');
  await lab.until('checked', 'differs by');
  expect(parseFloat((await lab.text('checked')).split('by ')[1])).toBeLessThan(1e-4);
  const field = readNpy(await lab.save('npy', 'field.npy'));
  const wanted = await record(example('soliton-reflection', 'time.end=3.5', 'output={frames: 28, samples: 140}'));
  expect(field.shape).toEqual([32, 512]);
  expect(relativeDistance(field.values, wanted.frames[24].fields.u)).toBeLessThan(1e-4);
  expect(readTable(`${await lab.save('csv', 'field.csv')}`).shape).toEqual([32 * 512, 4]);
  expect(decode(await lab.save('png', 'picture.png')).width).toBeGreaterThan(800);
  expect((await lab.save('video', 'run.webm')).length).toBeGreaterThan(5000);

  const out = scratch();
  for (const [path, bytes] of unzip(await lab.save('zip', 'run.zip'))) await DiskFolder.open(out).put(path, bytes);
  const { frame } = await resume(out, { set: ['time.end=3.5'] });
  expect(relativeDistance(frame.fields.u, wanted.frame.fields.u)).toBeLessThan(1e-4);

  await page.focus('#scrub');
  await page.keyboard.press('Home');
  await lab.poll(async () => (await lab.frame()).t === 0);
  expectColour((await lab.colours([0, 0]))[0], 1);
});

test('a collapse from the gallery reaches its estimate, in every view', async () => {
  const lab = await openLab('#soliton');
  await lab.page.click('#open-gallery');
  await lab.page.waitForSelector('.card img[src]');
  expect(await lab.page.$$('.card .katex')).not.toHaveLength(0);
  expect(await lab.page.$$('.card')).toHaveLength(examples().length);
  await lab.page.click('.card[href="#collapse"]');
  await lab.until('verdict', 'Collapsed: trusted to the end');
  expectNear(Number(await lab.text('peak')), 20, 0.1);
  expectNear(parseFloat((await lab.text('height')).split('near ')[1]), 0.14544, 0.001);

  await lab.view('quantity', 'spectrum');
  const [centre, corner] = await lab.colours([0, 0], [95, 95]);
  expect(centre[0]).toBeGreaterThan(200);
  expect(corner[0]).toBeLessThan(60);
  await lab.view('quantity', 'abs');
  await lab.page.mouse.move(...(await lab.placeOf(0, 0)));
  await lab.page.mouse.wheel({ deltaY: -250 });
  await lab.poll(async () => (await lab.frame()).window[0][1] < 3);
  await lab.view('kind', 'surface');
  const { data } = decode(await (await lab.page.$('#figure')).screenshot());
  expect(new Set(data).size).toBeGreaterThan(200);
});

const WAVE = (k) => `title: <img src=x onerror=alert(1)>
equation: i*u_t + u_xx + ${k}*u = 0
parameters: { A: 1 }
domain: { x: { range: [0, 2*pi], points: 64 } }
initial: A*cos(x)
exact: A*cos(x)*exp(-i*t)
time: { end: 0.01, step: 0.005 }`;

test('an edit runs, a fault is marked in place, and a link and a reload bring the scenario back', async () => {
  const lab = await openLab('#soliton');
  const { page } = lab;
  await lab.until('verdict', 'trusted');
  await lab.type(WAVE('kappa'));
  await lab.until('problem', 'unknown name "kappa"');
  expect(await page.$eval('.cm-lintRange-error', (mark) => mark.textContent)).toBe('kappa');
  await lab.type(WAVE(100));
  await lab.until('error', 'Error 9.6e-1');
  expect([await lab.text('problem'), await lab.text('title')]).toEqual(['', '<img src=x onerror=alert(1)>']);
  await page.focus('#sliders input');
  await page.keyboard.press('End');
  await lab.poll(async () => (await lab.text('peak')) === '2');
  await page.select('#precision', 'double');
  await lab.until('adapter', 'double');
  await lab.until('verdict', DONE);
  await lab.view('kind', 'history');
  (await lab.colours([Math.PI, 0.005], [Math.PI / 3, 0.005])).forEach((colour, n) => expectColour(colour, [1, 0.5][n]));

  await page.reload();
  await lab.until('verdict', DONE);
  expect(await lab.text('peak')).toBe('2');
  await page.click('#share');
  await lab.until('notice', 'The link');
  const { hash } = new URL(page.url());
  const other = await openLab(hash);
  await other.until('verdict', DONE);
  expect([await other.text('peak'), await other.text('adapter')]).toEqual(['2', expect.stringContaining('double')]);
  await other.page.evaluate((damaged) => (location.hash = damaged), hash.slice(0, -9));
  await other.until('notice', 'This link is damaged');
});

test('a huge job in a link waits to be asked for, and the page answers while it runs', async () => {
  const text = scenarioText(example('collapse', 'domain.x.points=2048', 'domain.y.points=2048'));
  const lab = await openLab(linkOf({ text, files: {}, backend: 'gpu', precision: 'single' }));
  await lab.until('question-text', '2048 × 2048');
  expect(await lab.text('verdict')).toContain('Not started');
  await lab.page.click('#question .primary');
  await lab.until('verdict', 'Running');
  await (await lab.page.browser().newPage()).bringToFront();
  const before = Number(await lab.text('steps'));
  await lab.poll(async () => Number(await lab.text('steps')) > before);
});

test('without WebGPU it says why, runs on the CPU, and takes a dropped file', async () => {
  const folder = scratch();
  cpSync(builtFolder('lab'), join(folder, 'under/a/path'), { recursive: true });
  const [script] = readdirSync(join(folder, 'under/a/path/assets')).filter((name) => name.startsWith('engine'));
  const path = join(folder, 'under/a/path/assets', script);
  writeFileSync(path, `Object.defineProperty(navigator, 'gpu', {});${readFileSync(path)}`);
  const server = await serve(folder);
  onTestFinished(server.close);
  const lab = await openLab('#diagonal-wall', { url: `${server.url}under/a/path/` });
  await lab.until('adapter', 'CPU');
  expect(await lab.text('notice')).toContain('does not offer WebGPU');
  expectColour((await lab.colours([5, 0]))[0], 0.98);

  await lab.page.mouse.move(...(await lab.placeOf(-7, 1)));
  await lab.page.mouse.down();
  await lab.page.mouse.move(...(await lab.placeOf(-5, 1)), { steps: 3 });
  await lab.page.mouse.up();
  await lab.poll(async () => /\[-(5|4\.9\d|5\.0\d), 1\]/.test(await lab.text('editor')));

  await lab.type(WAVE(0));
  await lab.until('time', '0.01 of 0.01');
  writeFileSync(join(folder, 'flat.txt'), '3\n'.repeat(64));
  await (await lab.page.$('#file')).uploadFile(join(folder, 'flat.txt'));
  await lab.poll(async () => (await lab.text('peak')) === '3');
});

test('a lost device recovers', async () => {
  const lab = await openLab('#soliton');
  await lab.until('verdict', 'Running');
  await lab.page.workers()[0].evaluate(() => {
    const { createCommandEncoder } = GPUDevice.prototype;
    GPUDevice.prototype.createCommandEncoder = function () {
      GPUDevice.prototype.createCommandEncoder = createCommandEncoder;
      this.destroy();
      return this.createCommandEncoder();
    };
  });
  await lab.until('verdict', DONE);
  await lab.view('kind', 'history');
  expectColour((await lab.colours([4.8, 4.9]))[0], 1);
});

test('a stored run is replayed', async () => {
  const stored = scratch();
  await run(example('soliton'), { backend: 'cpu', out: stored });
  const lab = await openLab('', { stored });
  await lab.until('verdict', DONE);
  await lab.view('kind', 'history');
  (await lab.colours([0, 2.5], [0, 0.1])).forEach((colour, n) => expectColour(colour, 1 - n));
});

test('a recording that must skip frames keeps its last, and resumes', async () => {
  const recording = await Recording.start(
    example('soliton', 'time.end=1'),
    {},
    { backend: 'cpu' },
    nodePlatform,
    8 * 16 * 512,
  );
  while (!recording.run.status.outcome) await recording.run.advance();
  expect(recording.times).toHaveLength(9);
  const out = scratch();
  for (const [path, bytes] of Object.entries(await recording.files(rasterise)))
    await DiskFolder.open(out).put(path, bytes);
  expect((await resume(out, { set: ['time.end=1.1'] })).summary.error.l2).toBeLessThan(1e-5);
});
