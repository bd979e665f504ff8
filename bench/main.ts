/** `npm run bench [-- SIZE]`: a whole 2D Strang step, beside jax-js's bare FFT and inverse on the same adapter. */
import { PLAN_NAMES, type Backend } from '../src/backend/backend';
import { GpuMachine } from '../src/backend/gpu/machine';
import { findAdapter, nodePlatform } from '../src/host/dawn';
import { sample } from '../src/problem/grid';
import { planJob } from '../src/run/job';
import { chooseBackend } from '../src/run/platform';
import { jaxTransforms } from './jax';
import { race, type Work } from './timing';

const size = Number(process.argv[2] ?? 512);
const STEP = 1e-4;

async function strangSteps(backend: Backend): Promise<{ work: Work; dispatches: string }> {
  const axis = { range: [-8, 8] as [number, number], points: size };
  const job = planJob({
    equation: 'i*u_t + lap(u) + |u|^2*u = 0',
    domain: { x: axis, y: axis },
    initial: '2*exp(-r^2)',
    time: { end: 1, step: STEP },
  });
  const { problem, space, fields } = job.setup;
  const machine = await backend.load(job.programs);
  machine.write(fields[0], sample(problem.initial.formulas[0], space.tables.grid, 0));
  space.tables.refresh(machine, STEP);
  const work: Work = async (times) => {
    await job.stepper.advance(machine, 0, STEP, times);
    await job.diagnostics.peak(machine);
  };
  if (!(machine instanceof GpuMachine)) return { work, dispatches: '' };
  const counted = async (times: number): Promise<number> =>
    -machine.queue.dispatches + (await work(times), machine.queue.dispatches);
  return { work, dispatches: `${(-(await counted(1)) + (await counted(3))) / 2}` };
}

const picked = await chooseBackend({ backend: 'gpu' }, nodePlatform);
const rows: { name: string; work: Work; dispatches: string }[] = [];
for (const plan of PLAN_NAMES) {
  const name = `Townes step, ${plan}${plan === picked.plan ? " (the planner's pick)" : ''}`;
  rows.push({ name, ...(await strangSteps(await chooseBackend({ backend: 'gpu', plan }, nodePlatform))) });
}
rows.push({
  name: 'Townes step, CPU f64',
  ...(await strangSteps(await chooseBackend({ backend: 'cpu' }, nodePlatform))),
});
rows.push({
  name: 'jax-js FFT and inverse',
  dispatches: '',
  work: await jaxTransforms({ requestAdapter: () => findAdapter(true) }, size),
});

const timings = await race(
  rows.map((row) => row.work),
  size * size,
);
const line = (...cells: string[]): void =>
  console.log(cells.map((cell, n) => (n === 0 ? cell.padEnd(44) : cell.padStart(16))).join(''));
console.log(`${size} × ${size} on ${picked.adapter}`);
line('', 'ns per point', 'range', 'dispatches', 'against jax-js');
rows.forEach(({ name, dispatches }, n) => {
  const { median, least, most } = timings[n];
  line(
    name,
    median.toPrecision(4),
    `${least.toPrecision(4)}-${most.toPrecision(4)}`,
    dispatches,
    `${(timings[rows.length - 1].median / median).toFixed(1)}×`,
  );
});
process.exit();
