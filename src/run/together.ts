/** Which runs gain from sharing their dispatches, and how they get the machine to share. */
import type { Backend, Machine } from '../backend/backend';
import { loadBatch } from '../backend/batch';
import { formOf } from '../backend/merge';
import { pointsOf } from '../problem/grid';
import type { Job } from './job';
import { expectedSteps } from './schedule';

/** A larger run keeps a device busy by itself. */
const SMALL = 2 ** 14;
const MOST = { members: 128, points: 2 ** 20 };

const sizeOf = (job: Job): number => pointsOf(job.setup.space.tables.grid);

/** How many runs like this one make a full batch. */
export const batchSize = (job: Job): number => Math.min(MOST.members, Math.floor(MOST.points / sizeOf(job)));

/** Runs with the same text take the same steps with the same kernels. One that chooses its steps has none. */
export function kinshipOf(job: Job): string | undefined {
  const { time, output, zoom } = job.setup.problem;
  if (sizeOf(job) > SMALL || time.step.kind !== 'constant' || job.stepper.control || zoom || job.method.cpuOnly)
    return undefined;
  const form = formOf(job.programs);
  return form && JSON.stringify([time.start, time.end, time.step.re, output, form]);
}

export function loadTogether(jobs: readonly Job[], backend: Backend): Promise<Machine[]> {
  const programs = jobs.map((job) => job.programs);
  return loadBatch(backend, programs, expectedSteps(jobs[0].setup.problem));
}
