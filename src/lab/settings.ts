/** Sliders for the parameters, and the choices of resolution, method, precision and backend. */
import { brief, type Outline } from '../workbench';
import { element, make, offer, onChoice } from './dom';
import { hasKey, setKeys } from './editor';
import type { Range } from './look';
import { load } from './session';
import { reported, state, watch } from './state';

/** A slider keeps its range while it is dragged. */
const ranges = new Map<string, Range>();

function slider(name: string, value: number): HTMLElement {
  const known = ranges.get(name);
  const reach = 2 * Math.abs(value) || 1;
  const [min, max] =
    known && value >= known[0] && value <= known[1] ? known : [value > 0 ? 0 : -reach, value < 0 ? 0 : reach];
  ranges.set(name, [min, max]);
  const input = make('input', { type: 'range', name, min: `${min}`, max: `${max}`, step: `${(max - min) / 200}` });
  const output = make('output', {}, brief(value));
  input.value = `${value}`;
  input.oninput = (): string => (output.value = brief(input.valueAsNumber));
  input.onchange = (): void => setKeys([['parameters', name], Number(brief(input.valueAsNumber))]);
  return make('label', {}, make('span', {}, name), input, output);
}

/** Each choice halves or doubles every axis, as far as one array fits the adapter. */
function resolutions({ axes, points }: Outline): [string, string][] {
  const most = (state.machine?.bytes ?? 0) / (state.precision === 'double' ? 16 : 8);
  const factors = Array.from({ length: 20 }, (_, n) => 2 ** (n - 3)).filter(
    (factor) =>
      factor === 1 ||
      (points * factor ** axes.length <= Math.min(most, 2 ** (13 * axes.length + 9 * (2 - axes.length))) &&
        axes.every((axis) => axis.points * factor >= 8)),
  );
  return factors.map((factor) => [`${factor}`, axes.map((axis) => Math.round(axis.points * factor)).join(' × ')]);
}

/** The text may call an axis by its own name. */
const axisKey = (axis: number): string => (hasKey(['domain', 'x']) ? 'xy' : state.outline!.variables)[axis];

export function mountSettings(): void {
  watch(['outline', 'backend', 'precision', 'machine'], () => {
    const { outline, machine } = state;
    const isGpu = state.backend === 'gpu' && machine?.adapter !== undefined;
    offer(
      'backend',
      machine?.adapter
        ? [
            ['gpu', 'GPU'],
            ['cpu', 'CPU'],
          ]
        : [['cpu', 'CPU']],
      isGpu ? 'gpu' : 'cpu',
    );
    offer(
      'precision',
      isGpu
        ? [
            ['single', 'single'],
            ['double', 'double'],
          ]
        : [['double', 'double']],
      isGpu ? state.precision : 'double',
    );
    element<HTMLFieldSetElement>('settings').disabled = !outline;
    if (!outline) return;
    offer(
      'method',
      outline.methods.map((name) => [name, name]),
      outline.method,
    );
    offer('resolution', resolutions(outline), '1');
    const focused = element('sliders').querySelector<HTMLInputElement>('input:focus')?.name;
    if (focused === undefined) ranges.clear();
    const numbers = Object.entries(outline.scenario.parameters ?? {}).filter(([, value]) => typeof value === 'number');
    element('sliders').replaceChildren(...numbers.slice(0, 24).map(([name, value]) => slider(name, value as number)));
    [...element('sliders').querySelectorAll('input')].find(({ name }) => name === focused)?.focus();
  });
  onChoice('method', (name) => setKeys([['method'], name]));
  onChoice('resolution', (factor) =>
    setKeys(
      ...state.outline!.axes.map(
        ({ points }, n) => [['domain', axisKey(n), 'points'], Math.round(points * Number(factor))] as const,
      ),
    ),
  );
  for (const key of ['backend', 'precision'])
    onChoice(
      key,
      reported((value) => load({ [key]: value, files: state.files })),
    );
}
