/** The choice of view, the transport under the picture, and the keys. */
import { QUANTITIES } from '../../shaders/view';
import { element, offer, onChoice, setText } from './dom';
import { resetView } from './gestures';
import { labelOf, type Look, type Quantity } from './look';
import { PALETTES } from './palettes';
import { engine, restart } from './session';
import { changeLook, reported, state, watch } from './state';

function togglePlay(): Promise<void> {
  if (!state.report) return restart();
  return state.report.isPlaying ? engine().pause('same') : engine().play();
}

/** The slider's last place is the present. */
function scrubTo(place: number): Promise<void> {
  const { times, status } = state.report!;
  return engine().pause(place >= times.length || times[place] === status.time ? undefined : Math.max(0, place));
}

const scrubber = element<HTMLInputElement>('scrub');

function chooseView({ quantity = state.look.quantity, kind = state.look.kind }: Partial<Look>): void {
  const isNewSpace = (quantity === 'spectrum') !== (state.look.quantity === 'spectrum');
  const shown = quantity === 'spectrum' && kind === 'history' ? 'profile' : kind;
  const isOtherPlane = isNewSpace || (shown === 'history') !== (state.look.kind === 'history');
  changeLook({ quantity, kind: shown, ...(isOtherPlane && { window: undefined, cut: undefined }) });
}

function showViews(): void {
  const { look, running, machine } = state;
  const isPlane = running?.axes.length === 2;
  const name = running?.fields[look.field] ?? 'u';
  offer(
    'quantity',
    QUANTITIES.map((each) => [each, each === 'spectrum' || each === 'phase' ? each : labelOf(each, name)]),
    look.quantity,
  );
  const kinds = isPlane
    ? ([
        ['map', 'map'],
        ['surface', '3D surface'],
      ] as const)
    : ([
        ['profile', 'profile'],
        ['history', 'space-time'],
      ] as const);
  offer('kind', kinds.slice(0, (isPlane ? machine?.adapter : look.quantity !== 'spectrum') ? 2 : 1), look.kind);
  offer(
    'palette',
    Object.keys(PALETTES).map((each) => [each, each]),
    look.palette,
  ).parentElement!.hidden = look.kind === 'profile' || ['real', 'phase'].includes(look.quantity);
  offer('field', running?.fields.map((each, n) => [`${n}`, each]) ?? [], `${look.field}`).parentElement!.hidden =
    !running || running.fields.length < 2;
  offer(
    'cut',
    [['', 'none'], ...[0, 1].map((axis) => [`${axis}`, `along ${running?.variables[axis]}`] as const)],
    `${look.cut?.axis ?? ''}`,
  ).parentElement!.hidden = look.kind !== 'map';
}

function showTransport(): void {
  const { report } = state;
  const ended = report?.status.outcome !== undefined && report.frame === undefined;
  setText('pause', report?.isPlaying ? 'Pause' : ended ? 'Replay' : 'Run');
  element<HTMLButtonElement>('step').disabled = !report || ended;
  const last = report ? report.times.length - Number(report.times.at(-1) === report.status.time) : 0;
  Object.assign(scrubber, { max: `${last}`, disabled: last === 0 });
  if (!scrubber.matches(':active')) scrubber.value = `${report?.frame ?? last}`;
}

export function mountControls(): void {
  watch(['look', 'running', 'machine'], showViews);
  watch(['report'], showTransport);
  onChoice('quantity', (quantity) => chooseView({ quantity: quantity as Quantity }));
  onChoice('kind', (kind) => chooseView({ kind: kind as Look['kind'] }));
  onChoice('palette', (palette) => changeLook({ palette }));
  onChoice('field', (field) => changeLook({ field: Number(field) }));
  onChoice('cut', (axis) => {
    const [x, y] = state.picture?.window.map(([from, to]) => (from + to) / 2) ?? [0, 0];
    changeLook({ cut: axis === '' ? undefined : { axis: Number(axis), through: state.look.cut?.through ?? [x, y] } });
  });
  element('follow').onchange = (): void => changeLook({ followsPeak: element<HTMLInputElement>('follow').checked });
  element('fit').onclick = resetView;
  element('pause').onclick = reported(togglePlay);
  element('step').onclick = reported(() => engine().step());
  element('restart').onclick = reported(() => restart(state.report?.isPlaying ?? false));
  scrubber.oninput = reported(() => scrubTo(scrubber.valueAsNumber));

  const keys: Record<string, () => unknown> = {
    ' ': togglePlay,
    s: () => element('step').click(),
    r: () => element('restart').click(),
    g: () => element('open-gallery').click(),
    '0': resetView,
    ',': () => state.report && scrubTo(scrubber.valueAsNumber - 1),
    '.': () => state.report && scrubTo(scrubber.valueAsNumber + 1),
    ...Object.fromEntries(QUANTITIES.map((quantity, n) => [n + 1, () => chooseView({ quantity })])),
  };
  document.onkeydown = (event): void => {
    const owners =
      event.key === ' ' ? '.cm-editor, dialog, select, button, summary, [type=checkbox]' : '.cm-editor, dialog, select';
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey || (event.target as Element).closest(owners))
      return;
    event.preventDefault();
    reported(keys[event.key])();
  };
}
