/** How far a run can be trusted, and what to change. docs/results.md gives each test. */
import type { Precision } from '../backend/backend';
import type { Problem } from '../problem/problem';
import type { Measurement } from './diagnostics';
import type { Job } from './job';

/** Past any of these, the field is wrong by about a part in a thousand or more. */
export const LIMITS = { tail: 1e-3, mass: 1e-3, energy: 1e-3, ripple: 1e-3, edge: 1e-4 };

/** The phase that a step may turn, in radians, for a method of order up to 2 and for a higher one. */
const TURNS = [0.5, 1.5];

/** A ripple that starts below this share of the peak is of the size of f32's rounding. */
const FAINT = 2e-5;

type Cause = 'tail' | 'mass' | 'energy' | 'step' | 'stability' | `${'ripple' | 'edge'} ${number}`;

export const brief = (value: number): string => `${Number(value.toPrecision(5))}`;

/** Everything that the verdict remembers. */
export interface Findings {
  trustedUntil: number;
  /** The largest relative changes so far; null where there is nothing to compare with. */
  drift: { mass: number | null; energy: number | null };
  peakAtZoom: number;
  /** When a peak that zooms had followed fell back. */
  arrested?: number;
  reference?: Measurement;
  /** For each axis, at the start, as a share of the peak. */
  ripples?: number[];
  failures: Partial<Record<Cause, { time: number; worst: number; step: number }>>;
}

export class Verdict {
  findings: Findings;
  private readonly problem: Problem;
  private readonly stableStep: number;

  constructor(
    private readonly job: Job,
    private readonly precision: Precision,
  ) {
    this.problem = job.problem;
    this.stableStep = (job.stepper.stability?.step() ?? Infinity) * job.units.time;
    this.findings = {
      trustedUntil: this.problem.time.start,
      drift: { mass: null, energy: null },
      peakAtZoom: 0,
      failures: {},
    };
  }

  get unresolved(): boolean {
    return 'tail' in this.findings.failures;
  }

  /** A mass that should be conserved, and has grown this much, is an instability's. */
  hasExploded({ sample }: Measurement): boolean {
    return this.problem.invariants.massConserved && sample.mass > 1e4 * this.findings.reference!.sample.mass;
  }

  get watchesRipples(): boolean {
    return this.findings.ripples?.some((size) => size < FAINT) ?? true;
  }

  /** A zoom drops the outer field, so the invariants start anew. */
  rebase(measurement: Measurement): void {
    this.findings.reference = measurement;
    this.findings.peakAtZoom = measurement.sample.peak;
  }

  private get mostTurn(): number {
    return TURNS[Number(this.job.method.order > 2)];
  }

  /** `step` is the last one taken, or zero. */
  judge(measurement: Measurement, step: number, ripples?: readonly number[]): void {
    const { findings } = this;
    const { failures, drift } = findings;
    const {
      sample,
      energyScale,
      edges,
      rates: [kinetic, potential],
    } = measurement;
    const reference = (findings.reference ??= measurement);
    const { massConserved, energy } = this.problem.invariants;
    const check = (cause: Cause, value: number, limit: number): void => {
      if (value > limit && value > (failures[cause]?.worst ?? 0))
        failures[cause] = { time: sample.t, step, ...failures[cause], worst: value };
    };
    const follow = (cause: 'mass' | 'energy', change: number, size: number, conserved: boolean): void => {
      if (!(size > 0)) return;
      drift[cause] = Math.max(drift[cause] ?? 0, Math.abs(change) / size);
      if (conserved) check(cause, Math.abs(change) / size, LIMITS[cause]);
    };

    check('tail', sample.tail, LIMITS.tail);
    const [mass, firstMass] = [sample, reference.sample].map((row) => row.mass + (row.absorbed ?? 0));
    follow('mass', mass - firstMass, firstMass, massConserved);
    if (energy)
      follow(
        'energy',
        sample.energy! - reference.sample.energy!,
        Math.max(reference.energyScale, energyScale),
        energy.conserved,
      );
    const rate = this.job.stepper.splits ? 2 * Math.sqrt(kinetic * potential) : kinetic + potential;
    const { step: given } = this.problem.time;
    check('stability', step || (given.kind === 'constant' ? given.re : 0), this.stableStep * (1 - 1e-9));
    if (sample.mass > LIMITS.mass * mass && !this.problem.time.tolerance && !this.problem.equations[0].drag)
      check('step', step * rate, this.mostTurn);
    if (findings.peakAtZoom === 0) {
      edges.forEach(
        (share, axis) => reference.edges[axis]! < LIMITS.edge / 10 && check(`edge ${axis}`, share!, LIMITS.edge),
      );
    } else if (sample.peak < findings.peakAtZoom / 2) findings.arrested ??= sample.t;
    ripples?.forEach((size, axis) => {
      const first = (findings.ripples ??= ripples.map((each) => each / sample.peak))[axis];
      if (first < FAINT) check(`ripple ${axis}`, size / sample.peak, Math.max(LIMITS.ripple, 1000 * first));
    });

    // A field that wraps round is still the periodic problem's solution, and f64 follows a faint ripple truly.
    const isHarmless = (cause: string): boolean =>
      cause.startsWith('edge') || cause === 'stability' || (cause.startsWith('ripple') && this.precision === 'double');
    if (Object.keys(failures).every(isHarmless) && findings.arrested === undefined) findings.trustedUntil = sample.t;
  }

  /** Once the grid has failed, everything else follows it; then only the grid is worth a warning. */
  get warnings(): string[] {
    const { failures, arrested } = this.findings;
    const gridFailed = failures.tail?.time ?? Infinity;
    const causes = (Object.keys(failures) as Cause[]).filter(
      (cause) =>
        cause === 'tail' ||
        failures[cause]!.time < gridFailed ||
        (['step', 'stability'].includes(cause) && failures[cause]!.time === gridFailed),
    );
    const arrest = `The collapse was arrested by t = ${brief(arrested ?? 0)}, and the field now needs the part of the box that zooms dropped. Remove "zoom", and raise the points.`;
    return [
      ...(this.job.stepper.warnings ?? []),
      ...causes.map((cause) => this.explain(cause)),
      ...(arrested === undefined ? [] : [arrest]),
    ];
  }

  private explain(cause: Cause): string {
    const { time, worst, step } = this.findings.failures[cause]!;
    const [kind, axis] = cause.split(' ') as [keyof typeof LIMITS | 'step' | 'stability', '0' | '1'];
    const [when, along] = [`t = ${brief(time)}`, 'xy'[Number(axis)]];
    if (kind === 'step') {
      return `The step is too large for ${this.job.method.name} from ${when} on: the phase turns by up to ${worst.toPrecision(2)} radians in one. Lower time.step by a factor of ${Math.ceil((2 * worst) / this.mostTurn)} or more.`;
    }
    if (kind === 'stability')
      return `A step of ${brief(worst)} is beyond the stability limit of ${this.job.method.name} on this grid. Lower time.step below ${brief(this.stableStep)}.`;
    if (kind === 'edge') {
      return `Mass reached the periodic edge in ${along} at ${when}, and comes back in on the other side. Unless that is meant, widen domain.${along}.range, or use the boundary "absorbing".`;
    }
    if (kind === 'ripple') {
      const remedy =
        this.precision === 'single'
          ? 'Use --precision double, or seed the instability with a larger ripple.'
          : 'The result depends on such details of the data.';
      return `The run amplifies rounding and noise: a ripple along ${along} of ${this.findings.ripples![axis].toExponential(0)} of the peak passed ${LIMITS.ripple} at ${when} and reached ${worst.toExponential(1)}, so the solution is unstable. ${remedy}`;
    }
    const figure = `${worst.toExponential(1)}, over the limit of ${LIMITS[kind].toExponential(0)}`;
    if (kind !== 'tail') {
      const rounding =
        this.precision === 'single' ? ' If that does not help, rounding is the cause: use --precision double.' : '';
      return `The ${kind} stopped holding at ${when}: its drift reached ${figure}. Lower time.${this.problem.time.tolerance ? 'tolerance' : 'step'}.${rounding}`;
    }
    const points = this.problem.axes.map(({ name }) => `domain.${name}.points`).join(' or ');
    if (time === this.problem.time.start) {
      return `The grid does not resolve the initial data: the spectral tail reached ${figure}. Raise ${points}, and check that the data fits the boundaries.`;
    }
    const resonant = (this.job.stepper.resonantStep?.() ?? Infinity) * this.job.units.time;
    const resonance =
      step > resonant
        ? ` If the field is not narrowing, the step is too large for ${this.job.method.name}, and the finest modes resonate: lower time.step below ${resonant.toPrecision(2)}.`
        : '';
    return `The grid stopped resolving the field at ${when}: the spectral tail reached ${figure}. Raise ${points}${this.problem.zoom ? '' : ', follow a collapse with zoom: true'}, or end there with stop.unresolved: true.${resonance}`;
  }
}
