import { start } from '../../index';
import type { Outline } from '../../workbench';
import type { Look } from '../look';
import { HISTORY } from './screen';
import { shownOf, Viewer } from './viewer';

/** An example runs on the CPU for at most this many milliseconds. */
const PATIENCE = 2500;

/** A small picture of as much of an example as could be run: over time in 1D, and the last field in 2D. */
export async function thumbnail(outline: Outline, look: Look): Promise<Blob> {
  const simulation = await start(outline.scenario, { backend: 'cpu' });
  const shown = [shownOf(await simulation.frame())];
  let top = simulation.status.sample.peak;
  try {
    for (const started = performance.now(); !simulation.status.outcome && performance.now() - started < PATIENCE;) {
      await simulation.advance();
      if (look.kind !== 'history') continue;
      top = Math.max(top, simulation.status.sample.peak);
      if (shown.length < 2 * HISTORY.rows) shown.push(shownOf(await simulation.frame()));
    }
    if (look.kind !== 'history') [shown[0], top] = [shownOf(await simulation.frame()), simulation.status.sample.peak];
  } finally {
    simulation.dispose();
  }
  const viewer = new Viewer(
    outline,
    [simulation.status.start, shown.at(-1)!.t + Number.MIN_VALUE],
    async () => undefined,
  );
  for (const each of shown) await viewer.show(each, 0);
  const { bitmap } = await viewer.draw(look, top || 1);
  const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
  canvas.getContext('2d')!.drawImage(bitmap, 0, 0);
  return canvas.convertToBlob({ type: 'image/jpeg', quality: 0.85 });
}
