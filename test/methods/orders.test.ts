import { expect, test } from 'vitest';
import { METHODS, takes } from '../../src/methods/registry';
import { converge } from '../../src/node';
import { readProblem } from '../../src/problem/problem';
import { expectNear } from '../support/runs';

/** Each method is tested on the first of these that it takes. They are short and smooth, so high orders show above rounding. */
const SOLVED = [
  {
    equation: 'i*u_t + u_xx + (|u|^2 + V)*u = 0',
    parameters: { w: 'exp(-x^2/(2 + 4i*t))/sqrt(1 + 2i*t)', V: '3*cos(3*t) - |w|^2', U: 'w*exp(i*sin(3*t))' },
  },
  { equation: 'i*u_t + u_xx - 4*u = 0', parameters: { U: 'exp(-x^2/(2 + 4i*t) - 4i*t)/sqrt(1 + 2i*t)' } },
  {
    equation: 'u_tt - u_xx + i*u_t + 3*u - 8*|u|^2*u = 0',
    parameters: { U: 'sech(x)*exp(i*t)/2' },
    initial: { u: 'U', u_t: 'i*U' },
  },
];

/** Steps at which the leading term of the error has taken over, and options that take the grid's error away. */
const SETTINGS = {
  yoshida6: { step: 1 / 32 },
  yoshida8: { step: 1 / 4 },
  'integrating-factor': { step: 1 / 64 },
  'runge-kutta': { step: 1 / 64, points: 64 },
  gfdtd: { step: 1 / 32, points: 64 },
  leapfrog: { step: 1 / 512 },
  'eight-point': { points: 512 },
  'moving-mesh': { options: { mesh: 'fixed' } },
};

test.each(METHODS.filter(({ cpuOnly }) => !cpuOnly).map((method) => [method.name, method]))(
  '%s has its declared order in time, and tends to the exact solution',
  async (name, method) => {
    const { step = 1 / 128, points = 256, options } = SETTINGS[name] ?? {};
    const scenarios = SOLVED.flatMap((problem) =>
      ['periodic', 'dirichlet', { absorbing: { wavenumber: 1 } }].map((boundary) => ({
        initial: 'U',
        ...problem,
        exact: 'U',
        domain: { x: { range: [-14, 14], points, boundary } },
        time: { end: 0.5, step },
        method: { name, ...options },
      })),
    );
    const { levels, expected } = await converge(
      scenarios.find((each) => takes(method, readProblem(each))),
      { backend: 'cpu', levels: 3 },
    );
    expect(expected).toBe(method.order);
    expectNear(levels[2].order, method.order, 0.2);
    expect(levels[2].error).toBeLessThan(5e-3);
  },
);
