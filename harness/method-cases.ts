/** A case for every method in the registry, on each of these problems that it takes. */
import type { Method } from '../src/methods/method';
import { METHODS, takes } from '../src/methods/registry';
import { readProblem } from '../src/problem/problem';
import type { Scenario } from '../src/problem/schema';
import type { Sample } from '../src/run/diagnostics';
import { planJob } from '../src/run/job';
import { complete, startJob } from '../src/run/simulation';
import type { Case } from './compare';

const common = { time: { end: 0.1, step: 0.004 }, output: { frames: 1, samples: 2 } };

const PROBLEMS: Record<string, Scenario> = {
  '1D, moving potential': {
    ...common,
    equation: 'i*u_t + u_xx + (|u|^2/(1 + |u|^2) - x*sin(9*t))*u = 0',
    domain: { x: { range: [-8, 8], points: 120 } },
    initial: '2*exp(-x^2 + i*x)',
  },
  '2D, walls': {
    ...common,
    equation: 'i*u_t + lap(u) + |u|^2*u = 0',
    domain: {
      x: { range: [-4, 4], points: 48, boundary: 'neumann' },
      y: { range: [-4, 4], points: 36, boundary: 'dirichlet' },
    },
    initial: '2*exp(-(x - 1)^2 - y^2 + i*y)',
  },
  '2D, absorbing': {
    ...common,
    equation: 'i*u_t + lap(u) + |u|^2*u = 0',
    domain: { x: { range: [-3, 3], points: 24, boundary: 'absorbing' }, y: { range: [-3, 3], points: 20 } },
    initial: 'exp(-(x - 1)^2 - y^2 + 3i*x)',
  },
  '2D, polygon': {
    ...common,
    equation: 'i*u_t + lap(u) - |u|^2*u = 0',
    domain: {
      x: { range: [0, 3], points: 24 },
      y: { range: [0, 2], points: 16 },
      polygon: {
        vertices: [
          [0, 0],
          [3, 0.3],
          [1.1, 2],
        ],
      },
    },
    initial: 'exp(-(x - 1)^2 - y^2)',
  },
  '1D, derivative and nonlocal terms': {
    ...common,
    equation: 'i*u_t + u_xx + i*dx(|u|^2*u)/4 + convolve(exp(-x^2), |u|^2)*u = 0',
    domain: { x: { range: [-8, 8], points: 64 } },
    initial: 'exp(-x^2/2 + i*x)',
  },
  '1D, transparent ends': {
    ...common,
    equation: 'i*u_t + u_xx + u = 0',
    domain: { x: { range: [-5, 5], points: 48, boundary: 'transparent' } },
    initial: 'exp(-2*(x - 3)^2 + 2i*x)',
  },
  '1D, a one-way end': {
    ...common,
    equation: 'i*u_t + u_xx + |u|^2*u = 0',
    domain: {
      x: { range: [-5, 5], points: 48, boundary: { left: 'dirichlet', right: { absorbing: { wavenumber: 2 } } } },
    },
    initial: 'exp(-(x - 3)^2 + 2i*x)',
  },
  '1D, short': {
    ...common,
    time: { end: 0.02, step: 0.002 },
    equation: 'i*u_t + u_xx + |u|^2*u = 0',
    domain: { x: { range: [-5, 5], points: 40, boundary: 'dirichlet' } },
    initial: 'exp(-x^2/2)',
  },
  '1D, linear': {
    ...common,
    equation: 'i*u_t + u_xx - x^2*u/9 = 0',
    domain: { x: { range: [-6, 6], points: 48, boundary: 'dirichlet' } },
    initial: 'exp(-x^2 + i*x)',
  },
  '1D, second order in time': {
    ...common,
    equation: 'u_tt - u_xx + i*u_t + |u|^2*u = 0',
    domain: { x: { range: [-8, 8], points: 64, boundary: 'dirichlet' } },
    initial: { u: 'exp(-x^2/2)', u_t: 'i*x*exp(-x^2/2)' },
  },
  '1D, wave mixing': {
    ...common,
    equation: ['i*u_t + u_xx + v*conj(u) = 0', 'i*v_t + v_xx/2 + u^2 = 0'],
    domain: { x: { range: [-8, 8], points: 64 } },
    initial: { u: '2*exp(-x^2/2 + i*x)', v: 'exp(-x^2/3)' },
  },
};

function methodCase(method: string, name: string, problem: Scenario): Case {
  return {
    group: 'method',
    name: `${method}: ${name}`,
    tolerance: 1e-5,
    planned: true,
    async compute(backend) {
      const rows: Sample[] = [];
      const job = planJob({ ...problem, method });
      const { frame } = await complete(await startJob(job, backend, { onSample: (row) => void rows.push(row) }));
      const diagnostics = Float64Array.from(rows.flatMap((row) => Object.values(row).map((value) => value ?? 0)));
      return [...Object.values(frame.fields), diagnostics];
    },
  };
}

export function problemsFor(method: Method): [name: string, problem: Scenario][] {
  const taken = Object.entries(PROBLEMS).filter(([, problem]) => takes(method, readProblem(problem)));
  if (taken.length === 0) throw new Error(`The harness has no problem that ${method.name} takes. Add one.`);
  return taken;
}

export const METHOD_CASES: readonly Case[] = METHODS.filter(({ cpuOnly }) => !cpuOnly).flatMap((method) =>
  problemsFor(method).map(([name, problem]) => methodCase(method.name, name, problem)),
);
