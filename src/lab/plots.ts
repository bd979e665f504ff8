/** The evidence for the verdict, over time. All four plots are logarithmic, and shaded where trust has ended. */
import { ticks } from 'd3-array';
import type { Sample } from '../index';
import { brief, LIMITS, tickLabel } from '../workbench';
import { element, make, themeColour } from './dom';
import type { Report } from './engine/engine';
import { state, watch } from './state';
import './language';
import 'uplot/dist/uPlot.min.css';
import Plot from 'uplot';

interface Chart {
  readonly id: string;
  title(report: Report): string;
  readonly limit?: number;
  curves(report: Report): Record<string, (readonly [t: number, value: number])[]>;
}

const COLOURS = ['accent', 'second', 'trusted', 'wall'];

const column = ({ samples }: Report, value: (row: Sample) => number): [number, number][] =>
  samples.map((row) => [row.t, value(row)]);

/** Each invariant's change, relative to its first size, or to the mass if it is far smaller than that. */
function drifts(report: Report): ReturnType<Chart['curves']> {
  const [first] = report.samples;
  const valueOf = (row: Sample, name: string): number => row[name]! + (name === 'mass' ? (row.absorbed ?? 0) : 0);
  const names = ['mass', 'energy', 'momentum_x', 'momentum_y'].filter((name) => typeof first[name] === 'number');
  const sizeOf = (name: string): number =>
    Math.abs(first[name]!) > 1e-3 * first.mass ? Math.abs(first[name]!) : first.mass;
  return Object.fromEntries(
    names.map((name) => [
      name.replace('momentum_', 'p'),
      column(report, (row) => Math.abs(valueOf(row, name) - valueOf(first, name)) / sizeOf(name)),
    ]),
  );
}

/** A rise of a few per cent says nothing of a blow-up. */
const blowUpOf = ({ status, samples }: Report): number | null =>
  status.sample.peak > 1.5 * samples[0].peak && state.running?.scenario.stop?.growth ? status.blowUpTime : null;

const CHARTS: readonly Chart[] = [
  { id: 'drift', title: () => 'Drift', curves: drifts },
  {
    id: 'height',
    title: (report) => (blowUpOf(report) === null ? 'Peak' : `Peak; blow-up near ${brief(blowUpOf(report)!)}`),
    curves: (report) => ({ '': column(report, (row) => row.peak) }),
  },
  {
    id: 'tail',
    title: () => 'Spectral tail',
    limit: LIMITS.tail,
    curves: (report) => ({ '': column(report, (row) => row.tail) }),
  },
  {
    id: 'error',
    title: ({ errors }) => `Error ${errors.at(-1)?.[1].toExponential(1) ?? ''}`,
    curves: ({ errors }) => ({ '': [...errors] }),
  },
];

function decorate({ id, limit }: Chart, plot: Plot): void {
  const { report, picture } = state;
  if (!report) return;
  const {
    ctx: pen,
    bbox: { left, top, width, height },
  } = plot;
  const { trustedUntil, sample } = report.status;
  const across = (t: number): number => plot.valToPos(t, 'x', true);
  const fill = (colour: string, alpha: number, ...box: [number, number, number, number]): void =>
    Object.assign(pen, { fillStyle: themeColour(colour), globalAlpha: alpha }).fillRect(...box);
  pen.save();
  if (trustedUntil < sample.t)
    fill('doubtful', 0.14, across(trustedUntil), top, left + width - across(trustedUntil), height);
  if (limit) fill('doubtful', 0.7, left, plot.valToPos(Math.log10(limit), 'y', true), width, 1);
  if (id === 'height' && across(blowUpOf(report) ?? Infinity) < left + width)
    fill('doubtful', 0.7, across(blowUpOf(report)!), top, 1, height);
  if (picture && report.frame !== undefined) fill('ink', 0.6, across(picture.t), top, 1, height);
  pen.restore();
}

/** The values are plotted as their logarithms. */
function newPlot(chart: Chart, count: number): Plot {
  const axis = {
    stroke: () => themeColour('faint'),
    grid: { stroke: () => themeColour('rule'), width: 1 },
    ticks: { show: false },
    font: '11px system-ui, sans-serif',
    gap: 3,
  };
  const range = (_: Plot, least: number, most: number): Plot.Range.MinMax => {
    const top = Math.max(most ?? 0, chart.limit ? Math.log10(chart.limit) : -Infinity);
    const margin = Math.max(0.08 * (top - least), 0.02);
    return least === null ? [-8, 0] : [least - margin, top + margin];
  };
  const splits = (least: number, most: number): number[] =>
    most - least > 1.5
      ? ticks(least, most, 4).filter(Number.isInteger)
      : ticks(10 ** least, 10 ** most, 3).map(Math.log10);
  return new Plot(
    {
      width: 100,
      height: 100,
      legend: { show: false },
      cursor: { show: false },
      padding: [6, 12, 0, 0],
      scales: {
        x: { time: false, range: () => [state.report?.status.start ?? 0, state.report?.status.end ?? 1] },
        y: { range },
      },
      axes: [
        { ...axis, size: 20, values: (_, places) => places.map(tickLabel) },
        {
          ...axis,
          size: 46,

          splits: (_, __, least, most) => splits(least, most),
          values: (_, powers) => powers.map((power) => tickLabel(10 ** power)),
        },
      ],
      series: [
        {},
        ...COLOURS.slice(0, count).map((colour) => ({
          stroke: () => themeColour(colour),
          width: 1.5,
          spanGaps: true,
          points: { show: false },
        })),
      ],
      hooks: { draw: [(plot) => decorate(chart, plot)] },
    },
    [[]],
    element(chart.id).querySelector<HTMLElement>('div')!,
  );
}

const plots = new Map<Chart, Plot>();

export function drawPlots(): void {
  const { report } = state;
  element('plots').style.visibility = report ? '' : 'hidden';
  if (!report) return;
  element('error').hidden = !state.running?.scenario.exact || state.isReplay;
  for (const chart of CHARTS) {
    const curves = Object.entries(chart.curves(report));
    const [caption, room] = element(chart.id).children;
    const keys = curves.map(([name], n) =>
      Object.assign(make('span', {}, name), { style: `color: var(--${COLOURS[n]})` }),
    );
    caption.replaceChildren(chart.title(report), ...keys);
    if (plots.get(chart)?.series.length !== curves.length + 1) {
      plots.get(chart)?.destroy();
      plots.set(chart, newPlot(chart, curves.length));
    }
    const plot = plots.get(chart)!;
    plot.setSize({ width: room.clientWidth, height: room.clientHeight });
    plot.setData([
      curves[0][1].map(([t]) => t),
      ...curves.map(([, points]) => points.map(([, value]) => (value > 0 ? Math.log10(value) : null))),
    ]);
  }
}

export function mountPlots(): void {
  watch(['report'], drawPlots);
  new ResizeObserver(drawPlots).observe(element('plots'));
}
