import { expect, test } from 'vitest';
import { converge, methods, run } from '../../src/node';
import { example, expectNear, ordersOf, record } from '../support/runs';

const errorOf = async (scenario) => (await record(scenario)).summary.error.l2;

async function expectOrder(scenarios, order) {
  const errors = [];
  for (const scenario of scenarios) errors.push(await errorOf(scenario));
  for (const found of ordersOf(errors)) expectNear(found, order, 0.2);
}

const soliton = (points, step, method, boundary = 'dirichlet') => ({
  equation: 'i*u_t + u_xx + 2*|u|^2*u = 0',
  parameters: { U: 'sech(x - t)*exp(i*(x/2 + 0.75*t))' },
  domain: { x: { range: [-24, 24], points, boundary } },
  initial: 'U',
  exact: 'U',
  time: { end: 0.5, step },
  output: { frames: 1, samples: 1 },
  method,
});

test('crank-nicolson lets a packet out of a transparent end, at second order, and counts its mass', async () => {
  const leaving = (points) =>
    example(
      'transparent-ends',
      'method=crank-nicolson',
      `domain.x.points=${points}`,
      `time={end: 1, step: 1/${points}}`,
    );
  await expectOrder([400, 800].map(leaving), 2);
  const { rows } = await record(leaving(400));
  expect(rows.at(-1).absorbed).toBeGreaterThan(0.4 * rows[0].mass);
  expectNear(rows.at(-1).mass + rows.at(-1).absorbed, rows[0].mass, 1e-11);
});

test('a transparent end is refused for a nonlinear equation', () =>
  expect(run(soliton(64, 0.01, 'crank-nicolson', 'transparent'))).rejects.toThrow(/unless the equation is linear/));

test.each([1, 2])('a dispersion that varies is second order in %iD', (dimensions) =>
  expectOrder(
    [24, 48].map((points) => {
      const axis = { range: [0, 'pi'], points, boundary: 'dirichlet' };
      const spread = (f) => `dx(A*dx(${f}))${dimensions === 2 ? ` + dy(A*dy(${f}))` : ''}`;
      return {
        equation: `i*u_t + ${spread('u')} = i*U_t + ${spread('U')}`,
        parameters: { A: '2 + cos(x)', U: `sin(x)*exp(i*t)${dimensions === 2 ? '*sin(2*y)' : ''}` },
        domain: dimensions === 2 ? { x: axis, y: axis } : { x: axis },
        initial: 'U',
        exact: 'U',
        time: { end: 0.05, step: 0.05 / points },
        method: 'crank-nicolson',
      };
    }),
    2,
  ),
);

test.each(['periodic', 'dirichlet', 'neumann'])('compact is fourth order in space: %s', (boundary) =>
  expectOrder(
    [256, 512].map((points) => soliton(points, 256 / points ** 2, 'compact', boundary)),
    4,
  ),
);

test.each([
  ['lie', 2],
  ['strang', 4],
])("Richardson's extrapolation raises %s to order %i", (name, order) =>
  expectOrder(
    [1 / 64, 1 / 128].map((step) => soliton(384, step, { name, richardson: 'time' }, 'periodic')),
    order,
  ),
);

test('backward Euler is first order', async () => {
  const { levels, expected } = await converge(soliton(256, 1 / 128, { name: 'theta', theta: 1 }), { levels: 3 });
  expect(expected).toBe(1);
  expectNear(levels[2].order, 1, 0.2);
});

test("a moving mesh's frames carry its nodes, which gather on the soliton", async () => {
  const { frames, summary } = await record({ ...soliton(100, 0.004, 'moving-mesh'), output: { frames: 2 } });
  expect(summary.error.l2).toBeLessThan(5e-3);
  const middles = frames.map(({ x }) => x[50]);
  frames.forEach(({ t }, n) => expectNear(middles[n], t, 0.05));
  expect(frames[2].x.filter((node) => Math.abs(node - 0.5) < 4).length).toBeGreaterThan(60);
});

test('only reproducing-kernel keeps to the CPU, and says why', async () => {
  expect(methods().flatMap(({ name, cpuOnly }) => (cpuOnly ? name : []))).toEqual(['reproducing-kernel']);
  await expect(run(example('reproducing-kernel'), { backend: 'gpu' })).rejects.toThrow(/condition number/);
});
