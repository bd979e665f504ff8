/** Finds Chrome and starts it headless, with WebGPU. */
import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import type { Browser, Page } from 'puppeteer-core';
import { InputError } from '../formula/errors';
import { packagedChrome } from './packaged-chrome';

const COMMANDS = [
  'google-chrome',
  'google-chrome-stable',
  'chromium',
  'chromium-browser',
  'chrome',
  'chrome.exe',
  'microsoft-edge',
];

function usualPlaces(): string[] {
  if (process.platform === 'darwin') {
    const names = ['Google Chrome', 'Chromium', 'Google Chrome Canary', 'Microsoft Edge'];
    return ['/Applications', join(homedir(), 'Applications')].flatMap((root) =>
      names.map((name) => join(root, `${name}.app/Contents/MacOS/${name}`)),
    );
  }
  if (process.platform === 'win32') {
    const roots = [process.env.PROGRAMFILES, process.env['PROGRAMFILES(X86)'], process.env.LOCALAPPDATA];
    const paths = [
      'Google/Chrome/Application/chrome.exe',
      'Chromium/Application/chrome.exe',
      'Microsoft/Edge/Application/msedge.exe',
    ];
    return paths.flatMap((path) => roots.flatMap((root) => (root ? [join(root, path)] : [])));
  }
  return ['/opt/google/chrome/chrome', '/usr/bin/chromium', '/usr/lib/chromium/chromium', '/snap/bin/chromium'];
}

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

/** The browser that is installed, if any. */
export function installedChrome(): string | undefined {
  const { CHROME_PATH: chosen, PATH: path = '' } = process.env;
  if (chosen && !isFile(chosen))
    throw new InputError(`CHROME_PATH: there is no program at ${chosen}. Correct it, or unset it.`);
  if (chosen) return chosen;
  const onPath = COMMANDS.flatMap((command) =>
    path
      .split(delimiter)
      .filter(Boolean)
      .map((folder) => join(folder, command)),
  );
  return [...onPath, ...usualPlaces()].find(isFile);
}

const QUIET = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
const WEBGPU = ['--enable-unsafe-webgpu', ...(process.platform === 'linux' ? ['--enable-features=Vulkan'] : [])];
const HARDWARE = [
  '--enable-gpu',
  ...(process.platform === 'linux' ? ['--use-angle=vulkan', '--disable-vulkan-surface'] : []),
];
/** With the adapter's flag alone compute works, but drawing to a canvas loses the device. */
const SWIFTSHADER = ['--use-vulkan=swiftshader', '--use-angle=swiftshader', '--use-webgpu-adapter=swiftshader'];

/** Linux shows its GPUs as device files; elsewhere the browser has to be asked. */
export const mayHaveGpu = (): boolean =>
  process.platform !== 'linux' || ['/dev/dri', '/dev/nvidiactl', '/dev/dxg'].some(existsSync);

async function launch(flags: readonly string[]): Promise<Browser> {
  const installed = installedChrome();
  const packaged = installed ? undefined : await packagedChrome();
  const executablePath = installed ?? packaged?.executable;
  if (!executablePath) throw new Error('Chrome was not found. Install Chrome or Chromium, or set CHROME_PATH to it.');
  const { launch: start } = await import('puppeteer-core');
  return start({
    executablePath,
    headless: packaged ? 'shell' : true,
    env: { ...process.env, ...packaged?.environment },
    args: [...QUIET, ...WEBGPU, ...flags, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])],
    pipe: true,
    protocolTimeout: 0,
    // Ctrl-C is ours to handle: the run ends in order, and then closes the browser.
    handleSIGINT: false,
  });
}

/** Opens `url` on a hardware adapter if Chrome finds one, and otherwise on SwiftShader. Close `page.browser()`. */
export async function openInChrome(url: string, prepare?: (page: Page) => unknown): Promise<Page> {
  const open = async (flags: readonly string[], needsHardware: boolean): Promise<Page | undefined> => {
    const browser = await launch(flags);
    try {
      const page = await browser.newPage();
      await prepare?.(page);
      await page.goto(url, { timeout: 120_000 });
      if (
        !needsHardware ||
        (await page.evaluate('navigator.gpu?.requestAdapter().then((found) => found && !found.info.isFallbackAdapter)'))
      )
        return page;
    } catch (error) {
      await browser.close();
      throw error;
    }
    await browser.close();
    return undefined;
  };
  return (mayHaveGpu() && (await open(HARDWARE, true))) || (await open(SWIFTSHADER, false))!;
}
