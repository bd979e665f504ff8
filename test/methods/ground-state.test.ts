import { expect, test } from 'vitest';
import { example, expectNear, record } from '../support/runs';

const axis = (half, points, boundary) => ({ range: [-half, half], points, boundary });
const plane = { x: axis(12, 96), y: axis(12, 96) };
const CUBIC = 'i*u_t + lap(u) + |u|^2*u = 0';
const state = (equation, domain, wanted, more) =>
  record({
    equation,
    domain,
    initial: { 'ground-state': wanted },
    time: { end: 1e-4, step: 1e-4 },
    output: { frames: 1, samples: 1 },
    ...more,
  });

test.each([
  ['a soliton by its mass', CUBIC, { x: axis(30, 512) }, { mass: 4 }, 'sqrt(2)*sech(x)*exp(i*t)', 1e-8],
  [
    'a soliton of the opposite sign',
    'i*u_t = u_xx + |u|^2*u',
    { x: axis(30, 512) },
    { frequency: -1 },
    'sqrt(2)*sech(x)*exp(-i*t)',
    1e-8,
  ],
  ["Townes's soliton by its frequency", CUBIC, plane, { frequency: 1 }, 'townes(r)*exp(i*t)', 1e-3],
  [
    'a trap off centre',
    'i*u_t + lap(u) - ((x - 2)^2 + y^2)*u = 0',
    plane,
    { mass: 'pi' },
    'exp(-((x - 2)^2 + y^2)/2 - 2i*t)',
    1e-8,
  ],
  [
    'two components',
    ['i*u_t + u_xx + (|u|^2 + |v|^2)*u = 0', 'i*v_t + v_xx + (|u|^2 + |v|^2)*v = 0'],
    { x: axis(30, 512) },
    { mass: { u: 1, v: 3 } },
    { u: 'sqrt(0.5)*sech(x)*exp(i*t)', v: 'sqrt(1.5)*sech(x)*exp(i*t)' },
    1e-8,
  ],
])('the ground state is exact for %s', async (_, equation, domain, wanted, exact, tolerance) => {
  expect((await state(equation, domain, wanted, { exact })).summary.error.l2).toBeLessThan(tolerance);
});

test('a repulsive condensate has the same state by its mass and by its frequency', async () => {
  const [equation, domain] = ['i*u_t + u_xx - (x^2 + |u|^2)*u = 0', { x: axis(10, 128) }];
  const [first] = (await state(equation, domain, { frequency: -20 })).rows;
  expectNear(first.mass / ((4 / 3) * 20 ** 1.5), 1, 0.01);
  expectNear((await state(equation, domain, { mass: first.mass })).rows[0].peak, first.peak, 1e-7);
});

test("a state in a polygon is still under the method's own steps", async () => {
  const domain = {
    x: axis(2, 32),
    y: axis(2, 32),
    polygon: {
      vertices: [
        [-2, -2],
        [2, -1.7],
        [0.3, 1.9],
      ],
      boundary: 'dirichlet',
    },
  };
  const { rows } = await state(
    'i*u_t + lap(u) - |u|^2*u = 0',
    domain,
    { mass: 5 },
    { time: { end: 0.2, step: 0.02 }, method: 'relaxation' },
  );
  expectNear(rows[1].peak, rows[0].peak, 1e-7);
});

test("a pushed condensate swings by Kohn's theorem", async () => {
  const { rows } = await record(example('trapped-condensate', 'time.end=2'));
  for (const { t, centre } of rows) expectNear(centre, Math.sin(t), 1e-5);
});

test.each([
  [CUBIC, { mass: 15 }, /no ground state of mass 15: the state collapses.*give a frequency/],
  [CUBIC, { mass: 5 }, /no ground state of mass 5: the state spreads/],
  ['i*u_t + lap(u) - |u|^2*u = 0', { frequency: 1 }, /no amplitude balances/],
  ['i*u_t + lap(u) + |u|^2/(1 + |u|^2)*u = 0', { frequency: 2 }, /no amplitude balances/],
  [CUBIC, { mass: 1, frequency: 1 }, /either "mass" or "frequency"/],
  [CUBIC, { mas: 1 }, /Did you mean "mass"/],
])('%s has no state of %j', async (equation, wanted, message) => {
  await expect(state(equation, { x: axis(12, 48), y: axis(12, 48) }, wanted)).rejects.toThrow(message);
});
