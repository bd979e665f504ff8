/** The read-outs beside the picture. */
import type { Status } from '../index';
import { element } from './dom';

const brief = (value: number): string => `${Number(value.toPrecision(5))}`;

export function showVerdict(text: string, doubtful: boolean): void {
  const verdict = element('verdict');
  if (verdict.textContent !== text) verdict.textContent = text;
  verdict.classList.toggle('doubtful', doubtful);
}

export function showStatus({
  outcome,
  start,
  end,
  time,
  steps,
  sample,
  drift,
  trustedUntil,
  warnings,
  adapter,
  precision,
}: Status): void {
  const withDrift = (value: number | null, change: number | null): string =>
    value === null ? 'none derived' : `${brief(value)}${change === null ? '' : ` (drift ${change.toExponential(1)})`}`;
  const readings = {
    time: `${brief(time)} of ${brief(end)}`,
    peak: brief(sample.peak),
    mass: withDrift(sample.mass, drift.mass),
    energy: withDrift(sample.energy, drift.energy),
    tail: sample.tail.toExponential(1),
    steps: `${steps}`,
    adapter: `${adapter}, ${precision} precision`,
  };
  for (const [id, text] of Object.entries(readings)) element(id).textContent = text;
  element<HTMLProgressElement>('progress').value = (time - start) / (end - start);
  const state = outcome ? `${outcome[0].toUpperCase()}${outcome.slice(1)}: ` : 'Running: ';
  const trust =
    warnings.length === 0 ? `trusted ${outcome ? 'to the end' : 'so far'}` : `trusted until t = ${brief(trustedUntil)}`;
  showVerdict([state + trust, ...warnings].join('\n'), warnings.length > 0);
}
