import { decode } from 'fast-png';
import { expect, onTestFinished, test } from 'vitest';
import { openInChrome } from '../../src/host/chrome';
import { serveLab } from '../../src/node';
import { expectNear } from '../support/runs';

test('the lab opens on the reflection, and draws the soliton where it ends', async () => {
  const server = await serveLab();
  const errors = [];
  const page = await openInChrome(server.url, (blank) => {
    blank.on('pageerror', (error) => errors.push(error.message));
    blank.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  });
  onTestFinished(() => page.browser().close().then(server.close));
  await page.waitForSelector('#verdict::-p-text(Completed: trusted to the end)', { timeout: 0 });
  expectNear(Number(await page.$eval('#peak', (cell) => cell.textContent)), 2, 0.005);

  const { data, width, height, channels } = decode(await (await page.$('canvas')).screenshot());
  const reds = Array.from({ length: width }, (_, column) => data[((height >> 1) * width + column) * channels]);
  expect(Math.max(...reds)).toBeGreaterThan(150);
  expectNear(-5 + (10 * reds.indexOf(Math.max(...reds))) / width, 2.3465, 0.1);
  expect(errors).toEqual([]);
});
