/** The benchmark's page. */
import { benchmark, compareBenchmarks } from '../index';
import { download, element, make } from './dom';

type ResultFile = Parameters<typeof compareBenchmarks>[0][number];

const [start, save] = ['start', 'save'].map((id) => element<HTMLButtonElement>(id));
let own: ResultFile | undefined;
let others: ResultFile[] = [];

function show(files: readonly ResultFile[]): void {
  const { rows, svg } = compareBenchmarks(files);
  const cells = rows.map((row, n) => make('tr', {}, ...row.map((cell) => make(n === 0 ? 'th' : 'td', {}, cell))));
  element('table').replaceChildren(...cells);
  Object.assign(element('plot'), { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, hidden: false });
}

function reporting(work: () => Promise<void>): () => void {
  return () => {
    element('problem').textContent = '';
    work().catch((error: Error) => (element('problem').textContent = error.message));
  };
}

start.onclick = reporting(async () => {
  start.disabled = true;
  element('log').textContent = '';
  const only = element<HTMLInputElement>('only').value;
  const result = await benchmark({ only, onLine: (text) => element('log').append(`${text}\n`) }).finally(
    () => (start.disabled = false),
  );
  own = { name: 'this browser', text: JSON.stringify(result, null, 2) };
  save.disabled = false;
  show([own, ...others]);
});

save.onclick = (): void => download('benchmark.json', own!.text);

element('files').onchange = reporting(async () => {
  const chosen = [...element<HTMLInputElement>('files').files!].map(async (file) => ({
    name: file.name,
    text: await file.text(),
  }));
  const all = [...others, ...(await Promise.all(chosen))];
  show(own ? [own, ...all] : all);
  others = all;
});
