import { describe, expect, test } from 'vitest';
import { expectNear, ordersOf, record } from '../support/runs';

const output = { frames: 1, samples: 2 };
const line = (half, points, boundary) => ({ range: [-half, half], points, boundary });
const solved = (equation, domain, exact, time, more) => ({
  equation,
  domain,
  initial: exact,
  exact,
  time,
  output,
  ...more,
});

describe.each([
  ['cpu', 1e-11],
  ['gpu', 3e-6],
])('the linear flow on the %s', (backend, tolerance) => {
  const expectExact = async (...scenario) => {
    const result = await record(solved(...scenario, { end: 0.5, step: 0.1 }), { backend });
    expect(result.summary.error.l2).toBeLessThan(tolerance);
    return result;
  };

  test('spreads a Gaussian, and moves it along its wave vector at twice that speed', async () => {
    const exact = 'exp(-((x - 4*t)^2 + (y + 2*t)^2)/(2 + 4i*t) + i*(2*x - y - 5*t))/(1 + 2i*t)';
    const { summary, rows } = await expectExact('i*u_t + lap(u) = 0', { x: line(14, 96), y: line(12, 80) }, exact);
    summary.peakAt.forEach((value, axis) => expectNear(value, [2, -1][axis], 0.01));
    expect(rows[2]).toMatchObject({
      mass: expect.closeTo(Math.PI, 4),
      momentum_x: expect.closeTo(2 * Math.PI, 4),
      momentum_y: expect.closeTo(-Math.PI, 4),
      energy: expect.closeTo(6 * Math.PI, 4),
    });
  });

  test.each([
    ['dirichlet', 'sin(3*pi*x)', 3],
    ['neumann', 'cos(3*pi*x)', 3],
    [{ left: 'neumann', right: 'dirichlet' }, 'cos(2.5*pi*x)', 2.5],
    [{ left: 'dirichlet', right: 'neumann' }, 'sin(2.5*pi*x)', 2.5],
  ])('turns a mode of %j at its frequency', (boundary, mode, k) =>
    expectExact('i*u_t + u_xx = 0', { x: { range: [0, 1], points: 15, boundary } }, `${mode}*exp(-i*(${k}*pi)^2*t)`),
  );

  test('takes odd, mixed and complex terms', () =>
    expectExact(
      'u_t = (0.1 + i)*u_xx + u_xxx/4 + i*u_xy - u_y - u/5',
      { x: line(Math.PI, 12), y: line(Math.PI, 10) },
      'exp(i*(2*x + y) + (-0.4 - 4i - 2i - 2i - i - 0.2)*t)',
    ));
});

const PROBLEMS = {
  'a soliton': ['i*u_t + u_xx + 2*|u|^2*u = 0', { x: line(48, 768) }, 'sech(x - 2*t)*exp(i*x)', {}, 0.01],
  'a potential that changes in time': [
    'i*u_t + u_xx + 2*t*x*u = 0',
    { x: line(16, 128) },
    'exp(-(x - 2*t^3/3)^2/(1 + 4i*t) + i*(t^2*x - t^5/5))/sqrt(1 + 4i*t)',
  ],
  'a 2D trap, between walls': [
    'i*u_t + lap(u) - r^2*u = 0',
    { x: line(8, 48, 'dirichlet'), y: line(8, 40, 'neumann') },
    '(x + i*y)*exp(-r^2/2 - 4i*t)',
  ],
  'wave mixing': [
    ['i*u_t + u_xx + v*conj(u) = 0', 'i*v_t + v_xx/2 + 6*v + u^2 = 0'],
    { x: line(16, 160) },
    { u: 'sqrt(18)*sech(x)^2*exp(4i*t)', v: '6*sech(x)^2*exp(8i*t)' },
  ],
  'a source and nonlinear loss': [
    'i*u_t + u_xx + i*|u|^2*u = i*w^3*exp(-i*t) + dx(dx(w))*exp(-i*t) + w*exp(-i*t)',
    { x: line(32, 384) },
    'w*exp(-i*t)',
    { parameters: { w: 'sech(x)' } },
  ],
};

describe.each([
  ['lie', 1, 0.01],
  ['strang', 2, 0.01],
  ['blanes-moan', 4, 0.025],
])('%s', (method, order, usual) => {
  test.each(Object.keys(PROBLEMS))(`has order ${order} on %s`, async (name) => {
    // On a soliton the fourth-order error of optimised weights is so small that it leads only at short steps.
    const [equation, domain, exact, more, longest = usual] = PROBLEMS[name];
    const errors = [];
    for (const step of [longest, longest / 2, longest / 4]) {
      errors.push(
        (await record(solved(equation, domain, exact, { end: 0.4, step }, { method, ...more }))).summary.error.l2,
      );
    }
    for (const found of ordersOf(errors)) expectNear(found, order, 0.1);
  });
});

test('an odd derivative between walls is refused', async () => {
  const scenario = solved(
    'i*u_t + u_xx + i*u_x = 0',
    { x: line(1, 16, 'neumann') },
    '1',
    { end: 1, step: 1 },
    { method: 'strang' },
  );
  await expect(record(scenario)).rejects.toThrow(/strang cannot take an odd derivative along x/);
});
