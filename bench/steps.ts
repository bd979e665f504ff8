/** A 2D Strang step, on the GPU beside jax-js's bare transforms, and on the CPU beside SciPy and C. */
import { PLAN_NAMES } from '../src/backend/backend';
import { strangSquare, type Loaded } from '../src/bench/cases';
import { figure } from '../src/bench/suite';
import { race, type Work } from '../src/bench/timing';
import { findAdapter, nodePlatform } from '../src/host/dawn';
import { chooseBackend, type BackendOptions } from '../src/run/platform';
import { jaxTransforms } from './peers/jax';
import { fftw, scipy } from './peers/process';

const CHECKED_STEPS = 3;

async function report(
  title: string,
  size: number,
  contestants: Readonly<Record<string, Work | undefined>>,
): Promise<void> {
  const present = Object.values(contestants).flatMap((work) => work ?? []);
  const timings = await race(present, size * size, 600, 5);
  console.log(`\n${title.padEnd(48)}ns a point  range         against the first`);
  for (const [name, work] of Object.entries(contestants)) {
    const { median, least, most } = (work && timings[present.indexOf(work)]) ?? {};
    const cells = median
      ? [
          figure(median).padEnd(12),
          `${figure(least!)}-${figure(most!)}`.padEnd(14),
          `${figure(median / timings[0].median)}×`,
        ]
      : ['absent'];
    console.log(name.padEnd(48) + cells.join(''));
  }
}

export async function compareSteps(size: number, folder: string): Promise<void> {
  const load = async (options: BackendOptions): Promise<Loaded> =>
    strangSquare(size, Infinity).load(await chooseBackend(options, nodePlatform));
  const cpu = await load({ backend: 'cpu' });
  const centreOf = async ({ work, result }: Loaded): Promise<Float64Array> =>
    (await work(CHECKED_STEPS).then(result)).slice(size * size + size).slice(0, 2);
  const wanted = await centreOf(cpu);
  const check = (name: string, [re, im]: Iterable<number>, tolerance: number): void => {
    if (!(Math.hypot(re - wanted[0], im - wanted[1]) < tolerance))
      throw new Error(`${name} disagrees with the CPU backend.`);
  };

  const picked = await load({ backend: 'gpu' });
  const other = await load({ backend: 'gpu', plan: PLAN_NAMES.find((plan) => !picked.machine.plan!.startsWith(plan)) });
  for (const each of [picked, other]) check('The GPU', await centreOf(each), 1e-5);
  await report(`${size}², ${(await chooseBackend({ backend: 'gpu' }, nodePlatform)).adapter}`.slice(0, 42), size, {
    [`Townes step, ${picked.machine.plan} (picked for a long run)`]: picked.work,
    [`Townes step, ${other.machine.plan}`]: other.work,
    'jax-js, a bare FFT and inverse': await jaxTransforms({ requestAdapter: () => findAdapter(true) }, size),
  });

  const peers = Object.entries({ 'SciPy step': scipy(size), 'C step, FFTW and OpenMP': fftw(size, folder) });
  for (const [name, peer] of peers) if (peer) check(name, await peer.advance(CHECKED_STEPS), 1e-10);
  const works = peers.map(([name, peer]) => [
    name,
    peer && (async (times: number) => void (await peer.advance(times))),
  ]);
  await report(`${size}², CPU, f64`, size, { 'Townes step': cpu.work, ...Object.fromEntries(works) });
  for (const [, peer] of peers) peer?.close();
  for (const each of [cpu, picked, other]) each.dispose();
}
