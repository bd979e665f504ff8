import { examples, InputError, parseScenario, start, type Example, type Simulation } from '../index';
import { createFigure } from './figure';
import { element } from './dom';
import { showStatus, showVerdict } from './panel';

/** The least time that a run takes to play, in milliseconds, so that a fast GPU can be watched. */
const SHORTEST_PLAY = 6000;

const all = examples();
const chooser = element<HTMLSelectElement>('example');
const pause = element<HTMLButtonElement>('pause');
let paused = false;
/** Counts the runs asked for; a run that is no longer the latest ends itself. */
let latest = 0;

const wait = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

async function startAnywhere(example: Example): Promise<Simulation> {
  const scenario = parseScenario(example.text, ['output.frames=null', 'output.samples=null']);
  element('equation').textContent = [scenario.equation].flat().join(';  ');
  try {
    return await start(scenario, { backend: 'gpu' });
  } catch (error) {
    if (error instanceof InputError) throw error;
    element('notice').textContent = `This run is on the CPU. ${(error as Error).message}`;
    return start(scenario, { backend: 'cpu' });
  }
}

async function play(example: Example): Promise<void> {
  const own = ++latest;
  element('title').textContent = example.title;
  element('description').textContent = example.description;
  showVerdict('Starting…', false);
  setPaused(false);
  const simulation = await startAnywhere(example);
  try {
    const first = await simulation.frame();
    if (own !== latest) return;
    const paint = createFigure(simulation, first);
    for (let shown = NaN; own === latest;) {
      const { status } = simulation;
      if (status.sample.t !== shown || status.outcome) await paint(status.sample.peak);
      shown = status.sample.t;
      showStatus(status);
      if (status.outcome) return;
      while (paused && own === latest) await wait(50);
      const before = performance.now();
      await simulation.advance();
      const due = (SHORTEST_PLAY * (simulation.status.time - status.time)) / (status.end - status.start);
      await wait(due - (performance.now() - before));
    }
  } finally {
    simulation.dispose();
  }
}

function setPaused(value: boolean): void {
  paused = value;
  pause.textContent = paused ? 'Resume' : 'Pause';
}

function playChosen(): void {
  history.replaceState(null, '', `#${chooser.value}`);
  play(all[chooser.selectedIndex]).catch((error: Error) => showVerdict(error.message, true));
}

chooser.append(...all.map(({ name, title }) => new Option(title, name)));
chooser.value = all.find(({ name }) => `#${name}` === location.hash)?.name ?? 'soliton-reflection';
chooser.addEventListener('change', playChosen);
element('restart').addEventListener('click', playChosen);
pause.addEventListener('click', () => setPaused(!paused));
playChosen();
