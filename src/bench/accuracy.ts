/** The time that each method takes to reach a stated error, on a soliton or a packet. */
import type { Backend } from '../backend/backend';
import { METHODS, takes } from '../methods/registry';
import { readProblem } from '../problem/problem';
import type { Scenario } from '../problem/schema';
import { planJob } from '../run/job';
import { complete, startJob } from '../run/simulation';
import type { Summary } from '../run/summary';
import { stableSlowing } from '../run/verify';
import type { Accuracy } from './result';

/** Relative, in L². Single precision and second-order differences both reach it. */
export const TARGET = 1e-3;
/** Points times steps at which the search gives up. */
const MOST_WORK = 2 ** 24;

/** Each method is timed on the first of these that it takes. */
const PROBLEMS: readonly (Pick<Scenario, 'equation' | 'initial'> & { exact: string })[] = [
  { equation: 'i*u_t + u_xx + 2*|u|^2*u = 0', initial: 'u0', exact: 'sech(x + 1 - 2*t)*exp(i*x)' },
  { equation: 'i*u_t + u_xx = 0', initial: 'u0', exact: 'exp(-x^2/(2 + 4i*t))/sqrt(1 + 2i*t)' },
  {
    equation: 'u_tt - u_xx + i*u_t + u - 2*|u|^2*u = 0',
    initial: { u: 'u0', u_t: 'i*u0/2' },
    exact: 'sech(x/2)*exp(i*t/2)/2',
  },
];

function soliton(method: string, points: number, steps: number): Scenario | undefined {
  const known = METHODS.find(({ name }) => name === method)!;
  const scenarios = PROBLEMS.flatMap((problem) =>
    (['periodic', 'dirichlet', { absorbing: { wavenumber: 1 } }] as const).map((boundary): Scenario => {
      const reach = problem.equation.includes('u_tt') ? 24 : 12;
      return {
        ...problem,
        parameters: { u0: problem.exact },
        domain: { x: { range: [-reach, reach], points, boundary } },
        time: { end: 1, step: 1 / steps },
        method,
        output: { frames: 1, samples: 1 },
      };
    }),
  );
  return scenarios.find((scenario) => takes(known, readProblem(scenario)));
}

export const accurateMethods = (): string[] =>
  METHODS.filter(({ name, cpuOnly }) => !cpuOnly && soliton(name, 64, 1)).map(({ name }) => name);

async function summaryOf(scenario: Scenario, backend: Backend): Promise<Summary> {
  return (await complete(await startJob(planJob(scenario), backend))).summary;
}

/** The CPU finds the settings, doubling whichever of the steps and the points helps more; then `tested` is timed. */
export async function timeToError(method: string, tested: Backend, cpu: Backend): Promise<Accuracy> {
  const trial = async (points: number, steps: number): Promise<{ points: number; steps: number; error: number }> => {
    const stable = steps * stableSlowing(soliton(method, points, steps)!);
    const summary = await summaryOf(soliton(method, points, stable)!, cpu);
    return { points, steps: stable, error: summary.outcome === 'completed' ? summary.error!.l2 : Infinity };
  };
  let best = await trial(64, 2);
  while (best.error > 0.95 * TARGET && best.points * best.steps < MOST_WORK) {
    const [longer, finer] = [await trial(best.points, 2 * best.steps), await trial(2 * best.points, best.steps)];
    // While the step is far too long, halving it may not help yet, and more points never will.
    best = finer.error < Math.min(longer.error, 0.8 * best.error) ? finer : longer;
  }
  const { points, steps } = best;
  const { error, seconds } = await summaryOf(soliton(method, points, steps)!, tested);
  return {
    method,
    target: TARGET,
    error: error?.l2 ?? null,
    points,
    steps,
    seconds: seconds.stepping,
    setupSeconds: seconds.setup,
    pass: (error?.l2 ?? Infinity) <= TARGET,
  };
}
