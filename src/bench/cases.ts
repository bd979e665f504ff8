/** What the benchmark times. Each case can also give its result, to be checked against the CPU's. */
import { array, countOf, lineShape, SCALAR, type DeviceArray, type Shape } from '../backend/arrays';
import type { Backend, Machine } from '../backend/backend';
import { loadBatch } from '../backend/batch';
import { map, max, reduce, sum, transform, tridiagonal, type Operation } from '../backend/operations';
import { program } from '../backend/program';
import { onLine } from '../backend/views';
import { formula } from '../formula/template';
import { abs2, add, call, constant } from '../formula/tree';
import { initialFields } from '../methods/initial-data';
import type { Scenario } from '../problem/schema';
import { planJob } from '../run/job';
import type { Work } from './timing';

export interface Loaded {
  readonly machine: Machine;
  readonly work: Work;
  result(): Promise<Float64Array>;
  dispose(): void;
}

export interface Case {
  readonly name: string;
  readonly points: number;
  load(backend: Backend): Promise<Loaded>;
}

/** Large enough that a kernel that did nothing would miss the check by far. */
export const STEP = 2e-3;
/** The planner chooses as for a run of this many points times steps: a few minutes on a software adapter. */
const WORK = 2 ** 29;

export function beam(
  points: readonly number[],
  more: Partial<Scenario> = {},
  boundary: 'periodic' | 'neumann' = 'periodic',
): Scenario {
  const [x, y] = points.map((count) => ({ range: [-8, 8] as [number, number], points: count, boundary }));
  return {
    equation: 'i*u_t + lap(u) + |u|^2*u = 0',
    domain: { x, y },
    initial: '2*exp(-r^2)',
    time: { end: 1, step: STEP },
    method: 'strang',
    ...more,
  };
}

/** A program that reads one value of an array, and whose result can be waited for. */
function probeOf(of: DeviceArray): { probe: ReturnType<typeof program>; value: DeviceArray } {
  const value = array('probe', [1, 1, of.shape[2]], 'complex');
  return { probe: program('probe', [map([value, onLine(onLine(of, 0, 0), 1, 0)])]), value };
}

/** Several scenarios make a batch. With `samples`, each step is closed and measured. */
export function stepping(name: string, scenarios: readonly Scenario[], { samples = false, work = WORK } = {}): Case {
  const { x, y } = scenarios[0].domain;
  const points = Number(x.points) * Number(y?.points ?? 1) * scenarios.length;
  return {
    name,
    points,
    async load(backend) {
      const jobs = scenarios.map((scenario) => planJob(scenario));
      const probes = jobs.map(({ setup }) => probeOf(setup.fields[0]));
      const programs = jobs.map((job, n) => [...(samples ? job.programs : job.stepper.programs), probes[n].probe]);
      const machines =
        jobs.length > 1
          ? await loadBatch(backend, programs, work / points)
          : [await backend.load(programs[0], work / points)];
      const forAll = <Value>(act: (machine: Machine, n: number) => Promise<Value>): Promise<Value[]> =>
        Promise.all(machines.map(act));
      await forAll(async (machine, n) => {
        machine.write(jobs[n].setup.fields[0], (await initialFields(jobs[n], Infinity))[0]);
        jobs[n].setup.space.tables.refresh(machine, STEP);
      });
      const send: Work = async (times) => {
        await forAll(async (machine, n) => {
          for (let pass = 0; pass < (samples ? times : 1); pass++) {
            await jobs[n].stepper.advance(machine, 0, STEP, samples ? 1 : times, {});
            if (samples) await jobs[n].diagnostics.measure(machine, 0);
          }
        });
      };
      return {
        machine: machines[0],
        async work(times) {
          await send(times);
          await forAll((machine, n) => machine.run(probes[n].probe).then(() => machine.read(probes[n].value)));
        },
        result: async () => (await forAll((machine, n) => machine.read(jobs[n].setup.fields[0]))).at(-1)![0],
        dispose: () => machines.forEach((machine) => machine.dispose()),
      };
    },
  };
}

function kernel(
  name: string,
  shape: Shape,
  make: (source: DeviceArray, target: DeviceArray) => { operations: Operation[]; result: DeviceArray },
): Case {
  const points = countOf(shape);
  return {
    name,
    points,
    async load(backend) {
      const source = array('source', shape, 'complex', () =>
        new Float64Array(2 * points).map((_, n) => ((n * n) % 1021) / 1021 - 0.5),
      );
      const { operations, result } = make(source, array('target', shape, 'complex'));
      const [timed, { probe, value }] = [program(name, operations), probeOf(result)];
      const machine = await backend.load([timed, probe], WORK / points);
      const send: Work = (times) => machine.run(timed, times);
      return {
        machine,
        async work(times) {
          await send(times);
          await machine.run(probe);
          await machine.read(value);
        },
        result: async () => (await machine.read(result))[0],
        dispose: () => machine.dispose(),
      };
    },
  };
}

/** It reads and writes each point once. */
export const copy = (points: number): Case =>
  kernel('copy', [points / 1024, 1024, 1], (source, target) => ({
    operations: [map([target, source])],
    result: target,
  }));

export const strangSquare = (size: number, work?: number): Case =>
  stepping(`Strang, ${size}²`, [beam([size, size])], { work });

const PLANE: Shape = [512, 512, 1];

function solve(name: string, shape: Shape, axis: number): Case {
  const potential = array('potential', lineShape(axis, shape[axis]), 'real', () =>
    new Float64Array(shape[axis]).map((_, n) => Math.sin(n)),
  );
  const rows = { lower: constant(0, -1), diagonal: formula`1 + i * (2 + ${potential})`, upper: constant(0, -1) };
  return kernel(name, shape, (source, target) => ({
    operations: [tridiagonal(target, axis, rows, source)],
    result: target,
  }));
}

export const CASES: readonly Case[] = [
  stepping('Strang, 1D, 512', [beam([512])]),
  stepping(
    'Strang, 1D, 512 × 32 parameter values',
    Array.from({ length: 32 }, (_, n) => beam([512], { equation: `i*u_t + u_xx + ${1.5 + n / 32}*|u|^2*u = 0` })),
  ),
  stepping('Strang, 512², between walls', [beam([512, 512], {}, 'neumann')]),
  stepping('Strang and diagnostics, 512²', [beam([512, 512])], { samples: true }),
  kernel('FFT, 512²', PLANE, (source, target) => ({
    operations: [0, 1].map((axis) =>
      transform({ source: axis === 0 ? source : target, target, axis, basis: 'fourier' }, 'forward'),
    ),
    result: target,
  })),
  solve('Cyclic reduction, 512 rows of 512', PLANE, 0),
  solve('Cyclic reduction, 512 columns of 512', PLANE, 1),
  solve('Cyclic reduction, one line of 2^18', [2 ** 18, 1, 1], 0),
  kernel('Sum and maximum, 1024²', [1024, 1024, 1], (source) => {
    const [total, most, both] = (['real', 'real', 'complex'] as const).map((type) => array('total', SCALAR, type));
    const operations = [
      reduce(sum(total, abs2(source)), max(most, call('re', source))),
      map([both, add(formula`${total} / 1024^2`, formula`i * ${most}`)]),
    ];
    return { operations, result: both };
  }),
  stepping('Crank-Nicolson, 1D, 1024', [beam([1024], { method: 'crank-nicolson' })]),
  stepping('Crank-Nicolson, 128²', [beam([128, 128], { method: 'crank-nicolson' })]),
];
