/** Estimates a run's error by running it again with a finer step, a finer grid and other rounding. */
import { roundingOf, type Backend } from '../backend/backend';
import { InputError } from '../formula/errors';
import { constant } from '../formula/tree';
import type { DataSets } from '../problem/data';
import { Interpolant, type Abscissae } from '../problem/interpolant';
import { readProblem, type Problem } from '../problem/problem';
import type { Scenario } from '../problem/schema';
import type { Frame } from './frame';
import { planJob, type Job } from './job';
import { complete, startJob, type Result } from './simulation';
import { brief } from './verdict';

/** Relative errors in L² of the last frame. An estimate is null if its rerun could not be made. */
export interface Verification {
  readonly time: number | null;
  readonly space: number | null;
  readonly rounding: number | null;
  /** Which setting to change. */
  readonly advice: string;
}

/** The most points times steps at which the CPU reruns a GPU's run: about a minute with the finer reruns. */
const AFFORDABLE = 2 ** 29;

/** Errors above these are warned of. */
const NOTABLE = { time: 1e-2, space: 1e-2, rounding: 1e-3 };

/** What reruns need. */
export interface Rerunner {
  readonly data?: DataSets;
  readonly backend: Backend;
  readonly cpu: Backend;
  readonly signal?: { readonly aborted: boolean };
}

/** The run to `end`, with no output on the way, its step divided by `slower` and its points multiplied by `finer`. */
export function refinedScenario({ problem, method }: Job, end: number, slower: number, finer = 1): Scenario {
  const { scenario, axes } = problem;
  const domain = { ...scenario.domain };
  for (const { name, points } of axes) domain[name] = { ...domain[name]!, points: Math.round(finer * points) };
  const { step, start, tolerance } = problem.time;
  const given = step.kind === 'constant' ? Math.min(step.re, end - start) : scenario.time.step;
  return {
    ...scenario,
    domain,
    method: scenario.method ?? method.name,
    time: {
      ...scenario.time,
      end,
      step: `(${given})/${slower}`,
      tolerance: tolerance && tolerance / slower ** method.order,
    },
    // A rerun that blows up a little sooner must still end.
    stop: problem.stop.growth === undefined ? undefined : { growth: 4 * problem.stop.growth },
    output: { frames: 1, samples: 1 },
  };
}

/** By how much the step must be divided to be stable. */
export function stableSlowing(scenario: Scenario, data?: DataSets): number {
  try {
    const { step } = readProblem(scenario, data).time;
    if (step.kind !== 'constant') return 1;
    const { stepper, units } = planJob({ ...scenario, time: { ...scenario.time, step: step.re * 1e-9 } }, data);
    return Math.max(1, Math.ceil(step.re / (0.9 * (stepper.stability?.step() ?? Infinity) * units.time)));
  } catch (error) {
    if (error instanceof InputError) return 1;
    throw error;
  }
}

/** ‖a − b‖/‖b‖ at those points of `a` that `b` covers. */
export function frameDistance(a: Frame, b: Frame, { axes, zoom }: Problem): number {
  const lines = axes.map(({ name, from, to, ends }): Abscissae => {
    const nodes = b[name]!;
    const parities = ends.map(({ kind }) => (kind === 'neumann' ? 1 : kind === 'dirichlet' ? -1 : 0));
    if (zoom) return { nodes };
    return ends[0].kind === 'periodic'
      ? { nodes, period: to - from }
      : { nodes, mirrors: nodes[0] > from && parities.every(Boolean) ? parities : undefined };
  });
  const covers = (place: number, nodes?: Float64Array): boolean =>
    !zoom || !nodes || (place >= nodes[0] && place <= nodes.at(-1)!);
  let [squares, norm] = [0, 0];
  for (const [name, values] of Object.entries(a.fields)) {
    const other = new Interpolant(b.fields[name], lines, 16);
    (a.y ?? [0]).forEach((y, row) =>
      a.x.forEach((x, column) => {
        for (let part = 0; part < 2 && covers(x, b.x) && covers(y, b.y); part++) {
          const wanted = other.at(part, 0, 0, x, y);
          squares += (values[2 * (row * a.x.length + column) + part] - wanted) ** 2;
          norm += wanted ** 2;
        }
      }),
    );
  }
  return squares && Math.sqrt(squares / norm);
}

function adviceFor(
  errors: Omit<Verification, 'advice'>,
  { problem, method, setup }: Job,
  { precision }: Backend,
): Record<keyof typeof errors, string> {
  const points = problem.axes.map(({ name }) => `domain.${name}.points`).join(' and ');
  const gain = Number.isFinite(setup.space.order) ? `; doubling them divides it by ${2 ** setup.space.order}` : '';
  return {
    time: `The step causes an error of ${errors.time?.toExponential(1)}. ${problem.time.tolerance ? 'Lower time.tolerance' : `Lower time.step; halving it divides that by ${2 ** method.order}`}.`,
    space: `The grid causes an error of ${errors.space?.toExponential(1)}. Raise ${points}${gain}.`,
    rounding: `${errors.rounding! > NOTABLE.rounding ? 'The run amplifies rounding to' : 'Rounding causes'} an error of ${errors.rounding?.toExponential(1)}. ${precision === 'single' ? 'Use --precision double.' : 'No setting lowers that.'}`,
  };
}

/** The result with `verify` in its summary, if the run ended well. */
export async function verified(result: Result, job: Job, { data, backend, cpu, signal }: Rerunner): Promise<Result> {
  const { summary, frame } = result;
  const { problem, method, setup } = job;
  if (!['completed', 'collapsed'].includes(summary.outcome)) return result;
  const notes = [...summary.notes];
  const rerun = async (what: string, scenario: Scenario, on: Backend, nudge?: number): Promise<Frame | undefined> => {
    try {
      const again = await complete(await startJob(planJob(scenario, data), on, { nudge }), signal);
      if (again.summary.outcome === 'completed') return again.frame;
      notes.push(`The rerun with ${what} ended as ${again.summary.outcome} at t = ${brief(again.summary.time)}.`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      notes.push(`The rerun with ${what} was refused. ${error.message}`);
    }
    return undefined;
  };
  const distance = (a?: Frame, b?: Frame, order = Infinity, ratio = 2): number | null =>
    a && b ? frameDistance(a, b, problem) / (1 - ratio ** -order) : null;

  // On the CPU the reruns differ by the step or the grid alone, with no rounding to speak of.
  const onCpu = backend.kind === 'cpu' || frame.x.length * (frame.y?.length ?? 1) * summary.steps <= AFFORDABLE;
  const judge = onCpu ? cpu : backend;
  const isFixed = problem.time.step.kind === 'constant' && !job.stepper.control;
  const taken = {
    ...job,
    problem: isFixed
      ? { ...problem, time: { ...problem.time, step: constant((summary.time - problem.time.start) / summary.steps) } }
      : problem,
  };
  const refined = (slower: number, finer?: number): Scenario => refinedScenario(taken, summary.time, slower, finer);
  const same = summary.outcome === 'completed' ? problem.scenario : refined(1);
  const nudge = judge === backend ? 1 + 4 * roundingOf(backend) : 1;
  const twin = await rerun('other rounding', same, judge, nudge);
  const own = same === problem.scenario ? frame : await rerun('the same settings', same, backend);
  const base = !isFixed && same === problem.scenario ? await rerun('the same settings', refined(1), judge) : twin;

  const halved = await rerun('half the step', refined(2), judge);
  // The cells of a polygon cannot be interpolated, but a third of each shares its centre.
  const finer = problem.polygon ? 3 : 2;
  // A finer grid may put the step past an explicit method's limit, and both runs then take a shorter one.
  const slower = stableSlowing(refined(1, finer), data);
  const coarse = slower > 1 ? await rerun('a shorter step', refined(slower), judge) : base;
  const fine = await rerun('a finer grid', refined(slower, finer), judge);
  const errors = {
    time: distance(base, halved, method.order),
    space: distance(coarse, fine, setup.space.order, finer),
    rounding: distance(own, twin),
  };

  const advice = adviceFor(errors, job, backend);
  const causes = (['time', 'space', 'rounding'] as const)
    .filter((cause) => errors[cause] !== null)
    .sort((a, b) => errors[b]! - errors[a]!);
  const warnings = [
    ...summary.warnings,
    ...causes.filter((cause) => errors[cause]! > NOTABLE[cause]).map((cause) => advice[cause]),
  ];
  return {
    frame,
    summary: {
      ...summary,
      warnings,
      notes,
      verify: { ...errors, advice: advice[causes[0]] ?? 'No rerun reached the end; see the notes.' },
    },
  };
}
