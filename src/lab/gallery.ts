/** Every example, as a card. Thumbnails are computed when it first opens, and kept in the browser's cache. */
import type { Remote } from 'comlink';
import { examples, type Example } from '../index';
import { checksum, type Outline } from '../workbench';
import { element, make } from './dom';
import { typeset } from './editor';
import type { Engine } from './engine/engine';
import { outlineOf, startWorker } from './session';
import { FIRST_LOOK, reported } from './state';

async function thumbnailOf(
  { name, text }: Example,
  outline: Outline,
  draw: Remote<Engine>['thumbnail'],
): Promise<Blob> {
  const address = `thumbnails/${name}-${checksum(new TextEncoder().encode(text))}`;
  const cache = await globalThis.caches?.open('townes').catch(() => undefined);
  const kept = await cache?.match(address);
  if (kept) return kept.blob();
  const made = await draw(outline, {
    ...FIRST_LOOK,
    kind: outline.axes.length === 1 ? 'history' : 'map',
    room: [300, 150],
    ratio: 1.5,
  });
  await cache?.put(address, new Response(made)).catch(() => undefined);
  return made;
}

async function fill(dialog: HTMLDialogElement): Promise<void> {
  const cards = examples().map((example) => {
    const outline = outlineOf(example.text);
    const [watched, source = ''] = example.description.split(/\s(?=From [A-Z])/);
    const image = make('img', { alt: '' });
    const parts = [
      make('div', { className: 'thumbnail' }, image),
      make('h3', {}, example.title),
      make('div', { className: 'typeset' }, ...typeset(outline.equations)),
      make('p', {}, watched),
      make('small', {}, source),
    ];
    const card = make('a', { href: `#${example.name}`, className: 'card' }, ...parts);
    card.onclick = (): void => {
      dialog.close();
      if (location.hash === card.hash) dispatchEvent(new HashChangeEvent('hashchange'));
    };
    return { example, outline, image, card };
  });
  element('cards').append(...cards.map(({ card }) => card));
  const { worker, engine: painter } = startWorker();
  for (const { example, outline, image } of cards) {
    while (!dialog.open) await new Promise((resolve) => setTimeout(resolve, 300));
    image.src = URL.createObjectURL(await thumbnailOf(example, outline, painter.thumbnail));
  }
  worker.terminate();
}

export function mountGallery(): void {
  const dialog = element<HTMLDialogElement>('gallery');
  element('open-gallery').onclick = reported(() => {
    dialog.showModal();
    return element('cards').children.length === 0 && fill(dialog);
  });
}
