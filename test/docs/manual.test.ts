import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { writeNpy } from '../../src/io/npy';
import { METHODS } from '../../src/methods/registry';
import { converge, run } from '../../src/node';
import { root, scratch, script } from '../support/command';
import { blocksIn, PAGES, textOf } from '../support/manual';
import { example, expectNear } from '../support/runs';

const x = Float64Array.from({ length: 401 }, (_, n) => n / 20 - 10);
const files = {
  'pulse.csv': Buffer.from(['x,u', ...Array.from(x, (at) => `${at},${Math.exp(-(at ** 2) / 2)}`)].join('\n')),
  'trap.npz': zipSync({
    'x.npy': writeNpy([401], x),
    'V0.npy': writeNpy(
      [401],
      x.map((at) => at ** 2),
    ),
  }),
};

test.each(blocksIn('yaml'))('the scenario in %s runs, and is trusted to its end', async (_, text) => {
  const { summary } = await run(text, { files });
  expect(summary).toMatchObject({ outcome: expect.stringMatching(/completed|collapsed/), warnings: [] });
  expect(summary.error?.l2 ?? 0).toBeLessThan(1e-3);
});

test.each(blocksIn('js'))('program %# of %s runs, and prints numbers', async (_, code) => {
  const cwd = scratch();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(root, join(cwd, 'node_modules/townes'), 'junction');
  writeFileSync(join(cwd, 'program.mjs'), code);
  const { status, stdout, stderr } = await script('program.mjs', [], { cwd });
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/\d\.\d/);
  expect(stdout).not.toMatch(/undefined|NaN/);
});

test('the method that the manual adds has its order', async () => {
  const path = join(scratch(), 'ruth.ts');
  writeFileSync(path, blocksIn('ts')[0][1].replace("'./", `'${root}src/methods/spectral/`));
  METHODS.push((await import(path)).ruth);
  onTestFinished(() => void METHODS.pop());
  const { levels } = await converge(example('soliton', 'method=ruth', 'time={ end: 1, step: 0.01 }'), { levels: 3 });
  expectNear(levels[2].order, 3, 0.2);
});

test('every message under troubleshooting is one that Townes gives', () => {
  const sources = readdirSync(join(root, 'src'), { recursive: true }).filter((name) => name.endsWith('.ts'));
  const source = sources.map((name) => textOf(`src/${name}`)).join('\n');
  const quoted = [...textOf('docs/troubleshooting.md').matchAll(/"(.*?)"/g)].map(([, words]) => words);
  expect(quoted.length).toBeGreaterThan(20);
  expect(quoted.filter((words) => !source.includes(words))).toEqual([]);
});

test('every link leads somewhere, and the README lists every page', () => {
  const anchorsOf = (page) =>
    [...textOf(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return existsSync(join(root, target)) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : [page + link];
    }),
  );
  expect(broken).toEqual([]);
  expect(PAGES.slice(1).filter((page) => !textOf('README.md').includes(`(${page})`))).toEqual([]);
  expect(METHODS.filter(({ name }) => !textOf('docs/methods.md').includes(`\`${name}\``))).toEqual([]);
});
