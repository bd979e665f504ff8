import { writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { serveLab } from '../../src/node';
import { scratch, townes } from '../support/command';

test('the doctor names the adapter and the guard', async () => {
  expect((await townes(['doctor'])).stdout).toMatch(/GPU: .*maxBufferSize.*It will use/s);
});

test('without Dawn the CPU runs, and the GPU and the doctor say what to do', async () => {
  const hook = `data:text/javascript,${encodeURIComponent('export const resolve = (name, at, next) => next(name === "webgpu" ? "absent" : name, at)')}`;
  const preload = join(scratch(), 'preload.mjs');
  writeFileSync(preload, `import { register } from 'node:module'; register(${JSON.stringify(hook)});`);
  const without = (...args) =>
    townes(args, { cwd: scratch(), env: { NODE_OPTIONS: `--import=${pathToFileURL(preload)}` } });
  expect((await without('run', 'soliton', '--set', 'time.end=0.1')).status).toBe(0);
  expect(await without('run', 'soliton', '--backend', 'gpu')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--backend cpu'),
  });
  expect((await without('doctor')).stdout).toContain('no WebGPU adapter was found. Install');
});

test("the lab's server gives its own files to this machine, and nothing else", async () => {
  const server = await serveLab(0);
  onTestFinished(server.close);
  const { hostname, port } = new URL(server.url);
  const status = (path, headers) =>
    new Promise((resolve) => get({ hostname, port, path, headers }, (reply) => resolve(reply.resume().statusCode)));
  expect(hostname).toBe('127.0.0.1');
  expect(await Promise.all(['/', '/../../package.json', '/%2e%2e/stamp', '/%'].map((path) => status(path)))).toEqual([
    200, 404, 404, 404,
  ]);
  expect(await status('/', { host: 'elsewhere.invalid' })).toBe(403);
});
