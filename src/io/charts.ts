/** Labelled pictures and plots, as SVG. */
import { extent, ticks } from 'd3-array';
import { encode } from 'fast-png';
import { colourise } from './colours';

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export type Range = readonly [from: number, to: number];

export interface Axis {
  readonly label: string;
  readonly range: Range;
  /** In place of round numbers. */
  readonly ticks?: readonly (readonly [at: number, label: string])[];
}

export interface Axes {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
}

export interface Curve {
  readonly label?: string;
  readonly points: readonly (readonly [x: number, y: number])[];
  readonly dashed?: boolean;
  /** A dot at each point, with a line through them or alone. */
  readonly marks?: 'joined' | 'alone';
  readonly colour?: string;
}

const INK = '#22262e';
export const CURVE_COLOURS = ['#1f62b8', '#d1600f', '#2b8a4b', '#8a3fb0', '#b8284f', '#0f8a96'];

export function text(x: number, y: number, content: string, attributes = ''): string {
  const escaped = content
    .replace(/[^\u0020-\uffff]/g, ' ')
    .replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x}" y="${y}" ${attributes}>${escaped}</text>`;
}

const rectangle = ({ x, y, width, height }: Box): string => `x="${x}" y="${y}" width="${width}" height="${height}"`;
const share = (value: number, [from, to]: Range): number => (value - from) / (to - from);
const across = (box: Box, value: number, range: Range): number => box.x + box.width * share(value, range);
const up = (box: Box, value: number, range: Range): number => box.y + box.height * (1 - share(value, range));

export function tickLabel(value: number): string {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(10));
  return (size !== 0 && (size < 1e-3 || size >= 1e5) ? rounded.toExponential().replace('+', '') : `${rounded}`).replace(
    /-/g,
    '−',
  );
}

function frame(box: Box, { title, x, y }: Axes, logarithmic = false): string {
  const bottom = box.y + box.height;
  const mark = (path: string): string => `<path d="${path}" stroke="${INK}"/>`;
  const longLabels = ticks(...x.range, 4).some((value) => tickLabel(value).length > 6);
  const alongX = ticks(...x.range, Math.max(2, box.width / (longLabels ? 110 : 70)));
  const xTicks = (x.ticks ?? alongX.map((value) => [value, tickLabel(value)] as const)).map(([value, label]) => {
    const at = across(box, value, x.range);
    return mark(`M${at} ${bottom}v4`) + text(at, bottom + 17, label, 'text-anchor="middle"');
  });
  const alongY = ticks(...y.range, Math.max(2, box.height / 45))
    .filter((value) => !logarithmic || Number.isInteger(value))
    .map((value) => [value, tickLabel(logarithmic ? 10 ** value : value)] as const);
  const yTicks = (y.ticks ?? alongY).map(([value, label]) => {
    const at = up(box, value, y.range);
    return mark(`M${box.x} ${at}h-4`) + text(box.x - 7, at + 4, label, 'text-anchor="end"');
  });
  return [
    `<rect ${rectangle(box)} fill="none" stroke="${INK}"/>`,
    ...xTicks,
    ...yTicks,
    text(box.x, box.y - 8, title, 'font-size="14"'),
    text(box.x + box.width / 2, bottom + 34, x.label, 'text-anchor="middle" font-size="13"'),
    text(box.x - 46, box.y + box.height / 2 + 4, y.label, 'text-anchor="end" font-size="13"'),
  ].join('');
}

function image(box: Box, values: ArrayLike<number>, columns: number, top: number): string {
  const png = encode({ width: columns, height: values.length / columns, data: colourise(values, top) });
  const data = btoa(Array.from(png, (byte) => String.fromCharCode(byte)).join(''));
  const flip = `translate(0 ${2 * box.y + box.height}) scale(1 -1)`;
  return `<image ${rectangle(box)} transform="${flip}" preserveAspectRatio="none" image-rendering="optimizeSpeed" href="data:image/png;base64,${data}"/>`;
}

/** Values in rows from the bottom up, with a colour bar on the right. */
export function picture(box: Box, axes: Axes, values: Float32Array, columns: number): string {
  const top = values.reduce((a, b) => Math.max(a, b), 0) || 1;
  const bar = { ...box, x: box.x + box.width + 8, width: 10 };
  const labels = ticks(0, top, Math.max(2, box.height / 50)).map((value) =>
    text(bar.x + 14, up(bar, value, [0, top]) + 4, tickLabel(value)),
  );
  const ramp = Array.from({ length: 256 }, (_, level) => level);
  return [image(box, values, columns, top), frame(box, axes), image(bar, ramp, 1, 255), ...labels].join('');
}

/** Curves over `x`. The part from `doubtfulFrom` on is shaded. */
export function plot(
  box: Box,
  title: string,
  x: Axis,
  given: readonly Curve[],
  style: { logarithmic?: boolean; fromZero?: boolean; doubtfulFrom?: number; y?: Axis } = {},
): string {
  const { logarithmic, fromZero, doubtfulFrom = Infinity } = style;
  const curves = given.map((curve) => ({
    ...curve,
    points: curve.points.map(([a, b]) => [a, logarithmic ? Math.log10(b) : b]).filter(([, b]) => Number.isFinite(b)),
  }));
  const [least = 0, high = 0] = extent(curves.flatMap((curve) => curve.points.map(([, value]) => value)));
  const low = fromZero ? 0 : least;
  const margin = 0.06 * (high - low) || 0.06 * Math.abs(high) || 1;
  const fitted: Range = logarithmic
    ? [Math.floor(low - 0.01), Math.ceil(high + 0.01)]
    : [fromZero ? 0 : low - margin, high + margin];
  const { y = { label: '', range: fitted } } = style;
  const start = across(box, doubtfulFrom, x.range);
  const shade =
    doubtfulFrom < x.range[1]
      ? `<rect ${rectangle({ ...box, x: start, width: box.x + box.width - start })} fill="#fbe0dc"/>`
      : '';
  const lines = curves.map(({ points, label, dashed, marks, colour: own }, n) => {
    const colour = own ?? (dashed ? '#7d7f86' : CURVE_COLOURS[n % CURVE_COLOURS.length]);
    const places = points.map(([a, b]) => `${across(box, a, x.range).toFixed(1)},${up(box, b, y.range).toFixed(1)}`);
    const legend = label
      ? text(
          box.x + 8,
          box.y + 17 + 15 * n,
          label,
          `fill="${colour}" stroke="white" stroke-width="3" paint-order="stroke"`,
        )
      : '';
    const line = `<polyline points="${places.join(' ')}" fill="none" stroke="${colour}" stroke-width="1.6" ${dashed ? 'stroke-dasharray="5 4"' : ''}/>`;
    const dots = `<path d="${[...new Set(places)].map((place) => `M${place}h0.01`).join('')}" stroke="${colour}" stroke-width="7" stroke-linecap="round"/>`;
    return [marks === 'alone' ? '' : line, marks && places.length > 0 ? dots : '', legend].join('');
  });
  return [shade, ...lines, frame(box, { title, x, y }, logarithmic)].join('');
}

export function drawing(width: number, height: number, parts: readonly string[]): string {
  const head = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="DejaVu Sans" font-size="11.5" fill="${INK}">`;
  return `${head}<rect width="100%" height="100%" fill="white"/>${parts.join('\n')}</svg>`;
}
