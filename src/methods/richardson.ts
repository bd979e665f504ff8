/** Richardson's extrapolation of any method: two independent runs, combined so that their leading errors cancel. */
import { z } from 'zod';
import type { Machine } from '../backend/backend';
import { InputError } from '../formula/errors';
import { div } from '../formula/tree';
import type { Problem } from '../problem/problem';
import { initialFields } from './initial-data';
import { setUp, type Memory, type Method, type Plan, type Stepper } from './method';

/** `time` halves the step. `both` halves the spacing, and divides the step so that its error falls as much. */
export const richardsonOption = z.enum(['time', 'both'], { error: 'should be time or both' }).optional();

export function extrapolation(method: Method, refines: 'time' | 'both'): Method {
  const refusal = (why: string): InputError =>
    new InputError(`method.richardson: ${why}. Remove it${refines === 'both' ? ', or set it to time' : ''}.`);
  const prepare = (problem: Problem, options: unknown): Plan => {
    const coarse = method.prepare(problem, options);
    const { space } = coarse.setup;
    const order = coarse.stepper.order ?? method.order;
    if (coarse.stepper.control || coarse.stepper.absorbed || space.position || problem.zoom || method.cpuOnly)
      throw refusal('it needs given steps, on a fixed grid with closed or periodic ends');
    const finer = refines === 'both' ? 2 : 1;
    const slower = refines === 'both' ? 2 ** (space.order / order) : 2;
    const { step } = problem.time;
    const fine = method.prepare(
      {
        ...problem,
        axes: problem.axes.map((axis) => ({ ...axis, points: finer * axis.points })),
        time: { ...problem.time, step: div(step, slower) },
      },
      options,
    );
    const isNested = space.tables.grid.every(({ first }, axis) => first === fine.setup.space.tables.grid[axis].first);
    if (!Number.isInteger(slower) || slower > 64 || !isNested)
      throw refusal(
        'the finer grid must hold the points of the coarser, and the order in space must be a small multiple of that in time',
      );

    const setup = setUp(problem, space);
    space.tables.linked.push(fine.setup.space.tables);
    const runs = [
      { ...coarse, name: 'coarse', parts: 1 },
      { ...fine, name: 'fine', parts: slower },
    ];
    /** Each run has its own part of the memory. */
    const forBoth = async (
      machine: Machine,
      length: number,
      memory: Memory,
      act: (run: (typeof runs)[number], own: Memory) => Promise<void> | undefined,
    ): Promise<void> => {
      for (const run of runs) {
        const own: Memory = { step: memory[run.name] };
        run.setup.space.tables.refresh(machine, length / run.parts);
        await act(run, own);
        memory[run.name] = own.step;
      }
    };
    const [columns, pitch] = [space.shape[0], fine.setup.space.shape[0]];
    const stepper: Stepper = {
      programs: runs.flatMap((run) => run.stepper.programs),
      state: runs.flatMap((run) => [...run.setup.fields, ...(run.stepper.state ?? [])]),
      order: order + 1,
      splits: coarse.stepper.splits,
      warnings: coarse.stepper.warnings,
      stability: fine.stepper.stability && {
        ...fine.stepper.stability,
        step: () => Math.min(...runs.map((run) => run.stepper.stability!.step() * run.parts)),
      },
      begin: (machine, time, length, memory) =>
        forBoth(machine, length, memory, async (run, own) => {
          (await initialFields(run, Infinity)).forEach((values, n) => machine.write(run.setup.fields[n], values));
          await run.stepper.begin?.(machine, time, length / run.parts, own);
        }),
      async advance(machine, time, length, count, memory) {
        await forBoth(machine, length, memory, (run, own) =>
          run.stepper.advance(machine, time, length / run.parts, count * run.parts, own),
        );
        for (const [n, u] of setup.fields.entries()) {
          const [rough, close] = await machine.read(coarse.setup.fields[n], fine.setup.fields[n]);
          const there = (at: number): number =>
            close[2 * finer * (Math.floor(at / 2 / columns) * pitch + ((at >> 1) % columns)) + (at % 2)];
          machine.write(
            u,
            rough.map((value, at) => there(at) + (there(at) - value) / (slower ** order - 1)),
          );
        }
      },
    };
    return { setup, stepper, newSpace: coarse.newSpace };
  };
  return { ...method, prepare };
}
