import { expect, test } from 'vitest';
import { parseScenario } from '../../src/node';
import { relativeDistance } from '../../src/run/frame';
import { example, expectNear, record } from '../support/runs';

const soliton = (...settings) => example('soliton', 'time.end=1', 'output={frames: 1, samples: 4}', ...settings);
const MODE = {
  equation: 'i*u_t + u_xx = 0',
  initial: 'cos(3*x)',
  exact: 'cos(3*x)*exp(-9i*t)',
  method: 'crank-nicolson',
  time: { end: 0.1, step: 0.0005 },
  domain: { x: { range: [0, 'pi'], points: 48, boundary: 'neumann' } },
};

test.each([
  ['time', 'of a split step', soliton('time.step=0.01'), 'cpu', 'time.step'],
  ['time', 'of order 1', soliton('method=lie'), 'cpu', 'time.step'],
  [
    'space',
    'of a spectral grid',
    soliton('domain.x.points=128', 'method=blanes-moan', 'time.step=0.01'),
    'cpu',
    'domain.x.points',
  ],
  ['space', 'of finite differences', soliton('method=relaxation'), 'cpu', 'domain.x.points'],
  ['space', 'between walls', MODE, 'cpu', 'domain.x.points'],
  [
    'rounding',
    'of f32',
    soliton('domain.x={range: [-32, 32], points: 1024}', 'method=blanes-moan', 'time.step=0.005'),
    'gpu',
    '--precision double',
  ],
])('the %s error %s is estimated within a factor of 2', async (cause, _, scenario, backend, advice) => {
  const { verify, error } = (await record(scenario, { backend, verify: true })).summary;
  expect(Math.max(verify.time, verify.space, verify.rounding)).toBe(verify[cause]);
  expectNear(Math.log2(verify[cause] / error.l2), 0, 1);
  expect(verify.advice).toContain(advice);
});

test('a collapse is verified at the time at which it stopped', async () => {
  const { verify } = (
    await record(example('collapse', 'stop.growth=2', 'domain.x.points=96', 'domain.y.points=96'), { verify: true })
  ).summary;
  expect(verify.time).toBeGreaterThan(1e-7);
  expect(verify.time).toBeLessThan(1e-3);
  expect(verify.rounding).toBeLessThan(1e-12);
});

const warningsOf = async (scenario, options) => (await record(scenario, options)).summary.warnings;

test('mass at a periodic edge is warned of, but a background that fills the box is not', async () => {
  const { summary } = await record(soliton('time.end=12'));
  expect(summary).toMatchObject({ warnings: [expect.stringContaining('periodic edge in x')], trustedUntil: 12 });
  expect(await warningsOf(soliton('initial=0.2 + 0.01*cos(pi*x/20)'))).toEqual([]);
});

test('a step that is too large is warned of, though the scheme conserves everything', async () => {
  const { summary } = await record(parseScenario(MODE, ['time={end: 2, step: 0.1}', 'domain.x.points=128']));
  expect(summary.drift.energy).toBeLessThan(1e-10);
  expect(summary.warnings).toEqual([expect.stringContaining('step is too large for crank-nicolson')]);
});

test.each(['cpu', 'gpu'])(
  'the unstable soliton with a ripple of 1e-7 is warned of on the %s, and without one it is not',
  async (backend) => {
    const plain = example('soliton-reflection', 'domain.x.points=160', 'time.step=0.002');
    const rippled = parseScenario(plain, [`initial=${plain.initial}*(1 + 1e-7*sin(pi*y/2))`]);
    const { summary } = await record(rippled, { backend });
    expect(summary.warnings).toContainEqual(expect.stringContaining('amplifies rounding'));
    if (backend === 'gpu') expectNear(summary.trustedUntil, 1.75, 0.5);
    expect(await warningsOf(plain, { backend })).toEqual([]);
  },
);

/** A trapped condensate of rubidium, in metres and seconds or in the trap's own units. */
function condensate(si, method) {
  const units = si ? { hbar: 1.054571817e-34, m: 1.443e-25, w: '2*pi*500' } : { hbar: 1, m: 1, w: 1 };
  const axis = { range: ['-6*a', '6*a'], points: 48, boundary: 'dirichlet' };
  return {
    equation:
      'i*hbar*u_t = -hbar^2/(2*m)*lap(u) + hbar*w*((x^2 + y^2)/(2*a^2) + cos(w*t)*x^6/(9000*a^6) + |u|^2/n + (|u|^2/n)^3/(1 + |u|^2/n)^2)*u',
    parameters: { ...units, a: 'sqrt(hbar/(m*w))', n: '1e4/a^2' },
    domain: { x: axis, y: axis },
    initial: 'sqrt(n)*exp(-((x - a)^2 + y^2)/(2*a^2))',
    time: { end: '0.1/w', step: '0.005/w' },
    method,
    diagnostics: { bend: '|u_xx|^2*a^4' },
    output: { frames: 1, samples: 2 },
  };
}

test.each(['strang', 'adi'])('%s in SI units gives the scaled answer in f32', async (method) => {
  const [si, scaled] = [
    await record(condensate(true, method), { backend: 'gpu' }),
    await record(condensate(false, method)),
  ];
  const [a, w] = [si.frame.x[0] / scaled.frame.x[0], 1000 * Math.PI];
  expectNear(a, 4.823e-7, 1e-10);
  expect(
    relativeDistance(
      si.frame.fields.u.map((value) => value * a),
      scaled.frame.fields.u,
    ),
  ).toBeLessThan(2e-6);
  const factors = { t: w, mass: 1, energy: 1 / w, peak: a, bend: 1 };
  for (const [name, factor] of Object.entries(factors))
    expectNear((si.rows[2][name] * factor) / scaled.rows[2][name], 1, 1e-5);
});

test('a femtosecond pulse with fourth-order dispersion stays within f32', async () => {
  const scenario = {
    equation: 'i*u_t + 1e-26*u_xx + 1e-56*u_xxxx + 0.1*|u|^2*u = 0',
    domain: { x: { range: [-1e-12, 1e-12], points: 251 } },
    initial: '9*sech(x/5e-14)',
    time: { end: 0.2, step: 0.002 },
  };
  const [got, wanted] = [await record(scenario, { backend: 'gpu' }), await record(scenario)];
  expect(relativeDistance(got.frame.fields.u, wanted.frame.fields.u)).toBeLessThan(1e-5);
  expectNear(got.rows[0].mass / (81 * 2 * 5e-14), 1, 1e-5);
});

test('a prime grid is as exact as the others', async () => {
  expect((await record(soliton('domain.x.points=509'))).summary.error.l2).toBeCloseTo(
    (await record(soliton())).summary.error.l2,
    8,
  );
});

test('noise is normal, follows its seed, and is the same on both backends', async () => {
  const first = async (initial, backend) =>
    (await record(soliton(`initial=${initial}`, 'domain.x.points=4096', 'time.end=0.001'), { backend })).frames[0]
      .fields.u;
  const [plain, onGpu] = [await first('noise() + i*noise(1)', 'cpu'), await first('noise(0) + i*noise(1)', 'gpu')];
  expect(onGpu).toEqual(plain.map(Math.fround));
  const mean = (term) =>
    plain.reduce(
      (sum, value, at) => sum + term(value, plain[(at + 1) % plain.length], plain[(at + 2) % plain.length]),
      0,
    ) / plain.length;
  [
    [(a) => a, 0],
    [(a) => a * a, 1],
    [(a, b) => a * b, 0],
    [(a, _, c) => a * c, 0],
    [(a) => a ** 4 / 3, 1],
  ].forEach(([term, wanted]) => expectNear(mean(term), wanted, 0.1));
});
