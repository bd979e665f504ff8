import { smoothNeighbours } from '../backend/basis';
import { TooLarge, type Backend, type Machine } from '../backend/backend';
import type { Program } from '../backend/operations';
import { InputError } from '../formula/errors';
import { prepareMethod, type Prepared } from '../methods/registry';
import { readProblem } from '../problem/problem';
import type { Scenario } from '../problem/schema';
import { Diagnostics } from './diagnostics';
import { expectedSteps } from './schedule';

/** A scenario checked and planned, with nothing yet allocated. */
export interface Job extends Prepared {
  readonly diagnostics: Diagnostics;
  readonly programs: readonly Program[];
}

export function planJob(scenario: Scenario): Job {
  const prepared = prepareMethod(readProblem(scenario));
  const diagnostics = new Diagnostics(prepared.setup, prepared.stepper);
  return { ...prepared, diagnostics, programs: [...prepared.stepper.programs, ...diagnostics.programs] };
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
