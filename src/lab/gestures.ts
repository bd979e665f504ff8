/** Pointer and keys on the picture: pan, zoom, orbit, the value under the cursor, the cut, and a polygon's corners. */
import { brief } from '../workbench';
import { element, setText } from './dom';
import { setKeys } from './editor';
import { axisNames, drawFigure, frame, toCanvas, toWorld } from './figure';
import { lengthOf, type Range, type Window } from './look';
import { engine } from './session';
import { changeLook, FIRST_LOOK, state, watch } from './state';

type Point = readonly [x: number, y: number];

const canvas = element<HTMLCanvasElement>('figure');
/** In CSS pixels. */
const GRIP = 14;

const windowNow = (): Window => state.look.window ?? state.picture!.window;

/** By pixels. */
function move(dx: number, dy: number): void {
  const { kind, orbit } = state.look;
  if (kind === 'surface')
    return changeLook({
      orbit: { ...orbit, turn: orbit.turn - dx / 150, tilt: Math.min(1.5, Math.max(0.05, orbit.tilt + dy / 150)) },
    });
  const shifted = (range: Range, share: number): Range => [
    range[0] + share * lengthOf(range),
    range[1] + share * lengthOf(range),
  ];
  changeLook({ window: [shifted(windowNow()[0], -dx / frame.width), shifted(windowNow()[1], dy / frame.height)] });
}

function zoom(factor: number, [x, y]: Point = [frame.x + frame.width / 2, frame.y + frame.height / 2]): void {
  const { kind, orbit } = state.look;
  if (kind === 'surface')
    return changeLook({ orbit: { ...orbit, distance: Math.min(8, Math.max(1, orbit.distance * factor)) } });
  const scaled = (range: Range, share: number): Range => [
    range[0] + (1 - factor) * share * lengthOf(range),
    range[1] - (1 - factor) * (1 - share) * lengthOf(range),
  ];
  changeLook({
    window: [
      scaled(windowNow()[0], (x - frame.x) / frame.width),
      scaled(windowNow()[1], 1 - (y - frame.y) / frame.height),
    ],
  });
}

export const resetView = (): void => changeLook({ window: undefined, orbit: FIRST_LOOK.orbit });

let isProbing = false;

async function probe(at: Point): Promise<void> {
  if (isProbing || state.look.kind === 'surface') return;
  isProbing = true;
  const place = toWorld(at);
  const value = await engine()
    .valueAt(place)
    .finally(() => (isProbing = false));
  if (!value) return setText('cursor', '');
  const where = axisNames(state.look).flatMap((name, axis) =>
    name ? [`${name} = ${Number(place[axis].toPrecision(6))}`] : [],
  );
  setText(
    'cursor',
    `${where.join(', ')}: modulus ${brief(Math.hypot(...value))}, phase ${Math.atan2(value[1], value[0]).toFixed(3)}`,
  );
}

const cornerAt = ([x, y]: Point): number =>
  state.look.kind !== 'map' || state.look.quantity === 'spectrum'
    ? -1
    : state
        .running!.corners.map((corner) => toCanvas(corner))
        .findIndex((point) => Math.hypot(point[0] - x, point[1] - y) < GRIP);

/** In the box, and rounded to about a thousandth of it. */
function snapped(at: Point): Point {
  const [x, y] = state.running!.axes.map(({ from, to }, axis) => {
    const step = 10 ** Math.floor(Math.log10(to - from) - 2.5);
    return Math.min(to, Math.max(from, Number((Math.round(toWorld(at)[axis] / step) * step).toPrecision(12))));
  });
  return [x, y];
}

export function mountGestures(): void {
  const pointers = new Map<number, Point>();
  let [corner, travelled] = [-1, 0];
  const pointOf = ({ offsetX, offsetY }: MouseEvent): Point => [offsetX, offsetY];
  const spread = (): number => {
    const [a, b] = pointers.values();
    return Math.hypot(a[0] - b[0], a[1] - b[1]);
  };
  canvas.onpointerdown = (event): void => {
    if (!state.picture) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pointOf(event));
    [corner, travelled] = [cornerAt(pointOf(event)), 0];
  };
  canvas.onpointermove = (event): void => {
    const [at, before] = [pointOf(event), pointers.get(event.pointerId)];
    if (!state.picture) return;
    canvas.style.cursor = cornerAt(at) >= 0 || state.look.kind === 'surface' ? 'grab' : 'crosshair';
    if (!before) return void probe(at);
    const apart = pointers.size === 2 ? spread() : 0;
    pointers.set(event.pointerId, at);
    travelled += Math.hypot(at[0] - before[0], at[1] - before[1]);
    if (apart > 0) zoom(apart / spread());
    else if (corner >= 0) drawFigure(state.running!.corners.with(corner, snapped(at)));
    else if (travelled > 3) move(at[0] - before[0], at[1] - before[1]);
  };
  canvas.onpointerup = (event): void => {
    const { cut } = state.look;
    if (!pointers.delete(event.pointerId) || !state.picture) return;
    if (corner >= 0 && travelled > 0) setKeys([['domain', 'polygon', 'vertices', corner], snapped(pointOf(event))]);
    else if (travelled <= 3 && cut) changeLook({ cut: { ...cut, through: toWorld(pointOf(event)) } });
    else if (travelled <= 3) void probe(pointOf(event));
  };
  canvas.onpointercancel = ({ pointerId }): boolean => pointers.delete(pointerId);
  canvas.onpointerleave = ({ pointerType }): void => void (pointerType === 'mouse' && setText('cursor', ''));
  watch(['running'], () => setText('cursor', ''));
  canvas.ondblclick = resetView;
  canvas.onwheel = (event): void => {
    event.preventDefault();
    if (state.picture) zoom(Math.exp(Math.max(-0.5, Math.min(0.5, event.deltaY / 500))), pointOf(event));
  };
  canvas.onkeydown = (event): void => {
    const actions: Record<string, () => void> = {
      ArrowLeft: () => move(30, 0),
      ArrowRight: () => move(-30, 0),
      ArrowUp: () => move(0, 30),
      ArrowDown: () => move(0, -30),
      '+': () => zoom(0.8),
      '=': () => zoom(0.8),
      '-': () => zoom(1.25),
    };
    if (!actions[event.key] || !state.picture || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    actions[event.key]();
  };
}
