/** How far a run can be trusted, from its spectral tail and the drift of what it should conserve. */
import type { Precision } from '../backend/backend';
import type { Problem } from '../problem/problem';
import type { Measurement } from './diagnostics';

/** Past any of these, the field is wrong by about a part in a thousand or more. */
export const LIMITS = { tail: 1e-3, mass: 1e-3, energy: 1e-3 };

type Cause = keyof typeof LIMITS;

export const brief = (value: number): string => `${Number(value.toPrecision(5))}`;

export class Verdict {
  trustedUntil: number;
  /** The largest relative changes so far; null where there is nothing to compare with. */
  readonly drift: { mass: number | null; energy: number | null } = { mass: null, energy: null };
  private peakAtZoom = 0;
  /** When a peak that zooms had followed fell back. */
  private arrested?: number;
  private reference?: Measurement;
  private readonly failures = new Map<Cause, { time: number; worst: number }>();

  constructor(
    private readonly problem: Problem,
    private readonly precision: Precision,
  ) {
    this.trustedUntil = problem.time.start;
  }

  get unresolved(): boolean {
    return this.failures.has('tail');
  }

  /** A zoom drops the outer field, so the invariants start anew. */
  rebase(measurement: Measurement): void {
    this.reference = measurement;
    this.peakAtZoom = measurement.sample.peak;
  }

  judge(measurement: Measurement): void {
    const { sample, energyScale } = measurement;
    const { sample: first, energyScale: firstScale } = (this.reference ??= measurement);
    const { massConserved, energy } = this.problem.invariants;
    const check = (cause: Cause, value: number): void => {
      if (value <= LIMITS[cause]) return;
      const earlier = this.failures.get(cause) ?? { time: sample.t, worst: value };
      this.failures.set(cause, { ...earlier, worst: Math.max(earlier.worst, value) });
    };
    const follow = (cause: 'mass' | 'energy', change: number, size: number, conserved: boolean): void => {
      if (!(size > 0)) return;
      this.drift[cause] = Math.max(this.drift[cause] ?? 0, Math.abs(change) / size);
      if (conserved) check(cause, Math.abs(change) / size);
    };
    check('tail', sample.tail);
    const [mass, firstMass] = [sample, first].map((row) => row.mass + (row.absorbed ?? 0));
    follow('mass', mass - firstMass, firstMass, massConserved);
    if (this.peakAtZoom > 0 && sample.peak < this.peakAtZoom / 2) this.arrested ??= sample.t;
    if (energy) follow('energy', sample.energy! - first.energy!, Math.max(firstScale, energyScale), energy.conserved);
    if (this.failures.size === 0 && this.arrested === undefined) this.trustedUntil = sample.t;
  }

  /** Once the grid has failed, the invariants follow it; then only the grid is worth a warning. */
  get warnings(): string[] {
    const gridFailed = this.failures.get('tail')?.time ?? Infinity;
    const failures = [...this.failures]
      .filter(([cause, { time }]) => cause === 'tail' || time < gridFailed)
      .map(([cause, { time, worst }]) =>
        this.explain(cause, time, `${worst.toExponential(1)}, over the limit of ${LIMITS[cause].toExponential(0)}`),
      );
    if (this.arrested === undefined) return failures;
    return [
      ...failures,
      `The collapse was arrested by t = ${brief(this.arrested)}, and the field now needs the part of the box that zooms dropped. Remove "zoom", and raise the points.`,
    ];
  }

  private explain(cause: Cause, time: number, figure: string): string {
    const points = this.problem.axes.map(({ name }) => `domain.${name}.points`).join(' or ');
    if (cause !== 'tail') {
      const rounding =
        this.precision === 'single' ? ' If that does not help, rounding is the cause: use --precision double.' : '';
      return `The ${cause} stopped holding at t = ${brief(time)}: its drift reached ${figure}. Lower time.step.${rounding}`;
    }
    if (time === this.problem.time.start) {
      return `The grid does not resolve the initial data: the spectral tail reached ${figure}. Raise ${points}, and check that the data fits the boundaries.`;
    }
    return `The grid stopped resolving the field at t = ${brief(time)}: the spectral tail reached ${figure}. Raise ${points}${this.problem.zoom ? '' : ', follow a collapse with zoom: true'}, or end there with stop.unresolved: true.`;
  }
}
