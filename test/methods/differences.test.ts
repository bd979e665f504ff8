import { describe, expect, test } from 'vitest';
import { example, expectNear, ordersOf, record } from '../support/runs';

const output = { frames: 1, samples: 4 };
const METHODS = ['crank-nicolson', 'relaxation', 'adi'];

/** An equation whose source makes w its solution. */
const forced = (w, domain, g = '|#|^2') => ({
  equation: `i*u_t + lap(u) + ${g.replaceAll('#', 'u')}*u = i*∂_t w + lap(w) + ${g.replaceAll('#', 'w')}*w`,
  parameters: { w },
  domain,
  initial: 'w',
  exact: 'w',
});
const unit = (points, boundary) => ({ range: [0, 1], points, boundary });

const PROBLEMS = {
  'a periodic line, saturable': (n) =>
    forced('exp(i*sin(x) + t)/2', { x: { range: [0, '2*pi'], points: 4 * n } }, '9/(1 + |#|^2)'),
  'Robin ends': (n) =>
    forced('exp(x + 2i*x - i*t)/2', { x: unit(n, { left: { robin: '-1 - 2i' }, right: { robin: '1 + 2i' } }) }),
  'data on four walls': (n) =>
    forced('exp(x*y + 2i*x - 3i*t*(1 + y))/2', { x: unit(n, { dirichlet: 'w' }), y: unit(n, { dirichlet: 'w' }) }),
  'Neumann and mixed walls': (n) =>
    forced('cos(pi*x)*sin(pi*y/2)*exp(-3i*t)', {
      x: unit(n, 'neumann'),
      y: unit(n, { left: 'dirichlet', right: 'neumann' }),
    }),
};

describe.each(METHODS)('%s', (method) => {
  test.each(Object.keys(PROBLEMS))('has order 2 in space and time together: %s', async (name) => {
    const errors = [];
    for (const n of [16, 32, 64]) {
      errors.push(
        (await record({ ...PROBLEMS[name](n), method, time: { end: 0.25, step: 0.25 / n }, output })).summary.error.l2,
      );
    }
    expectNear(ordersOf(errors)[1], 2, 0.15);
  });

  test('has order 2 in time, with a step that changes', async () => {
    const errors = [];
    for (const step of [0.02, 0.01]) {
      const scenario = {
        ...forced('(1 + x^2 + y^2)*exp(-i*t)/2', { x: unit(4, { dirichlet: 'w' }), y: unit(4, { dirichlet: 'w' }) }),
        method,
        output,
      };
      errors.push((await record({ ...scenario, time: { end: 1, step: `${step}/(4 + 4*t)` } })).summary.error.l2);
    }
    expectNear(ordersOf(errors)[0], 2, 0.15);
  });
});

const PAIR = {
  equation: ['i*u_t + u_xx + (|u|^2 + |v|^2/2)*u = 0', 'i*v_t + v_xx/2 + (2*|u|^2 - |v|^2)*v = 0'],
  initial: { u: '2*exp(-x^2 + i*x)', v: 'sech(x - 1)' },
};

test.each([
  ['crank-nicolson', { equation: 'i*u_t + u_xx + (|u|^4 - x^2)*u = 0' }],
  ['crank-nicolson', { equation: 'i*u_t + u_xx + 4*log(1 + |u|^2)*u = 0' }],
  ['crank-nicolson', PAIR],
  ['relaxation', PAIR],
])('%s conserves mass and energy between Robin walls: %j', async (method, more) => {
  const domain = { x: { range: [-3, 3], points: 100, boundary: { robin: -1 } } };
  const { summary } = await record({
    domain,
    initial: 'exp(-x^2 + i*x)',
    time: { end: 1, step: 0.01 },
    method,
    ...more,
  });
  expect(summary.conserved).toEqual({ mass: true, energy: true });
  expect(Math.max(summary.drift.mass, summary.drift.energy)).toBeLessThan(1e-11);
});

test('the ionisation equation, with p = 9, has its first maximum on both backends', async () => {
  const walls = '{range: [-5, 5], points: 100, boundary: dirichlet}';
  const settings = [
    'equation=i*u_t + lap(u) + (|u|^2 - 5e-10*(|u|^2/16)^9)*u = 0',
    `domain={x: ${walls}, y: ${walls}}`,
    'time={end: 0.134, step: 0.001}',
    'method=crank-nicolson',
    'output={frames: 1, samples: every-step}',
  ];
  for (const backend of ['cpu', 'gpu']) {
    const { rows } = await record(example('arrested-collapse', ...settings), { backend });
    expectNear(Math.max(...rows.map((row) => row.peak)), 17.913, 0.02);
  }
});

test.each(['cpu', 'gpu'])('an iteration that fails on the %s ends the run with advice', async (backend) => {
  const { summary } = await record(
    example('soliton', 'method={name: crank-nicolson, iterations: 2}', 'time.step=0.1'),
    { backend },
  );
  expect(summary).toMatchObject({
    outcome: 'diverged',
    time: 0,
    warnings: [expect.stringMatching(/did not converge in 2 passes. Lower time.step/)],
  });
});

test('a method that cannot take a boundary names those that can', async () => {
  await expect(record(example('diagonal-wall', 'method=strang'))).rejects.toThrow(
    /strang cannot take a polygon.*relaxation, crank-nicolson/,
  );
  await expect(record(example('soliton', 'domain.x.boundary={robin: 1}'))).rejects.toThrow(
    /boundary "robin".*relaxation/,
  );
});

describe.each([
  ['cpu', 1e-12],
  ['gpu', 1e-5],
])('on the %s', (backend, tolerance) => {
  test.each(['crank-nicolson', 'relaxation'])(
    '%s solves for a travelling wave, whose square sums to zero',
    async (method) => {
      const [step, spacing] = [0.01, (2 * Math.PI) / 32];
      const rate = 3 - (4 * (Math.sin((5 * spacing) / 2) ** 2 + Math.sin(spacing) ** 2)) / spacing ** 2;
      const axis = { range: [0, '2*pi'], points: 32 };
      const wave = `exp(i*(5*x + 2*y + ${(2 * Math.atan((rate * step) / 2)) / step}*t))`;
      const scenario = {
        equation: 'i*u_t + lap(u) + 3*|u|^2*u = 0',
        domain: { x: axis, y: axis },
        initial: wave,
        exact: wave,
      };
      const { summary } = await record({ ...scenario, method, time: { end: 0.2, step }, output }, { backend });
      expect(summary.outcome).toBe('completed');
      expect(summary.error.max).toBeLessThan(tolerance);
    },
  );
});
