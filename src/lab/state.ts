/** The page's state. Widgets change it, and redraw when the parts that they watch change. */
import type { Outline } from '../workbench';
import type { Engine, Files, Report } from './engine/engine';
import type { Look, Picture } from './look';

/** What a link or a reload brings back. */
export interface Draft {
  readonly text: string;
  readonly files: Files;
  readonly backend: 'gpu' | 'cpu';
  readonly precision: 'single' | 'double';
}

export interface State extends Draft {
  /** Of the text, if it is sound; otherwise what is wrong with it. */
  readonly outline?: Outline;
  readonly problem?: string;
  /** Of the run that is shown. */
  readonly running?: Outline;
  readonly isReplay: boolean;
  readonly look: Look;
  readonly report?: Report;
  readonly picture?: Picture;
  /** Shown in place of the verdict while there is no run to judge. */
  readonly waiting?: string;
  readonly notice?: string;
  readonly machine?: Awaited<ReturnType<Engine['connect']>>;
}

export const FIRST_LOOK: Look = {
  quantity: 'abs',
  kind: 'map',
  field: 0,
  palette: 'inferno',
  followsPeak: false,
  orbit: { turn: 0.6, tilt: 0.55, distance: 2.5 },
  room: [600, 400],
  ratio: 1,
};

export const state: State = {
  text: '',
  files: {},
  backend: 'gpu',
  precision: 'single',
  isReplay: false,
  look: FIRST_LOOK,
};

const watchers: { keys: readonly (keyof State)[]; react(): void }[] = [];

export function watch(keys: readonly (keyof State)[], react: () => void): void {
  watchers.push({ keys, react });
}

export function update(change: Partial<State>): void {
  const changed = (Object.keys(change) as (keyof State)[]).filter((key) => change[key] !== state[key]);
  Object.assign(state, change);
  for (const { keys, react } of watchers) if (keys.some((key) => changed.includes(key))) react();
}

export const changeLook = (change: Partial<Look>): void => update({ look: { ...state.look, ...change } });

/** An action whose failure is shown, and not thrown. */
export function reported<Args extends unknown[]>(action: (...args: Args) => unknown): (...args: Args) => void {
  return (...args) => void (async () => action(...args))().catch((error: Error) => update({ notice: error.message }));
}
