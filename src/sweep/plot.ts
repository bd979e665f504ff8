/** A sweep's picture: a map of the outcomes, and the main figures along one key. */
import { extent, group, pairs } from 'd3-array';
import { CURVE_COLOURS, drawing, plot, text, tickLabel, type Axis, type Box, type Curve } from '../io/charts';
import type { SweepRow } from './results';
import { numberOf } from './vary';

const OUTCOME_COLOURS: Readonly<Record<string, string>> = {
  completed: '#1f62b8',
  collapsed: '#d1600f',
  unresolved: '#8a3fb0',
  diverged: '#b8284f',
  failed: '#22262e',
};
const UNFINISHED = '#b4b8c0';

/** The first four that any member has are drawn. A drift counts only where the equation conserves the quantity. */
const PANELS = [
  { column: 'peak', title: 'Peak at the end' },
  { column: 'time', title: 'Time reached' },
  { column: 'error.l2', title: 'Relative error in L²', logarithmic: true },
  { column: 'drift.energy', title: 'Drift of the energy', logarithmic: true },
  { column: 'drift.mass', title: 'Drift of the mass', logarithmic: true },
  { column: 'trustedUntil', title: 'Trusted until' },
];

const [WIDTH, LEFT, PANEL] = [1020, 130, { width: 380, height: 200, gap: 90 }];

const shortened = (label: string, most: number): string =>
  label.length > most ? `${label.slice(0, most - 1)}…` : label;

/** Names at 0, 1, 2 and so on, as many of them as fit. */
function named(label: string, names: readonly string[], room: number, letters: number): Axis {
  const stride = Math.ceil(names.length / room);
  const ticks = names.flatMap((name, n) => (n % stride === 0 ? [[n, shortened(name, letters)] as const] : []));
  return { label, range: [-0.5, names.length - 0.5], ticks };
}

/** Words, and numbers in equal ratios, stand at equal distances. */
function axisOf(key: string, values: readonly string[]): { axis: Axis; placeOf(value: string): number } {
  const numbers = new Map(values.map((value) => [value, numberOf(value)!]));
  const isNumeric = values.length > 1 && ![...numbers.values()].includes(undefined!);
  const rising = isNumeric ? values.toSorted((a, b) => numbers.get(a)! - numbers.get(b)!) : values;
  const ratios = pairs(rising, (a, b) => numbers.get(b)! / numbers.get(a)!);
  if (
    !isNumeric ||
    (ratios.length > 1 && ratios.every((ratio) => ratio > 1.2 && Math.abs(ratio / ratios[0] - 1) < 1e-6))
  ) {
    const places = new Map(rising.map((value, n) => [value, n]));
    const letters = Math.floor(56 / Math.min(values.length, 6));
    return { axis: named(key, rising, 6, letters), placeOf: (value) => places.get(value)! };
  }
  const [low, high] = extent(numbers.values()) as [number, number];
  const margin = 0.04 * (high - low) || 1;
  return { axis: { label: key, range: [low - margin, high + margin] }, placeOf: (value) => numbers.get(value)! };
}

function legend(y: number, entries: readonly (readonly [label: string, colour: string])[]): string {
  let x = LEFT;
  return entries
    .map(([label, colour]) => {
      const entry = text(x, y, `● ${label}`, `fill="${colour}" font-size="12.5"`);
      x += 7 * label.length + 32;
      return entry;
    })
    .join('');
}

export function sweepPlot(
  title = 'Sweep',
  keys: readonly string[],
  rows: readonly SweepRow[],
  thresholds: readonly { readonly value: number }[] = [],
): string {
  const valuesOf = (key: string): string[] => [...new Set(rows.map((row) => `${row[key]}`))];
  const isNumeric = (key: string): boolean =>
    valuesOf(key).length > 1 && valuesOf(key).every((value) => numberOf(value) !== undefined);
  const along = keys.find(isNumeric) ?? keys[0];
  const others = keys.filter((key) => key !== along);
  const { axis, placeOf } = axisOf(along, valuesOf(along));
  const place = (row: SweepRow): number => placeOf(`${row[along]}`);
  const labelOf = (row: SweepRow): string => others.map((key) => row[key]).join(', ');
  const lines = group(rows, labelOf);
  const levels = new Map([...lines.keys()].map((label, n) => [label, n]));

  const top: Box = {
    x: LEFT,
    y: 84,
    width: 2 * PANEL.width + PANEL.gap,
    height: Math.min(300, 24 + 22 * lines.size),
  };
  const outcomes = [...group(rows, ({ outcome }) => outcome)].map(([outcome, own]) => ({
    outcome,
    colour: OUTCOME_COLOURS[outcome] ?? UNFINISHED,
    marks: 'alone' as const,
    points: own.map((row) => [place(row), levels.get(labelOf(row))!] as const),
  }));
  const y = named('', others.length > 0 ? [...lines.keys()] : [''], 14, 17);
  const found =
    thresholds.length === 1 ? `; it changes at ${tickLabel(Number(thresholds[0].value.toPrecision(6)))}` : '';
  const parts = [
    text(LEFT, 28, shortened(title, 80), 'font-size="18"'),
    legend(
      52,
      outcomes.map(({ outcome, colour }) => [outcome, colour]),
    ),
    plot(top, `Outcome${others.length > 0 ? `, for each ${others.join(', ')}` : ''}${found}`, axis, outcomes, { y }),
  ];

  const isFew = lines.size <= CURVE_COLOURS.length;
  const first = top.y + top.height + (isFew && others.length > 0 ? 100 : 76);
  if (isFew && others.length > 0)
    parts.push(
      legend(
        first - 34,
        [...lines.keys()].map((label, n) => [shortened(label, 100 / lines.size), CURVE_COLOURS[n]]),
      ),
    );
  const isJoined = isNumeric(along);
  const has = (row: SweepRow, column: string): boolean =>
    typeof row[column] === 'number' && row[column.replace('drift', 'conserved')] !== false;
  const varies = (column: string): boolean => new Set(rows.map((row) => row[column] ?? null)).size > 1;
  const panels = PANELS.filter(
    ({ column }) => rows.some((row) => has(row, column)) && (column === 'peak' || varies(column)),
  );
  panels.slice(0, 4).forEach(({ column, title, logarithmic }, n) => {
    const curves = [...lines.values()].map((line): Curve => ({
      points: line
        .filter((row) => has(row, column))
        .map((row) => [place(row), row[column] as number] as const)
        .sort(([a], [b]) => a - b),
      marks: isJoined ? 'joined' : 'alone',
      colour: isFew ? undefined : CURVE_COLOURS[0],
    }));
    const box = { ...PANEL, x: LEFT + (n % 2) * (PANEL.width + PANEL.gap), y: first + (n >> 1) * (PANEL.height + 76) };
    parts.push(plot(box, title, axis, curves, { logarithmic }));
  });
  return drawing(WIDTH, first + Math.ceil(Math.min(4, panels.length) / 2) * (PANEL.height + 76) - 20, parts);
}
