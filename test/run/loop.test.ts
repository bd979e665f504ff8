import { expect, test } from 'vitest';
import { examples } from '../../src/node';
import { planJob } from '../../src/run/job';
import { example, expectNear, record } from '../support/runs';

test('steps land on the output times, also when the step does not divide them', async () => {
  const { rows, frames } = await record(
    example('soliton', 'time={start: 1, end: 2, step: 0.007}', 'output={frames: 3, samples: 4}'),
  );
  const near = (times) => times.map((t) => expect.closeTo(t, 14));
  expect(frames.map(({ t }) => t)).toEqual(near([1, 4 / 3, 5 / 3, 2]));
  expect(rows.map(({ t }) => t)).toEqual(near([1, 1.25, 1.5, 1.75, 2]));
});

test('every-step gives a row a step', async () => {
  const { rows, summary } = await record(
    example('soliton', 'time.end=0.02', 'output={frames: 1, samples: every-step}'),
  );
  expect([summary.steps, rows.length]).toEqual([20, 21]);
});

test("a soliton's invariants and a user's integrals have their exact values", async () => {
  const { rows } = await record(example('soliton', 'time.end=1', 'diagnostics={centre: x*|u|^2/2, slope: abs(u_x)^2}'));
  const wanted = { mass: 2, energy: 4 / 3, momentum_x: 2, centre: -3, slope: 8 / 3 };
  for (const [name, value] of Object.entries(wanted)) expectNear(rows.at(-1)[name], value, 1e-5);
});

test('a saturable energy is derived, and holds', async () => {
  const { summary } = await record(
    example('soliton', 'time.end=1', 'equation=i*u_t + u_xx + 5*|u|^2/(1 + |u|^2)*u = 0'),
  );
  expect(summary.conserved.energy).toBe(true);
  expect(summary.drift.energy).toBeLessThan(1e-6);
});

test('too long a step ends the trust, and the warning names it', async () => {
  const { summary } = await record(example('soliton', 'initial=2*sech(x)', 'time={end: 1, step: 0.02}', 'output=null'));
  expect(summary.trustedUntil).toBeLessThan(0.5);
  expect(summary.warnings[0]).toMatch(/energy stopped holding.*Lower time.step/);
});

test('loss is no fault', async () => {
  const { summary, rows } = await record(example('soliton', 'time.end=1', 'equation=i*u_t + u_xx + 0.5i*u = 0'));
  expectNear(rows.at(-1).mass, 2 / Math.E, 1e-9);
  expect(summary.warnings).toEqual([]);
});

test.each(['cpu', 'gpu'])('unbounded growth on the %s ends as diverged', async (backend) => {
  const { summary } = await record(example('soliton', 'equation=u_t = -u_xx', 'domain.x.points=128'), { backend });
  expect(summary.outcome).toBe('diverged');
  expect(JSON.stringify(summary.peak)).not.toBe('null');
});

test('the dark soliton comes back from both walls', async () => {
  const { frame, summary } = await record(example('dark-reflection', 'domain.y=null'));
  const moduli = Array.from(frame.x, (_, n) => Math.hypot(frame.fields.u[2 * n], frame.fields.u[2 * n + 1]));
  expectNear(Math.min(...moduli), 0.7068, 1e-3);
  expectNear(frame.x[moduli.indexOf(Math.min(...moduli))], -2.195, 0.04);
  expect(summary.warnings).toEqual([]);
});

test.each(examples().map(({ name }) => name))('the example %s can be planned', (name) => {
  expect(planJob(example(name)).programs.length).toBeGreaterThan(0);
});
