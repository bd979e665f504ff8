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
  const diagnostics = new Diagnostics(plan.setup, plan.stepper, units, integrands);
  const programs = [...plan.stepper.programs, ...diagnostics.programs];
  return {
    ...plan,
    method: choice.method,
    problem: { ...given, invariants: problem.invariants },
    units,
    diagnostics,
    programs,
  };
}

export async function loadJob({ programs, setup }: Job, backend: Backend): Promise<Machine> {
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
