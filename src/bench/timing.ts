export interface Timing {
  /** Nanoseconds per grid point per repetition: the median of the rounds, and their range. */
  readonly median: number;
  readonly least: number;
  readonly most: number;
}

/** Does the work `times` times, and resolves when the device has finished. */
export type Work = (times: number) => Promise<void>;

async function milliseconds(work: Work, times: number): Promise<number> {
  const started = performance.now();
  await work(times);
  return performance.now() - started;
}

/**
 * Times the contestants in turn, round after round, so that a busy moment costs each of them alike.
 * A round lasts about `roundTime` milliseconds, or one repetition if that is longer.
 */
export async function race(
  contestants: readonly Work[],
  points: number,
  roundTime: number,
  rounds: number,
): Promise<Timing[]> {
  const repeats: number[] = [];
  for (const work of contestants) {
    let [times, took] = [1, await milliseconds(work, 1)];
    while (took < roundTime / 3) took = await milliseconds(work, (times *= 3));
    repeats.push(Math.ceil((times * roundTime) / took));
  }
  const samples = contestants.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [n, work] of contestants.entries())
      samples[n].push((1e6 * (await milliseconds(work, repeats[n]))) / repeats[n] / points);
  }
  return samples
    .map((each) => each.sort((a, b) => a - b))
    .map((each) => ({ median: each[rounds >> 1], least: each[0], most: each[rounds - 1] }));
}
