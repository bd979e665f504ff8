/** Draws the engine's picture with its axes, colour bar, walls and cut, all on one canvas, which is also what is saved. */
import { ticks } from 'd3-array';
import { vec3 } from 'gl-matrix';
import { brief, tickLabel, type Outline } from '../workbench';
import { element, themeColour } from './dom';
import { aspectOf, cameraOf, labelOf, lengthOf, type Look, type Picture, type Window } from './look';
import { colourOf } from './palettes';
import { changeLook, state, watch } from './state';

type Pen = CanvasRenderingContext2D;
type Point = readonly [x: number, y: number];
interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

const MARGINS = { left: 70, right: 84, top: 30, bottom: 42 };
/** The share of the height that a line cut takes. */
const CUT_SHARE = 0.3;

const canvas = element<HTMLCanvasElement>('figure');

/** Where the picture lies on the canvas. */
export let frame: Box = { x: 0, y: 0, width: 1, height: 1 };

export function toCanvas([x, y]: Point, [across, up] = state.picture!.window, box = frame): Point {
  return [box.x + (box.width * (x - across[0])) / lengthOf(across), box.y + (box.height * (up[1] - y)) / lengthOf(up)];
}

export function toWorld([x, y]: Point): Point {
  const [across, up] = state.picture!.window;
  return [
    across[0] + (lengthOf(across) * (x - frame.x)) / frame.width,
    up[1] - (lengthOf(up) * (y - frame.y)) / frame.height,
  ];
}

function line(
  pen: Pen,
  points: readonly Point[],
  colour = themeColour('faint'),
  width = 1,
  dashes: number[] = [],
): void {
  pen.beginPath();
  for (const point of points) pen.lineTo(...point);
  pen.setLineDash(dashes);
  Object.assign(pen, { strokeStyle: colour, lineWidth: width }).stroke();
}

function write(pen: Pen, text: string, [x, y]: Point, align: CanvasTextAlign = 'center', isStrong = false): void {
  Object.assign(pen, {
    textAlign: align,
    textBaseline: 'middle',
    fillStyle: themeColour(isStrong ? 'ink' : 'faint'),
    font: `${isStrong ? 14 : 12}px system-ui, sans-serif`,
  }).fillText(text, x, y);
}

const cornersOf = ({ x, y, width, height }: Box): Point[] => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
  [x, y],
];

function axes(pen: Pen, box: Box, window: Window, names: readonly string[]): void {
  const bottom = box.y + box.height;
  line(pen, cornersOf(box));
  for (const value of ticks(...window[0], Math.max(3, box.width / 75))) {
    const [x] = toCanvas([value, 0], window, box);
    line(pen, [
      [x, bottom],
      [x, bottom + 4],
    ]);
    write(pen, tickLabel(value), [x, bottom + 14]);
  }
  for (const value of ticks(...window[1], Math.max(2, box.height / 55))) {
    const [, y] = toCanvas([0, value], window, box);
    line(pen, [
      [box.x - 4, y],
      [box.x, y],
    ]);
    write(pen, tickLabel(value), [box.x - 7, y], 'right');
  }
  write(pen, names[0], [box.x + box.width / 2, bottom + 32], 'center', true);
  write(pen, names[1], [box.x - 60, box.y + box.height / 2], 'center', true);
}

/** The floor under a surface, with ticks along the two edges that face the viewer. */
function floor(pen: Pen, { look, window }: Picture, names: readonly string[]): void {
  const camera = cameraOf(look, window);
  const project = (...point: number[]): Point => {
    const [x, y] = vec3.transformMat4(vec3.create(), [point[0], point[1], 0], camera);
    return toCanvas(
      [x, y],
      [
        [-1, 1],
        [-1, 1],
      ],
    );
  };
  line(
    pen,
    cornersOf({ x: 0, y: 0, width: 1, height: 1 }).map((corner) => project(...corner)),
  );
  window.forEach((range, axis) => {
    const side = Number(axis === 0 ? Math.cos(look.orbit.turn) < 0 : Math.sin(look.orbit.turn) > 0);
    const reach = 0.07 * Math.max(1, aspectOf(window) ** (axis === 0 ? 0.7 : -1)) * (2 * side - 1);
    const at = (share: number, out: number): Point =>
      axis === 0 ? project(share, side + out * reach) : project(side + out * reach, share);
    for (const value of ticks(...range, aspectOf(window) ** (1 - 2 * axis) < 0.4 ? 2 : 4)) {
      const share = (value - range[0]) / lengthOf(range);
      line(pen, [at(share, 0), at(share, 0.3)]);
      write(pen, tickLabel(value), at(share, 1));
    }
    write(pen, names[axis], at(0.5, 2.2), 'center', true);
  });
}

function colourBar(pen: Pen, { look, range }: Picture): void {
  const height = Math.min(Math.max(frame.height, 130), 360);
  const bar = { x: frame.x + frame.width + 14, y: frame.y + (frame.height - height) / 2, width: 12, height };
  const gradient = pen.createLinearGradient(0, bar.y + height, 0, bar.y);
  for (let stop = 0; stop <= 32; stop++) gradient.addColorStop(stop / 32, colourOf(look, stop / 32));
  Object.assign(pen, { fillStyle: gradient }).fillRect(bar.x, bar.y, bar.width, height);
  for (const value of ticks(...range, Math.max(2, height / 55)))
    write(pen, tickLabel(value), [bar.x + 17, toCanvas([0, value], [range, range], bar)[1]], 'left');
}

/** Walls are solid, and absorbing edges dashed. A polygon's corners are handles. */
function walls(pen: Pen, { axes: [x, y] }: Outline, corners: readonly Point[]): void {
  const [across, up] = state.picture!.window;
  const colour = themeColour('wall');
  pen.save();
  pen.beginPath();
  pen.rect(frame.x - 7, frame.y - 7, frame.width + 14, frame.height + 14);
  pen.clip();
  if (corners.length > 0) {
    const points = corners.map((corner) => toCanvas(corner));
    line(pen, [...points, points[0]], colour, 2.5);
    pen.rect(frame.x, frame.y, frame.width, frame.height);
    Object.assign(pen, { fillStyle: themeColour('panel') }).fill('evenodd');
    for (const point of points) {
      pen.beginPath();
      pen.arc(...point, 6, 0, 2 * Math.PI);
      Object.assign(pen, { fillStyle: colour }).fill();
    }
  }
  (corners.length > 0 ? [] : y ? [x, y] : [x]).forEach(({ from, to, walls: kinds }, axis) =>
    [from, to].forEach((at, side) => {
      const ends = (axis === 0 ? up : across).map((other) => toCanvas(axis === 0 ? [at, other] : [other, at]));
      if (kinds[side] !== 'periodic')
        line(pen, ends, colour, 3, ['absorbing', 'transparent'].includes(kinds[side]) ? [6, 6] : []);
    }),
  );
  pen.restore();
}

function cutPlot(pen: Pen, { look, window, range, cut }: Picture, names: readonly string[], top: number): void {
  const { axis, through } = look.cut!;
  line(
    pen,
    window[axis].map((at) => toCanvas(axis === 0 ? [at, through[1]] : [through[0], at])),
    '#fff',
    1,
    [5, 4],
  );
  const box = { x: MARGINS.left, y: top, width: look.room[0], height: canvas.clientHeight - MARGINS.bottom - top };
  const { extent, levels } = cut!;
  const points = levels.map((level, n): Point => [
    extent[0] + (lengthOf(extent) * (n + 0.5)) / levels.length,
    Math.min(level, 1),
  ]);
  line(
    pen,
    points
      .filter(([at]) => at >= window[axis][0] && at <= window[axis][1])
      .map((point) => toCanvas(point, [window[axis], [0, 1]], box)),
    themeColour('accent'),
    2,
  );
  axes(pen, box, [window[axis], range], [`${names[axis]}, at ${names[1 - axis]} = ${brief(through[1 - axis])}`, '']);
}

/** The names of the picture's two axes. */
export function axisNames({ kind, quantity }: Look): string[] {
  const [x, y, t] = state.running!.variables;
  return quantity === 'spectrum'
    ? [`k${x}`, kind === 'profile' ? '' : `k${y}`]
    : [x, kind === 'history' ? t : kind === 'profile' ? '' : y];
}

/** `corners` stand in for the polygon's while one is dragged. */
export function drawFigure(corners = state.running?.corners ?? []): void {
  const { picture, running } = state;
  [canvas.width, canvas.height] = [canvas.clientWidth, canvas.clientHeight].map((size) =>
    Math.round(size * devicePixelRatio),
  );
  const pen = canvas.getContext('2d')!;
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { fillStyle: themeColour('paper') }).fillRect(0, 0, canvas.clientWidth, canvas.clientHeight);
  if (!picture || !running) return;
  const { bitmap, look, window, range } = picture;
  const [width, height] = [bitmap.width / look.ratio, bitmap.height / look.ratio];
  frame = {
    x: Math.round(MARGINS.left + (look.room[0] - width) / 2),
    y: Math.round(MARGINS.top + (look.room[1] - height) / 2),
    width,
    height,
  };
  const names = axisNames(look);
  if (look.kind === 'surface') floor(pen, picture, names);
  pen.drawImage(bitmap, frame.x, frame.y, width, height);
  const [low, high] = window[1].map((level) => range[0] + level * lengthOf(range));
  if (look.kind !== 'surface') axes(pen, frame, look.kind === 'profile' ? [window[0], [low, high]] : window, names);
  if (look.kind !== 'surface' && look.quantity !== 'spectrum') walls(pen, running, corners);
  for (const node of look.kind === 'profile' && look.quantity !== 'spectrum' ? (picture.nodes ?? []) : []) {
    const [x] = toCanvas([node, 0]);
    if (x >= frame.x && x <= frame.x + width)
      line(
        pen,
        [
          [x, frame.y],
          [x, frame.y + 10],
        ],
        themeColour('second'),
      );
  }
  if (look.kind !== 'profile') colourBar(pen, picture);
  if (picture.cut) cutPlot(pen, picture, names, MARGINS.top + look.room[1] + MARGINS.bottom + 8);
  const label = labelOf(look.quantity, running.fields[look.field]);
  write(
    pen,
    look.kind === 'history' ? label : `${label} at ${running.variables[2]} = ${Number(picture.t.toPrecision(7))}`,
    [frame.x, frame.y - 16],
    'left',
    true,
  );
  canvas.dataset.frame = JSON.stringify({ ...frame, window, t: picture.t, kind: look.kind, quantity: look.quantity });
}

export function mountFigure(): void {
  const fit = (): void => {
    const { look } = state;
    const share = look.cut && look.kind === 'map' ? 1 - CUT_SHARE : 1;
    const room = [
      canvas.clientWidth - MARGINS.left - MARGINS.right,
      share * canvas.clientHeight - MARGINS.top - MARGINS.bottom,
    ].map((size) => Math.max(40, Math.round(size)));
    if (`${room}` !== `${look.room}` || look.ratio !== devicePixelRatio)
      changeLook({ room: [room[0], room[1]], ratio: devicePixelRatio });
  };
  new ResizeObserver(() => (fit(), drawFigure())).observe(canvas);
  watch(['look'], fit);
  watch(['picture'], () => drawFigure());
}
