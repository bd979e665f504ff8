/** The drawing in overview.png: the fields above, and the evidence for the verdict below. */
import type { Scenario } from '../problem/schema';
import type { Sample } from '../run/diagnostics';
import { evenly, type Frame } from '../run/frame';
import type { Summary } from '../run/summary';
import { brief, LIMITS } from '../run/verdict';
import { drawing, picture, plot, text, type Curve, type Range } from './charts';
import { History } from './history';

const WIDTH = 1440;
const MOST_FIELDS = 3;

/** |u| on a coarser grid. Each cell keeps its largest value, so a narrow peak is not lost. */
interface Thumbnail {
  readonly t: number;
  readonly x: Range;
  readonly y: Range;
  readonly columns: number;
  readonly fields: ReadonlyMap<string, Float32Array>;
}

function edges(coordinates: Float64Array): Range {
  const half = (coordinates[1] - coordinates[0]) / 2;
  return [coordinates[0] - half, coordinates[coordinates.length - 1] + half];
}

function thumbnailOf(frame: Frame, most = 512): Thumbnail {
  const { t, x, y, fields } = evenly(frame);
  const [nx, ny] = [x.length, y?.length ?? 1];
  const [columns, rows] = [Math.min(nx, y ? most : 1024), Math.min(ny, most)];
  const shrink = (values: Float64Array): Float32Array => {
    const moduli = new Float32Array(columns * rows);
    for (let row = 0, at = 0; row < ny; row++) {
      const start = Math.floor((row * rows) / ny) * columns;
      for (let column = 0; column < nx; column++, at += 2) {
        const cell = start + Math.floor((column * columns) / nx);
        moduli[cell] = Math.max(moduli[cell], Math.sqrt(values[at] ** 2 + values[at + 1] ** 2));
      }
    }
    return moduli;
  };
  const shown = Object.entries(fields).slice(0, MOST_FIELDS);
  return {
    t,
    x: edges(x),
    y: y ? edges(y) : [0, 1],
    columns,
    fields: new Map(shown.map(([name, values]) => [name, shrink(values)])),
  };
}

const nearest = (frames: readonly Thumbnail[], t: number): Thumbnail =>
  frames.reduce((a, b) => (Math.abs(b.t - t) < Math.abs(a.t - t) ? b : a));

/** A band of the drawing, and its height. */
type Band = (top: number) => { parts: string[]; height: number };

function planeBand(frames: readonly Thumbnail[], name: string): Band {
  const [first, last] = [frames[0], frames[frames.length - 1]];
  // The frames of a zoom crowd into its last instant, so they are chosen by number.
  const isZoomed = first.x[1] - first.x[0] > 1.5 * (last.x[1] - last.x[0]);
  const at = (share: number): Thumbnail =>
    isZoomed ? frames[Math.round(share * (frames.length - 1))] : nearest(frames, first.t + (last.t - first.t) * share);
  const chosen = [...new Set([0, 1 / 3, 2 / 3, 1].map(at))];
  const aspect = (first.x[1] - first.x[0]) / (first.y[1] - first.y[0]);
  const perRow = aspect > 2 ? 2 : 4;
  const pitch = (WIDTH - 20) / perRow;
  const height = Math.min(Math.max((pitch - 135) / aspect, 60), 360);
  const width = Math.min(Math.max(height * aspect, 60), pitch - 135);
  return (top) => ({
    height: Math.ceil(chosen.length / perRow) * (height + 75),
    parts: chosen.map((frame, n) => {
      const box = { x: 80 + (n % perRow) * pitch, y: top + Math.floor(n / perRow) * (height + 75), width, height };
      const axes = {
        title: `|${name}| at t = ${brief(frame.t)}`,
        x: { label: 'x', range: frame.x },
        y: { label: 'y', range: frame.y },
      };
      return picture(box, axes, frame.fields.get(name)!, frame.columns);
    }),
  });
}

function lineBand(frames: readonly Thumbnail[], name: string, span: Range): Band {
  const [first, last] = [frames[0], frames[frames.length - 1]];
  const { columns } = first;
  const height = 320;
  const values = new Float32Array(columns * height);
  for (let row = 0; row < height; row++) {
    // A zoomed frame covers a part of the row.
    const { x, fields } = nearest(frames, span[0] + ((span[1] - span[0]) * (row + 0.5)) / height);
    fields.get(name)!.forEach((value, n) => {
      const column = Math.floor(
        (columns * (x[0] - first.x[0]) + (x[1] - x[0]) * (n + 0.5)) / (first.x[1] - first.x[0]),
      );
      const cell = row * columns + ((column + columns) % columns);
      values[cell] = Math.max(values[cell], value);
    });
  }
  const x = { label: 'x', range: first.x };
  const profile = ({ t, x: [from, to], fields }: Thumbnail): Curve => ({
    label: `t = ${brief(t)}`,
    points: Array.from(fields.get(name)!, (value, n) => [from + ((to - from) * (n + 0.5)) / columns, value]),
  });
  return (y) => ({
    height: height + 75,
    parts: [
      picture(
        { x: 80, y, width: 575, height },
        { title: `|${name}| over time`, x, y: { label: 't', range: span } },
        values,
        columns,
      ),
      plot({ x: 790, y, width: 615, height }, `|${name}|, first and last`, x, [first, last].map(profile), {
        fromZero: true,
      }),
    ],
  });
}

function evidenceBand(samples: readonly Sample[], summary: Summary, span: Range): Band {
  const [first] = samples;
  const { blowUpTime, zooms } = summary;
  const isCountdown = zooms > 0 && blowUpTime !== null;
  const place = (t: number): number => (isCountdown ? -Math.log10(blowUpTime - t) : t);
  const axis = {
    label: isCountdown ? '−log₁₀(time to blow-up)' : 't',
    range: [place(span[0]), place(span[1])] as const,
  };
  const curve = (value: (sample: Sample) => number): Curve => ({
    points: samples.map((sample) => [place(sample.t), value(sample)]),
  });
  const energyTitle =
    first.energy === null
      ? 'energy: none derived'
      : `energy ${first.energy < 0 ? '+' : '−'} ${brief(Math.abs(first.energy))}`;
  const kept = (conserved: boolean): string => (zooms > 0 ? ' (zooms drop some)' : conserved ? '' : ' (not conserved)');
  const limit: Curve = { points: span.map((t) => [place(t), LIMITS.tail]), dashed: true };
  const panels: [title: string, curves: Curve[], logarithmic: boolean][] = [
    ['peak', [curve((each) => each.peak)], summary.peak > 30 * first.peak],
    summary.absorbed === null
      ? [`mass − ${brief(first.mass)}${kept(summary.conserved.mass)}`, [curve((each) => each.mass - first.mass)], false]
      : [
          'mass',
          [
            { label: 'in the box', ...curve((each) => each.mass) },
            { label: 'absorbed', ...curve((each) => each.absorbed!) },
          ],
          false,
        ],
    [
      energyTitle + kept(summary.conserved.energy || first.energy === null),
      [curve((each) => (each.energy ?? NaN) - (first.energy ?? 0))],
      false,
    ],
    ['spectral tail, and its limit', [curve((each) => each.tail), limit], true],
  ];
  return (y) => ({
    height: 245,
    parts: panels.map(([title, curves, logarithmic], n) =>
      plot({ x: 80 + n * 355, y, width: 260, height: 190 }, title, axis, curves, {
        logarithmic,
        fromZero: n === 0 && !logarithmic,
        doubtfulFrom: place(summary.trustedUntil),
      }),
    ),
  });
}

/** One field of one frame, as a labelled picture. */
export function framePicture(frame: Frame, name: string): string {
  const { x, y, columns, fields } = thumbnailOf({ ...frame, fields: { [name]: frame.fields[name] } }, 1024);
  const [title, across] = [`|${name}| at t = ${brief(frame.t)}`, { label: 'x', range: x }];
  const values = fields.get(name)!;
  if (!frame.y) {
    const points = Array.from(values, (value, n) => [x[0] + ((x[1] - x[0]) * (n + 0.5)) / columns, value] as const);
    return drawing(1000, 500, [
      plot({ x: 80, y: 40, width: 880, height: 400 }, title, across, [{ points }], { fromZero: true }),
    ]);
  }
  const aspect = Math.min(Math.max((x[1] - x[0]) / (y[1] - y[0]), 0.2), 8);
  const [width, height] = [Math.min(1024, 800 * aspect), Math.min(800, 1024 / aspect)].map(Math.round);
  return drawing(width + 170, height + 100, [
    picture({ x: 80, y: 40, width, height }, { title, x: across, y: { label: 'y', range: y } }, values, columns),
  ]);
}

export class Overview {
  private readonly samples = new History<Sample>(2000);
  /** The most frames that it keeps. */
  readonly capacity: number;
  private readonly frames: History<Thumbnail>;

  constructor(private readonly scenario: Scenario) {
    this.capacity = scenario.domain.y ? 24 : 320;
    this.frames = new History(this.capacity);
  }

  addSample(sample: Sample): void {
    this.samples.add(sample);
  }

  addFrame(frame: Frame): void {
    this.frames.add(thumbnailOf(frame));
  }

  svg(summary: Summary): string {
    const { scenario } = this;
    const frames = this.frames.entries;
    const span: Range = [frames[0].t, summary.time > frames[0].t ? summary.time : frames[0].t + 1];
    const trusted = summary.warnings.length === 0;
    const verdict = `${summary.trustedUntil < summary.time ? `trusted until t = ${brief(summary.trustedUntil)}` : 'trusted throughout'}${trusted ? '' : '; see the warnings in summary.json'}`;
    const how = `${summary.steps} steps of ${summary.method} on ${summary.adapter}, ${summary.precision} precision`;
    const parts = [
      text(24, 34, scenario.title ?? 'Townes run', 'font-size="20"'),
      text(24, 58, [scenario.equation].flat().join(';   ').slice(0, 170), 'font-size="14"'),
      text(
        24,
        80,
        `${summary.outcome} at t = ${brief(summary.time)}, ${verdict}. ${how}.`,
        `font-size="13" fill="${trusted ? '#1d7a3e' : '#b3261e'}"`,
      ),
    ];
    const fieldBands = [...frames[0].fields.keys()].map((name) =>
      scenario.domain.y ? planeBand(frames, name) : lineBand(frames, name, span),
    );
    let top = 125;
    for (const band of [...fieldBands, evidenceBand(this.samples.entries, summary, span)]) {
      const drawn = band(top);
      parts.push(...drawn.parts);
      top += drawn.height;
    }
    return drawing(WIDTH, Math.ceil(top), parts);
  }
}
