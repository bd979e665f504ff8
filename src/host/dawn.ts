/** WebGPU in Node, through Dawn. */
import { existsSync, realpathSync } from 'node:fs';
import { constants, totalmem } from 'node:os';
import { dirname, join } from 'node:path';
import { isSoftware } from '../backend/gpu/device';
import { InputError } from '../formula/errors';
import type { Platform } from '../run/platform';
import { sharedGpu } from '../run/shared-gpu';
import { diskWisdom } from './cache';
import { installedChrome, mayHaveGpu } from './chrome';
import { packagedChrome } from './packaged-chrome';
import { nodeThreads } from './threads';

/** Dawn crashes if an instance is collected while its device lives. */
const instances: GPU[] = [];

async function request(flags: string[] = [], options: GPURequestAdapterOptions = {}): Promise<GPUAdapter | null> {
  const dawn = await import('webgpu').catch(() => undefined);
  if (!dawn) return null;
  Object.assign(globalThis, dawn.globals);
  instances.push(dawn.create(flags));
  return instances[instances.length - 1].requestAdapter({ powerPreference: 'high-performance', ...options });
}

const DRIVER = 'vk_swiftshader_icd.json';

async function swiftShaderFolder(): Promise<string | undefined> {
  const chrome = installedChrome();
  const near = chrome
    ? [dirname(realpathSync(chrome)), '/usr/lib/chromium', '/usr/lib/chromium-browser', '/opt/google/chrome']
    : [];
  const installed = near.find((folder) => existsSync(join(folder, DRIVER)));
  const packaged = installed ? undefined : await packagedChrome();
  return installed ?? (packaged && dirname(packaged.executable));
}

/** Linux's flag to keep a library loaded after it is closed. */
const RTLD_NODELETE = 0x1000;

/** Every Chrome carries SwiftShader, and a Vulkan loader for machines that have none. */
async function swiftShader(): Promise<GPUAdapter | null> {
  const folder = await swiftShaderFolder();
  if (!folder) return null;
  process.env.VK_ICD_FILENAMES = join(folder, DRIVER);
  try {
    if (process.platform === 'linux')
      process.dlopen({ exports: {} }, join(folder, 'libvulkan.so.1'), constants.dlopen.RTLD_NOW | RTLD_NODELETE);
  } catch {
    // Node objects that the library is no addon, but it stays loaded, and Dawn then finds it by name.
  }
  return request(['backend=vulkan']);
}

/** Mesa's software renderer. Its compiler reassociates sums, as some GPUs' do, which makes it worth testing on. */
function llvmpipe(): Promise<GPUAdapter | null> {
  Object.assign(process.env, { EGL_PLATFORM: 'surfaceless', LIBGL_ALWAYS_SOFTWARE: '1' });
  return request(['backend=opengles'], { featureLevel: 'compatibility' });
}

const NAMED = new Map([
  ['swiftshader', swiftShader],
  ['llvmpipe', llvmpipe],
]);

export async function findAdapter(software: boolean): Promise<GPUAdapter | null> {
  const { TOWNES_ADAPTER: name } = process.env;
  if (name && !NAMED.has(name))
    throw new InputError(`TOWNES_ADAPTER: should be swiftshader or llvmpipe, not "${name}".`);
  if (name) return software ? NAMED.get(name)!() : null;
  const first = mayHaveGpu() ? await request() : null;
  if (!software || (first && !isSoftware(first))) return first;
  return (await swiftShader()) ?? first ?? (await request()) ?? llvmpipe();
}

const NAP = new Int32Array(new SharedArrayBuffer(4));

/**
 * While a promise is pending Dawn polls without rest, which takes a core from a software adapter. A nap
 * between polls, of a twentieth of the wait so far, gives the core back and adds little delay.
 */
function waitQuietly<Value>(promise: Promise<Value>): Promise<Value> {
  const started = performance.now();
  const nap = (): void => {
    Atomics.wait(NAP, 0, 0, Math.min(1, (performance.now() - started) / 20));
    next = setImmediate(nap);
  };
  let next = setImmediate(nap);
  return promise.finally(() => clearImmediate(next));
}

export const nodePlatform: Platform = {
  gpu: sharedGpu(findAdapter, waitQuietly),
  advice: 'Install a GPU driver, or Chrome for its software adapter. Or add --browser, or use --backend cpu.',
  memory: Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2,
  threads: nodeThreads,
  wisdom: diskWisdom,
  name: `Node ${process.versions.node}, ${process.platform} ${process.arch}`,
};
