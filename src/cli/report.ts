import type { Summary } from '../node';
import { table } from './lists';

export const brief = (value: number, digits = 6): string => `${Number(value.toPrecision(digits))}`;

export function duration(seconds: number): string {
  if (seconds < 100) return `${brief(seconds, 2)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${brief(seconds / 3600, 2)} h`;
}

export function report(summary: Summary, folder: string): string {
  const { outcome, time, steps, step, peak, peakAt, drift, conserved, error, blowUpTime, warnings, seconds, verify } =
    summary;
  const place = peakAt
    ? ` at ${peakAt.map((value, axis) => `${'xy'[axis]} = ${brief(Math.abs(value) < 1e-6 / peak ? 0 : value, 5)}`).join(', ')}`
    : '';
  const drifts = (['mass', 'energy'] as const).flatMap((name) =>
    drift[name] === null
      ? []
      : [`${name} ${drift[name].toExponential(1)}${conserved[name] ? '' : ' (not an invariant here)'}`],
  );
  const rows = [
    [
      'outcome',
      `${outcome} at t = ${brief(time)}, after ${steps} steps${step === null ? '' : ` (the last of ${brief(step, 3)})`}`,
    ],
    [
      'verdict',
      summary.trustedUntil >= time
        ? `trusted to the end${warnings.length > 0 ? ', but see the warning' : ''}`
        : `trusted until t = ${brief(summary.trustedUntil)}`,
    ],
    ['peak', brief(peak) + place],
    ['drift', drifts.join(', ')],
    ['error', error ? `${error.l2.toExponential(2)} relative L², ${error.max.toExponential(2)} at most` : ''],
    [
      'estimates',
      verify
        ? (['time', 'space', 'rounding'] as const)
            .map((cause) => `${cause} ${verify[cause]?.toExponential(1) ?? 'unknown'}`)
            .join(', ')
        : '',
    ],
    ['advice', verify?.advice ?? ''],
    ['next', outcome === 'interrupted' || outcome === 'device-lost' ? `townes resume ${folder}` : ''],
    ['absorbed', summary.absorbed === null ? '' : `a mass of ${brief(summary.absorbed)} has left the box`],
    ['zooms', summary.zooms > 0 ? `${summary.zooms}` : ''],
    ['blow-up', blowUpTime === null ? '' : `near t = ${brief(blowUpTime)}, by extrapolation`],
    ['took', `${duration(seconds.stepping)}, and ${duration(seconds.setup)} to set up`],
    ['output', folder],
  ];
  return [table(rows.filter(([, text]) => text !== '')), ...remarks(summary)].join('\n');
}

export const remarks = ({ notes, warnings }: Summary): string[] => [
  ...notes.map((note) => `note: ${note}`),
  ...warnings.map((warning) => `warning: ${warning}`),
];
