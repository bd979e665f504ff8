import type { Summary } from '../node';
import { table } from './lists';

export const brief = (value: number, digits = 6): string => `${Number(value.toPrecision(digits))}`;

export function duration(seconds: number): string {
  if (seconds < 100) return `${brief(seconds, 2)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${brief(seconds / 3600, 2)} h`;
}

export function report(summary: Summary, folder: string): string {
  const { outcome, time, steps, step, peak, peakAt, drift, conserved, error, blowUpTime, warnings, seconds } = summary;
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
    ['verdict', warnings.length === 0 ? 'trusted to the end' : `trusted until t = ${brief(summary.trustedUntil)}`],
    ['peak', brief(peak) + place],
    ['drift', drifts.join(', ')],
    ['error', error ? `${error.l2.toExponential(2)} relative L², ${error.max.toExponential(2)} at most` : ''],
    ['absorbed', summary.absorbed === null ? '' : `a mass of ${brief(summary.absorbed)} has left the box`],
    ['zooms', summary.zooms > 0 ? `${summary.zooms}` : ''],
    ['blow-up', blowUpTime === null ? '' : `near t = ${brief(blowUpTime)}, by extrapolation`],
    ['took', `${duration(seconds.stepping)}, and ${duration(seconds.setup)} to set up`],
    ['output', folder],
  ];
  return [table(rows.filter(([, text]) => text !== '')), ...warnings.map((warning) => `warning: ${warning}`)].join(
    '\n',
  );
}
