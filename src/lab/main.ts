/** Puts the lab together, and opens what the address or the last visit asks for. */
import { examples } from '../index';
import { mountControls } from './controls';
import { element } from './dom';
import { mountEditor } from './editor';
import { mountExchange } from './exchange';
import { drawFigure, mountFigure } from './figure';
import { mountGallery } from './gallery';
import { mountGestures } from './gestures';
import { draftOf, isLink, linkOf } from './link';
import { mountPanel } from './panel';
import { drawPlots, mountPlots } from './plots';
import { connect, load, replay } from './session';
import { mountSettings } from './settings';
import { reported, state, update, watch, type Draft } from './state';

const [DRAFT_KEY, THEME_KEY] = ['townes.draft', 'townes.theme'];

/** Storage can be full, or switched off. */
function remembered(key: string, value?: () => string): string | null {
  try {
    if (value) localStorage.setItem(key, value());
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

function exampleNamed(name: string): Partial<Draft> | undefined {
  const found = examples().find((example) => example.name === name);
  return found && { text: found.text };
}

function wanted(hash: string): Partial<Draft> {
  const fallback = exampleNamed('soliton-reflection')!;
  try {
    const asked = isLink(hash) ? draftOf(hash) : exampleNamed(hash.slice(1));
    if (!asked && hash.length > 1)
      throw new Error('This link is damaged, or names no example. Choose one under Examples.');
    const earlier = remembered(DRAFT_KEY);
    return asked ?? (earlier ? draftOf(earlier) : fallback);
  } catch (error) {
    update({ notice: (error as Error).message });
    return state.text ? state : fallback;
  }
}

async function openAddress(): Promise<void> {
  const { hash } = location;
  if (hash === '#stored') await replay();
  else {
    const { text, files = {}, backend = state.backend, precision = state.precision } = wanted(hash);
    const loading = load({ text, files, backend, precision }, !exampleNamed(hash.slice(1)));
    history.replaceState(null, '', hash || location.pathname);
    await loading;
  }
}

function setTheme(theme: string | null): void {
  document.documentElement.style.colorScheme = theme ?? '';
  drawFigure();
  drawPlots();
}

for (const mount of [
  mountEditor,
  mountSettings,
  mountFigure,
  mountGestures,
  mountControls,
  mountPanel,
  mountPlots,
  mountGallery,
  mountExchange,
])
  mount();

const systemDark = matchMedia('(prefers-color-scheme: dark)');
setTheme(remembered(THEME_KEY));
systemDark.onchange = (): void => setTheme(remembered(THEME_KEY));
element('theme').onclick = (): void => {
  const other =
    (document.documentElement.style.colorScheme || (systemDark.matches ? 'dark' : 'light')) === 'dark'
      ? 'light'
      : 'dark';
  setTheme(remembered(THEME_KEY, () => other) ?? other);
};

// Once the scenario changes, the address no longer describes it, and a reload must bring the change back.
watch(['text', 'files', 'backend', 'precision'], () => {
  if (remembered(DRAFT_KEY, () => linkOf(state)) === null) remembered(DRAFT_KEY, () => linkOf({ ...state, files: {} }));
  if (location.hash !== '#stored' || state.running) history.replaceState(null, '', location.pathname);
});

onhashchange = reported(openAddress);
reported(async () => {
  await connect();
  if (!state.machine!.adapter) update({ notice: `Runs are on the CPU. ${state.machine!.advice}` });
  await openAddress();
})();
