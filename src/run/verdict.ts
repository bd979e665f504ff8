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
    follow('mass', sample.mass - first.mass, first.mass, massConserved);
    if (energy) follow('energy', sample.energy! - first.energy!, Math.max(firstScale, energyScale), energy.conserved);
    if (this.failures.size === 0) this.trustedUntil = sample.t;
  }

  /** Once the grid has failed, the invariants follow it; then only the grid is worth a warning. */
  get warnings(): string[] {
    const gridFailed = this.failures.get('tail')?.time ?? Infinity;
    return [...this.failures]
      .filter(([cause, { time }]) => cause === 'tail' || time < gridFailed)
      .map(([cause, { time, worst }]) =>
        this.explain(cause, time, `${worst.toExponential(1)}, over the limit of ${LIMITS[cause].toExponential(0)}`),
      );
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
    return `The grid stopped resolving the field at t = ${brief(time)}: the spectral tail reached ${figure}. Raise ${points}, or end there with stop.unresolved: true.`;
  }
}
