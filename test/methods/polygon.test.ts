import { expect, test } from 'vitest';
import { example, expectNear, ordersOf, record } from '../support/runs';

/** An L of three unit squares, turned by an angle that no grid line shares. */
function turnedL(points, boundary, mode) {
  const [c, s] = [Math.cos(0.4), Math.sin(0.4)];
  const vertices = [
    [-1, -1],
    [1, -1],
    [1, 0],
    [0, 0],
    [0, 1],
    [-1, 1],
  ].map(([p, q]) => [c * p - s * q, s * p + c * q]);
  const axis = { range: [-1.4, 1.4], points };
  const exact = `${mode}(pi*(${c}*x + ${s}*y))*${mode}(pi*(${c}*y - ${s}*x))*exp(-2i*pi^2*t)`;
  const time = { end: 0.1, step: 0.2 / points };
  return {
    equation: 'i*u_t + lap(u) = 0',
    domain: { x: axis, y: axis, polygon: { vertices, boundary } },
    initial: exact,
    exact,
    time,
    output: { frames: 1, samples: 2 },
  };
}

test.each([
  ['neumann', 'cos'],
  ['dirichlet', 'sin'],
])('%s walls of a polygon that is not convex are second order, and conserve', async (boundary, mode) => {
  const errors = [];
  for (const points of [24, 48, 96]) {
    const { summary } = await record(turnedL(points, boundary, mode));
    errors.push(summary.error.l2);
    expect(Math.max(summary.drift.mass, summary.drift.energy)).toBeLessThan(1e-10);
  }
  for (const order of ordersOf(errors)) expectNear(order, 2, 0.2);
});

test('cut cells hold the area exactly, whichever way the corners run', async () => {
  const scenario = { ...turnedL(10, 'neumann', 'cos'), initial: '1' };
  expectNear((await record(scenario)).rows[0].mass, 3, 1e-13);
  scenario.domain.polygon.vertices.reverse();
  expectNear((await record(scenario)).rows[0].mass, 3, 1e-13);
});

test.each([
  ['[[-8, -1], [8, 1], [-7, 1], [8, -1]]', /crosses itself.*in order round the outline/],
  ['[[0, 0], [1, 0], [2, 0]]', /crosses itself/],
  ['[[-9, -1], [8, 1], [8, -1]]', /\[-9, -1\] is outside the box.*domain.x.range/],
  ['[[0, 0], [1, 1]]', /three different corners/],
  ['[[0, 0], [0.01, 0], [0, 0.01]]', /covers no two neighbouring cells/],
])('the polygon %s is refused', async (vertices, message) => {
  await expect(record(example('diagonal-wall', `domain.polygon.vertices=${vertices}`))).rejects.toThrow(message);
});
