import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { expect, onTestFinished, vi } from 'vitest';
import { openInChrome } from '../../src/host/chrome';
import { serveLab } from '../../src/node';
import { scratch } from './command';

/** The lab in Chrome. The test fails if the page logs an error, or asks any other server for anything. */
export async function openLab(hash = '', { stored, prepare, url } = {}) {
  const server = await serveLab(0, stored);
  const [errors, downloads, address] = [[], scratch(), url ?? server.url];
  const page = await openInChrome(address + hash, async (blank) => {
    blank.on('pageerror', (error) => errors.push(error.message));
    blank.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    blank.on(
      'request',
      (request) => /^http/.test(request.url()) && !request.url().startsWith(address) && errors.push(request.url()),
    );
    blank.setDefaultTimeout(300_000);
    await blank.setViewport({ width: 1280, height: 800 });
    await (
      await blank.browser().target().createCDPSession()
    ).send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath: downloads });
    await prepare?.(blank);
  });
  onTestFinished(async () => {
    await page.browser().close().then(server.close);
    expect(errors).toEqual([]);
  });
  const text = (id) => page.$eval(`#${id}`, (each) => each.textContent);
  const frame = async () => JSON.parse((await page.$eval('#figure', (canvas) => canvas.dataset.frame)) ?? '{}');
  const poll = (test) => vi.waitUntil(test, { timeout: 300_000, interval: 50 });
  return {
    page,
    text,
    frame,
    poll,
    until: (id, wanted) => poll(async () => (await text(id)).includes(wanted)),
    async view(id, value) {
      await page.select(`#${id}`, value);
      await poll(async () => (await frame())[id] === value);
    },
    /** The page's place of a point of the picture. */
    async placeOf(x, y) {
      const [
        {
          window: [across, up],
          ...box
        },
        canvas,
      ] = [await frame(), await (await page.$('#figure')).boundingBox()];
      return [
        canvas.x + box.x + (box.width * (x - across[0])) / (across[1] - across[0]),
        canvas.y + box.y + (box.height * (up[1] - y)) / (up[1] - up[0]),
      ];
    },
    /** The screen's colours at points of the picture. */
    async colours(...points) {
      const { data, width, channels } = decode(await page.screenshot());
      const places = await Promise.all(points.map((point) => this.placeOf(...point)));
      return places
        .map(([x, y]) => (Math.floor(y) * width + Math.floor(x)) * channels)
        .map((at) => [...data.subarray(at, at + 3)]);
    },
    async type(scenario) {
      await page.click('.cm-content');
      await page.keyboard.down('Control');
      await page.keyboard.press('a');
      await page.keyboard.up('Control');
      await page.keyboard.press('Backspace');
      await page.keyboard.sendCharacter(scenario);
    },
    async save(id, name) {
      await page.click('#save summary');
      await page.click(`#save-${id}`);
      await poll(() => existsSync(join(downloads, name)) && statSync(join(downloads, name)).size > 0);
      return readFileSync(join(downloads, name));
    },
  };
}
