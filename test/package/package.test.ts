/** Installs the package as users do, in empty folders. The git URL gives what is committed. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { devDependencies } from '../../package.json';
import { openInChrome } from '../../src/host/chrome';
import { root } from '../support/command';

// npm and Vitest tell their children about this checkout, which a user's shell would not.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|NODE_ENV|NODE_PATH|VITEST)/.test(name),
  ),
);
const exec = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 26 });

const SOURCES = {
  'npm pack': (folder) => join(folder, exec(root, 'npm', 'pack', '--silent', '--pack-destination', folder).trim()),
  'a git URL': () => `git+${pathToFileURL(root)}`,
};

const PROGRAM = `
import { examples, parseScenario, run, type Summary } from 'townes';
const { text } = examples().find(({ name }) => name === 'soliton')!;
const summary: Summary = (await run(parseScenario(text, ['time.end=0.1']), { backend: BACKEND })).summary;
console.log('RESULT', summary.backend, summary.error!.l2 < 1e-5);
export const unused = () => {
  // @ts-expect-error There is no such backend.
  void run(text, { backend: 'abacus' });
};
`;

describe.each(Object.keys(SOURCES))('from %s', (source) => {
  const folder = mkdtempSync(join(tmpdir(), 'townes-'));
  const npx = (...args) => exec(folder, 'npx', '--no', ...args);
  const save = (name, text) => writeFileSync(join(folder, name), text);

  /** Starts a server, and gives the address that it prints. */
  async function serve(...args) {
    const child = spawn('npx', ['--no', '--', ...args], {
      cwd: folder,
      env: { ...env, NO_COLOR: '1' },
      detached: true,
    });
    onTestFinished(() => void process.kill(-child.pid));
    for (let output = ''; ; output += (await once(child.stdout, 'data'))[0]) {
      const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(output) ?? [];
      if (url) return url;
    }
  }

  async function open(url) {
    const [lines, errors] = [[], []];
    const page = await openInChrome(url, (blank) => {
      blank.on('console', (message) =>
        (['error', 'warn'].includes(message.type()) ? errors : lines).push(message.text()),
      );
      blank.on('pageerror', (error) => errors.push(error.message));
    });
    onTestFinished(() => page.browser().close());
    return { page, lines, errors };
  }

  beforeAll(() => {
    save('package.json', '{ "private": true, "type": "module" }');
    exec(folder, 'npm', 'install', SOURCES[source](folder));
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  test('it brings no test tools, and has the schema', () => {
    const tools = ['vitest', 'vite', 'eslint', 'prettier', 'typescript', 'fast-check', 'ajv', '@sparticuz', '@jax-js'];
    expect(readdirSync(join(folder, 'node_modules')).filter((name) => tools.includes(name))).toEqual([]);
    expect(exec(folder, 'node', '-p', 'require("townes/scenario.schema.json").title')).toMatch('Townes');
  });

  test('run', () => {
    expect(npx('townes', 'run', 'soliton-reflection')).toMatch(/completed.*trusted to the end/s);
    expect(existsSync(join(folder, 'runs/soliton-reflection/overview.png'))).toBe(true);
  });

  test('sweep', () => expect(npx('townes', 'sweep', 'soliton', '--vary', 'parameters.k=0,1')).toMatch('2 completed'));

  test('bench', () => {
    const { cases } = JSON.parse(npx('townes', 'bench', '--only', 'Strang, 1D', '--json'));
    expect(new Set(cases.map(({ pass }) => pass))).toEqual(new Set([true]));
  });

  test('reproduce', () => expect(npx('townes', 'reproduce', 'muslu')).toMatch(/\d+ checks, 0 missed/));

  test('lab', async () => {
    const { page, errors } = await open(await serve('townes', 'lab', '--no-open'));
    const time = () => page.$eval('#figure', (canvas) => JSON.parse(canvas.dataset.frame ?? '{}').t);
    await expect.poll(async () => errors.length > 0 || (await time()) > 0, { timeout: 300_000 }).toBe(true);
    expect(errors).toEqual([]);
  });

  describe('with TypeScript and Vite', () => {
    beforeAll(() => {
      exec(folder, 'npm', 'install', ...['typescript', 'vite'].map((name) => `${name}@${devDependencies[name]}`));
    });
    const tsc = (...args) => npx('--', 'tsc', '--strict', '--target', 'es2022', ...args);

    test('Node imports it, with types', () => {
      save('script.ts', `${PROGRAM.replace('BACKEND', "'cpu'")}export { resume, sweep } from 'townes';`);
      tsc('--module', 'nodenext', 'script.ts');
      expect(exec(folder, 'node', 'script.js')).toBe('RESULT cpu true\n');
    });

    test('a page imports it, with types, and with no Node code', async () => {
      save('page.ts', PROGRAM.replace('BACKEND', "'gpu'"));
      save('index.html', '<link rel="icon" href="data:,"><script type="module" src="/page.ts"></script>');
      tsc('--module', 'preserve', '--noEmit', 'page.ts');
      npx('vite', 'build');
      const assets = join(folder, 'dist/assets');
      for (const name of readdirSync(assets))
        expect(readFileSync(join(assets, name), 'utf8')).not.toMatch(
          /["'`]node:|browser-external|puppeteer|process\.versions|resvg/,
        );
      for (const mode of ['dev', 'preview']) {
        const { lines, errors } = await open(await serve('vite', mode, '--host', '127.0.0.1'));
        await expect.poll(() => [...lines, ...errors].join('\n'), { timeout: 300_000 }).toMatch(/RESULT|rror/);
        expect([lines.find((line) => line.startsWith('RESULT')), errors]).toEqual(['RESULT gpu true', []]);
      }
    });
  });
});
