/** Chooses between the plans by timing them on the user's adapter, and remembers the winner. */
import { version } from '../../../package.json';
import type { Target } from '../../../shaders/kernel';
import { fitsWorkgroup } from '../../../shaders/one-pass';
import { abs2, constant } from '../../formula/tree';
import { array, countOf, SCALAR, type Shape } from '../arrays';
import { ALL_PLANS, PLAN_NAMES, type Machine, type PlanName } from '../backend';
import { max, reduce, spectral, transform, type Program, type SpectralOperation } from '../operations';
import { program } from '../program';
import { withExtent } from '../views';
import type { Gpu } from './device';

/** Where winners are kept. Either call may fail, which only costs another timing. */
export interface Wisdom {
  get(key: string): Promise<string | undefined>;
  set(key: string, plan: PlanName): Promise<void>;
}

/** A trial has at most so many points, and a run of fewer points times steps than `worth` is not timed for. */
const SIZES = { software: { trial: 2 ** 15, worth: 2 ** 26 }, hardware: { trial: 2 ** 22, worth: 2 ** 28 } };
/** A run this many times longer also repays the compiling of radix 32. */
const LONG = 64;
/** A dispatch costs about as much as this many points. */
const LEAST_POINTS = 2 ** 11;
const TRIAL_TIME = 15;

/** Milliseconds a run. */
async function timeOf(machine: Machine, [trial, wait]: readonly Program[]): Promise<number> {
  const timed = async (times: number): Promise<number> => {
    const started = performance.now();
    await machine.run(trial, times);
    await machine.run(wait);
    await machine.read(DONE);
    return performance.now() - started;
  };
  await timed(1);
  // The difference of two timings leaves out the wait for a read-back.
  let [times, before, after] = [4, await timed(1), await timed(4)];
  while (after - before < TRIAL_TIME && times < 2 ** 16) [before, after] = [after, await timed((times *= 4))];
  return (after - before) / (0.75 * times);
}

const DONE = array('done', SCALAR, 'real');

export class Tuner {
  private readonly known = new Map<string, PlanName>();

  constructor(
    private readonly gpu: Gpu,
    private readonly target: Target,
    private readonly load: (programs: readonly Program[], plan: PlanName) => Promise<Machine>,
    private readonly wisdom?: Wisdom,
  ) {}

  async choose(programs: readonly Program[], runs: number): Promise<PlanName> {
    const { gpu, target, wisdom } = this;
    const sizes = SIZES[gpu.software ? 'software' : 'hardware'];
    // Barriers are cheap on a GPU and trips through memory are dear; on a CPU it is the other way round.
    const guess = gpu.software ? 'staged' : 'one-pass';
    const spectrals = programs.flatMap(({ operations }) => operations.filter((each) => each.kind === 'spectral'));
    const fitting = spectrals.filter(({ source, axis }) => fitsWorkgroup(source.shape[axis], target));
    if (spectrals.length > 0 && fitting.length === 0) return 'staged';
    // Columns are the harder case for both plans.
    const sample = fitting.find(({ axis }) => axis === 1) ?? fitting[0];
    const worth = sample ? (Math.max(countOf(sample.source.shape), LEAST_POINTS) * runs) / sizes.worth : 0;
    if (worth < 1) return guess;

    const key = [
      version,
      gpu.name,
      target.format.realType,
      sample.source.shape.join('×'),
      sample.basis,
      worth < LONG ? 'short' : 'long',
    ].join(', ');
    const kept = this.known.get(key) ?? (await wisdom?.get(key).catch(() => undefined));
    let plan = ALL_PLANS.find((name) => name === kept);
    if (!plan) {
      plan = await this.race(PLAN_NAMES, sample, sizes.trial);
      if (worth >= LONG && target.format.words === 1)
        plan = await this.race([plan, `${plan}-32` as PlanName], sample, sizes.trial);
    }
    if (plan !== kept) await wisdom?.set(key, plan).catch(() => undefined);
    this.known.set(key, plan);
    return plan;
  }

  private async race(
    plans: readonly PlanName[],
    { source, axis, basis }: SpectralOperation,
    points: number,
  ): Promise<PlanName> {
    const { shape } = source;
    const lines = Math.max(1, Math.min(countOf(shape), points) / shape[axis]) | 0;
    const trialShape: Shape =
      shape[1] === 1 ? [shape[0], 1, lines] : withExtent([shape[0], shape[1], 1], 1 - axis, lines);
    const u = array('trial', trialShape, 'complex', () => new Float64Array(2 * countOf(trialShape)).fill(1));
    const along = { source: u, target: array('result', trialShape, 'complex'), axis, basis };
    // One transform compiles soonest, but only a whole product shows that a 1D step can loop in its dispatch.
    const operation = shape[1] === 1 ? spectral(along, constant(0, 1)) : transform(along, 'forward');
    const programs = [program('trial', [operation]), program('wait', [reduce(max(DONE, abs2(u)))])];
    const machines = await Promise.all(plans.map((plan) => this.load(programs, plan)));
    try {
      const times = [];
      for (const machine of machines) times.push(await timeOf(machine, programs));
      return plans[times.indexOf(Math.min(...times))];
    } finally {
      for (const machine of machines) machine.dispose();
    }
  }
}
