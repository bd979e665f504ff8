/** Keeps the engine in step with the state: it reads the text, starts runs, and passes the look on. */
import { proxy, wrap, type Remote } from 'comlink';
import { methods, parseScenario } from '../index';
import { loadData, outline, readerOf, type Outline } from '../workbench';
import { ask } from './dom';
import type { Engine, Files, Listener } from './engine/engine';
import type { Look } from './look';
import { state, update, watch, type Draft } from './state';

/** From this many points, or points times steps, a scenario that the user did not just choose waits to be asked for. */
const HUGE = { points: 2 ** 21, work: 2 ** 32 };

export function startWorker(): { worker: Worker; engine: Remote<Engine> } {
  const worker = new Worker(new URL('./engine/engine.ts', import.meta.url), { type: 'module' });
  return { worker, engine: wrap<Engine>(worker) };
}

let current = startWorker();
let isStarting = false;
/** Counts the runs asked for, so that an earlier one's outcome is ignored. */
let latest = 0;

export const engine = (): Remote<Engine> => current.engine;

export async function connect(): Promise<void> {
  const listener: Listener = async (news) => {
    if ('failure' in news) return update({ waiting: news.failure });
    const earlier = state.picture;
    update({ report: news.report, picture: news.picture ?? earlier, waiting: undefined });
    if (news.picture) earlier?.bitmap.close();
  };
  update({ machine: await engine().connect(proxy(listener)) });
}

export const outlineOf = (text: string, files: Files = {}): Outline => {
  const scenario = parseScenario(text);
  return outline(scenario, loadData(scenario, readerOf(files)));
};

export function read(): void {
  try {
    update({ outline: outlineOf(state.text, state.files), problem: undefined });
  } catch (error) {
    update({ outline: undefined, problem: (error as Error).message });
  }
}

/** The look, made to suit a scenario. */
function lookFor({ axes, fields }: Outline): Look {
  const { look, running } = state;
  const isAlike =
    JSON.stringify(running?.axes.map(({ from, to }) => [from, to])) ===
    JSON.stringify(axes.map(({ from, to }) => [from, to]));
  const kind = running?.axes.length === axes.length ? look.kind : axes.length === 1 ? 'profile' : 'map';
  return {
    ...look,
    kind,
    field: look.field < fields.length ? look.field : 0,
    ...(!isAlike && { window: undefined, cut: undefined }),
  };
}

async function open(running: Outline, isReplay: boolean, begin: (look: Look) => Promise<void>): Promise<boolean> {
  const own = ++latest;
  // Setting up cannot be interrupted, and may take long.
  if (isStarting) {
    current.worker.terminate();
    current = startWorker();
    await connect();
  }
  if (own !== latest) return false;
  isStarting = true;
  update({ look: lookFor(running), running, isReplay, report: undefined, picture: undefined, waiting: 'Setting up…' });
  try {
    await begin(state.look);
    await engine().see(state.look);
    return own === latest;
  } catch (error) {
    if (own === latest)
      update({ problem: (error as Error).message, waiting: 'This scenario did not start; the editor says why.' });
    return false;
  } finally {
    if (own === latest) isStarting = false;
  }
}

export async function restart(isPlaying = true): Promise<void> {
  const { outline: wanted, files, machine, precision } = state;
  if (!wanted) return;
  const isAllowed = !methods().find(({ name }) => name === wanted.method)?.cpuOnly;
  const options =
    state.backend === 'gpu' && machine?.adapter && isAllowed
      ? { backend: state.backend, precision }
      : { backend: 'cpu' as const };
  if ((await open(wanted, false, (look) => engine().start(wanted, files, options, look))) && isPlaying)
    await engine().play();
}

/** Takes a whole scenario in. One that comes from a link or an earlier visit is not run unasked if it is huge. */
export async function load(draft: Partial<Draft>, asks = false): Promise<void> {
  update({ files: {}, ...draft });
  read();
  if (!state.outline)
    return update(state.running ? {} : { waiting: 'This scenario has a fault; the editor marks it.' });
  const { points, steps, axes } = state.outline;
  if (asks && !(points < HUGE.points && points * steps < HUGE.work)) {
    update({
      waiting: 'Not started. Press Run to start it.',
      running: undefined,
      report: undefined,
      picture: undefined,
    });
    await engine().pause('same');
    if (
      !(await ask(
        `This scenario has ${axes.map((axis) => axis.points).join(' × ')} points and about ${Math.round(steps).toLocaleString('en')} steps. It may keep this machine busy for long.`,
      ))
    )
      return;
  }
  await restart();
}

/** Shows a run's zip, or else the folder that the server offers. */
export async function replay(archive?: Uint8Array): Promise<void> {
  update(await engine().describeStored(archive));
  read();
  const { outline: stored } = state;
  if (stored) await open(stored, true, (look) => engine().replay(stored, look, archive));
}

watch(['look'], () => void (state.report && engine().see(state.look)));
