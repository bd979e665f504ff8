import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Threads } from '../backend/cpu/simd/threads';
import { InputError } from '../formula/errors';

export const nodeThreads: Threads = {
  get count() {
    const { TOWNES_THREADS: given } = process.env;
    if (given && !/^[1-9]\d*$/.test(given))
      throw new InputError(`TOWNES_THREADS: should be a whole number of at least 1, not "${given}".`);
    return Number(given) || availableParallelism();
  },
  start(source, workerData) {
    const script = `import('node:worker_threads').then(({ workerData }) => (${source})(workerData));`;
    // A thread that cannot start takes no tasks, and the others do its share.
    new Worker(script, { eval: true, workerData, execArgv: [] }).on('error', () => undefined).unref();
  },
};
