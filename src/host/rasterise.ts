import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';

const packaged = (path: string): Promise<Buffer> => readFile(createRequire(import.meta.url).resolve(path));

let font: Promise<Buffer> | undefined;

/** SVG to PNG, with a font of our own so that it looks the same on every machine. */
export async function rasterise(svg: string): Promise<Uint8Array> {
  font ??= initWasm(packaged('@resvg/resvg-wasm/index_bg.wasm')).then(() =>
    packaged('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'),
  );
  const fontBuffers = [await font];
  const renderer = new Resvg(svg, { font: { fontBuffers } });
  const image = renderer.render();
  const png = image.asPng();
  image.free();
  renderer.free();
  return png;
}
