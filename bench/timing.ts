export interface Timing {
  /** Nanoseconds per grid point per repetition: the median of the rounds, and their range. */
  readonly median: number;
  readonly least: number;
  readonly most: number;
}

/** Does the work `times` times, and resolves when the device has finished. */
export type Work = (times: number) => Promise<void>;

const ROUNDS = 5;
const ROUND_TIME = 400;

async function milliseconds(work: Work, times: number): Promise<number> {
  const started = performance.now();
  await work(times);
  return performance.now() - started;
}

/** Times the contestants in turn, round after round, so that a busy moment costs each of them alike. */
export async function race(contestants: readonly Work[], points: number): Promise<Timing[]> {
  const repeats: number[] = [];
  for (const work of contestants) {
    await work(3);
    let times = 2;
    while ((await milliseconds(work, times)) < ROUND_TIME / 2) times *= 2;
    repeats.push(2 * times);
  }
  const samples = contestants.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [n, work] of contestants.entries())
      samples[n].push((1e6 * (await milliseconds(work, repeats[n]))) / repeats[n] / points);
  }
  return samples
    .map((each) => each.sort((a, b) => a - b))
    .map((each) => ({ median: each[ROUNDS >> 1], least: each[0], most: each[ROUNDS - 1] }));
}
