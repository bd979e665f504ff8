/** The time to an error of 1e-6 on a 2D beam, on the CPU, beside XMDS2. */
import { beam } from '../src/bench/cases';
import { figure } from '../src/bench/suite';
import { run } from '../src/node';
import { relativeDistance } from '../src/run/frame';
import { xmds, type Solver } from './peers/xmds';

const [SIZE, END, TARGET] = [256, 1, 1e-6];

const townes =
  (method: string): Solver =>
  async (steps) => {
    const scenario = beam([SIZE, SIZE], {
      method,
      time: { end: END, step: END / steps },
      output: { frames: 1, samples: 1 },
    });
    const { frame, summary } = await run(scenario, { backend: 'cpu' });
    return { field: frame.fields.u, seconds: summary.seconds.stepping };
  };

/** Errors are against a far finer step on the same grid. Each solver's effort is aimed by its order until it is just enough. */
export async function compareTimesToError(folder: string): Promise<void> {
  const { field: exact } = await townes('blanes-moan')(1000);
  const solvers: [name: string, solver: Solver | undefined, first: number, order: number][] = [
    ['Townes, blanes-moan', townes('blanes-moan'), 20, 4],
    ['Townes, strang', townes('strang'), 500, 2],
    ['XMDS2, RK4', xmds('RK4', SIZE, END, folder), 100, 4],
    ['XMDS2, ARK45', xmds('ARK45', SIZE, END, folder), 1e5, 1],
    ['XMDS2, ARK89', xmds('ARK89', SIZE, END, folder), 1e4, 1],
  ];
  console.log(`\n${`${SIZE}² to t = ${END}, error ${TARGET}`.padEnd(44)}seconds     error     steps, or 1/tolerance`);
  for (const [name, solver, first, order] of solvers) {
    let best: { seconds: number; error: number; effort: number } | undefined;
    for (let [tries, effort] = [0, first]; solver && tries < 5 && !(best && best.error > TARGET / 2); tries++) {
      const { field, seconds } = await solver(effort);
      const error = relativeDistance(field, exact);
      if (error <= TARGET && !(best && best.seconds < seconds)) best = { seconds, error, effort };
      effort = Math.ceil(effort * (error / (0.85 * TARGET)) ** (1 / order));
    }
    const cells = best
      ? `${figure(best.seconds).padEnd(12)}${best.error.toExponential(1).padEnd(10)}${best.effort}`
      : solver
        ? 'did not reach it'
        : 'absent';
    console.log(name.padEnd(44) + cells);
  }
}
