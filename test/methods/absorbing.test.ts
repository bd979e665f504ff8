import { describe, expect, test } from 'vitest';
import { expectNear, record } from '../support/runs';

const packet = (x, k) => `exp(-(${x} - 2*${k}*t)^2/(1 + 4i*t) + i*${k}*(${x} - ${k}*t))/sqrt(1 + 4i*t)`;
const open = (half, points, boundary = 'absorbing') => ({ range: [-half, half], points, boundary });
const free = (domain, exact, time, method) => ({
  equation: 'i*u_t + lap(u) = 0',
  domain,
  initial: exact,
  exact,
  time,
  method,
  output: { frames: 1, samples: 10 },
});

describe.each(['strang', 'relaxation', 'crank-nicolson'])('with its defaults, %s', (method) => {
  test.each([
    [0, 3],
    [3, 2],
    [-10, 0.6],
  ])('lets a packet of wavenumber %i out as the whole line would', async (k, end) => {
    const { summary, frame, rows } = await record(
      free({ x: open(5, 600) }, packet('x', k), { end, step: end / 1000 }, method),
    );
    expect(summary.error.max).toBeLessThan(5e-3);
    expect([frame.x[0], summary.warnings]).toEqual([expect.closeTo(-5, 12), []]);
    expectNear(rows.at(-1).mass + summary.absorbed, Math.sqrt(Math.PI / 2), 1e-9);
  });
});

test.each([
  ['strang', 'cpu'],
  ['strang', 'gpu'],
  ['adi', 'cpu'],
  ['adi', 'gpu'],
])('%s on the %s lets a packet out through a corner', async (method, backend) => {
  const domain = { x: open(4, 96), y: open(4, 96) };
  const { summary } = await record(
    free(domain, `${packet('x', 2)}*${packet('y', 2)}`, { end: 1.2, step: 0.004 }, method),
    { backend },
  );
  expect(summary.error.max).toBeLessThan(3e-3);
  expect(summary.absorbed).toBeGreaterThan(1.3);
});

test.each(['strang', 'relaxation'])('%s absorbs at one end, with dispersion of the other sign', async (method) => {
  const exact = `conj(${packet('x', 0)})`;
  const scenario = free(
    { x: { range: [0, 8], points: 320, boundary: { left: 'neumann', right: 'absorbing' } } },
    exact,
    { end: 3, step: 0.005 },
    method,
  );
  expect((await record({ ...scenario, equation: 'i*u_t = u_xx' })).summary.error.max).toBeLessThan(2e-3);
});
