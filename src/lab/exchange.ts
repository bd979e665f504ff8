/** What goes out of the lab, and what is dropped into it. */
import { proxy } from 'comlink';
import { decodeText } from '../workbench';
import { download, element, make } from './dom';
import { setKeys } from './editor';
import { linkOf } from './link';
import { engine, load, replay } from './session';
import { reported, state, update, watch } from './state';

const figure = element<HTMLCanvasElement>('figure');
const FRAMES_A_SECOND = 15;

const pngOf = (canvas: HTMLCanvasElement): Promise<Blob> =>
  new Promise((resolve) => canvas.toBlob((blob) => resolve(blob!)));

async function rasterise(svg: string): Promise<Uint8Array> {
  const image = make('img', { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = make('canvas', { width: image.width, height: image.height });
  canvas.getContext('2d')!.drawImage(image, 0, 0);
  return new Uint8Array(await (await pngOf(canvas)).arrayBuffer());
}

/** Records the kept frames, in the present view. */
async function video(): Promise<Blob> {
  const stream = figure.captureStream(0);
  const recorder = new MediaRecorder(stream, { videoBitsPerSecond: 8e6 });
  const recorded = new Promise<Blob>((resolve) => (recorder.ondataavailable = ({ data }): void => resolve(data)));
  await engine().pause(0);
  recorder.start();
  for (const frame of [...state.report!.times.keys(), undefined]) {
    await Promise.all([engine().pause(frame), new Promise((resolve) => setTimeout(resolve, 1000 / FRAMES_A_SECOND))]);
    (stream.getVideoTracks()[0] as CanvasCaptureMediaStreamTrack).requestFrame();
  }
  await new Promise((resolve) => setTimeout(resolve, 300));
  recorder.stop();
  return recorded;
}

const SAVES: Record<string, readonly [name: string, make: () => Promise<Blob> | Blob]> = {
  png: ['picture.png', () => pngOf(figure)],
  video: ['run.webm', video],
  npy: ['field.npy', () => engine().save('npy')],
  csv: ['field.csv', () => engine().save('csv')],
  diagnostics: ['diagnostics.csv', () => engine().diagnostics()],
  zip: ['run.zip', () => engine().zip(proxy(rasterise))],
  yaml: ['scenario.yaml', () => new Blob([state.text])],
};

async function share(): Promise<void> {
  history.replaceState(null, '', linkOf(state));
  const isCopied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  update({
    notice: `The link holds the whole scenario. It is ${isCopied ? 'on the clipboard, and ' : ''}in the address bar.`,
  });
}

/** A data file that the scenario names is supplied to it. Any other becomes the initial data. */
async function take(dropped: readonly File[]): Promise<void> {
  let { text, files } = state;
  const data: string[] = [];
  for (const file of dropped) {
    if (file.size > 2 ** 30) throw new Error(`${file.name} is over 1 GiB. Use the command line for it.`);
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (/\.zip$/i.test(file.name) && !text.includes(file.name)) return replay(bytes);
    if (/\.(ya?ml|json)$/i.test(file.name)) text = decodeText(bytes);
    else files = { ...files, [data[data.push(file.name) - 1]]: bytes };
  }
  const paths = [...text.matchAll(/file"?:\s*["']?([^,}"'\n]+)/g)].map(([, path]) => path.trim());
  for (const path of paths)
    files = { ...(files[path.split('/').at(-1)!] && { [path]: files[path.split('/').at(-1)!] }), ...files };
  const unnamed = data.find((name) => !paths.some((path) => path.endsWith(name)));
  if (unnamed === undefined) return load({ text, files }, true);
  update({
    text,
    files,
    notice: `${unnamed} is now the initial data. For a potential, write V: { file: ${unnamed} } under parameters.`,
  });
  setKeys([['initial'], { file: unnamed }]);
}

export function mountExchange(): void {
  const menu = element<HTMLDetailsElement>('save');
  for (const [id, [name, content]] of Object.entries(SAVES)) {
    const button = element<HTMLButtonElement>(`save-${id}`);
    button.onclick = reported(async () => {
      menu.open = false;
      const blob = await content();
      download(blob.type.includes('mp4') ? 'run.mp4' : name, blob);
    });
    watch(['report'], () => (button.disabled = id !== 'yaml' && (!state.report || (id === 'zip' && state.isReplay))));
  }
  document.addEventListener('pointerdown', ({ target }) => menu.contains(target as Node) || (menu.open = false));
  element('share').onclick = reported(share);
  const chooser = element<HTMLInputElement>('file');
  element('open').onclick = (): void => chooser.click();
  chooser.onchange = reported(() => take([...chooser.files!]).finally(() => (chooser.value = '')));
  document.ondragover = (event): void => event.preventDefault();
  document.ondrop = reported((event: DragEvent) => {
    const dropped = [...(event.dataTransfer?.files ?? [])];
    return dropped.length > 0 && (event.preventDefault(), take(dropped));
  });
}
