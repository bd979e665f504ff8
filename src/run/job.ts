import { TooLarge, type Backend, type Machine } from '../backend/backend';
import { smoothNeighbours } from '../backend/basis';
import type { Program } from '../backend/operations';
import { InputError } from '../formula/errors';
import { chooseMethod, type Prepared } from '../methods/registry';
import type { DataSets } from '../problem/data';
import { readProblem, type Problem } from '../problem/problem';
import type { Scenario } from '../problem/schema';
import { inUnits, unitsOf, type Units } from '../problem/units';
import { Diagnostics } from './diagnostics';
import { expectedSteps } from './schedule';
import { brief } from './verdict';

/** A scenario checked and planned, with nothing yet allocated. */
export interface Job extends Prepared {
  /** As the user gave it. `setup.problem` is the same in `units`. */
  readonly problem: Problem;
  readonly units: Units;
  readonly diagnostics: Diagnostics;
  readonly programs: readonly Program[];
}

export function planJob(scenario: Scenario, data?: DataSets, storedUnits?: Units): Job {
  const given = readProblem(scenario, data);
  const choice = chooseMethod(given);
  const units = storedUnits ?? unitsOf(given);
  const { problem, integrands } = inUnits(given, units);
  const plan = choice.method.prepare(problem, choice.options);
  const { stability, order = choice.method.order } = plan.stepper;
  const { step } = problem.time;
  if (stability?.isStrict && step.kind === 'constant' && step.re >= stability.step()) {
    throw new InputError(
      `time.step: ${choice.method.name} is stable here only below ${brief(stability.step() * units.time)}. Lower it, or set method.guard to false to watch it diverge.`,
    );
  }
  const diagnostics = new Diagnostics(plan.setup, plan.stepper, units, integrands);
  const programs = [...plan.stepper.programs, ...diagnostics.programs];
  return {
    ...plan,
    method: { ...choice.method, order },
    problem: { ...given, invariants: problem.invariants },
    units,
    diagnostics,
    programs,
  };
}

export async function loadJob({ programs, setup, method }: Job, backend: Backend): Promise<Machine> {
  if (method.cpuOnly && backend.kind === 'gpu')
    throw new InputError(`method: ${method.name} runs only on the CPU, as ${method.cpuOnly}. Use --backend cpu.`);
  try {
    return await backend.load(programs, expectedSteps(setup.problem));
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    const points = setup.problem.axes.map((axis) => axis.points);
    const fitting = points.map((count) => smoothNeighbours(Math.max(2, count * error.share ** (1 / points.length)))[0]);
    const key = points.length === 1 ? 'domain.x.points' : 'domain.x.points, domain.y.points';
    throw new InputError(
      `${key}: a grid of ${points.join(' × ')} is too large for ${backend.adapter}: ${error.message}. A grid of ${fitting.join(' × ')} fits.`,
    );
  }
}
