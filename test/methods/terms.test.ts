import { expect, test } from 'vitest';
import { converge, parseScenario } from '../../src/node';
import { relativeDistance } from '../../src/run/frame';
import { planJob } from '../../src/run/job';
import { townes } from '../support/command';
import { example, expectNear, record } from '../support/runs';

const line = (reach, points, boundary) => ({ range: [-reach, reach], points, boundary });
const solved = (equation, exact, domain, time, more) => ({
  equation,
  initial: exact,
  exact,
  domain,
  time,
  output: { frames: 1, samples: 2 },
  ...more,
});
const summaryOf = async (scenario, options) => (await record(scenario, options)).summary;

test.each([
  ['strang', 2],
  ['yoshida4', 4],
  [{ name: 'runge-kutta', tableau: 'classical' }, 4],
])('%j turns a packet in a rotating frame, at order %i', async (method, order) => {
  const exact =
    'exp(-((x*cos(t) - y*sin(t) - cos(t))^2 + (x*sin(t) + y*cos(t))^2)/2 - i*(t + (x*cos(t) - y*sin(t))*sin(t) - sin(2*t)/4))';
  const scenario = solved(
    'i*u_t = -lap(u)/2 + r^2/2*u + i*(x*u_y - y*u_x)',
    exact,
    { x: line(8, 48), y: line(8, 48) },
    { end: 0.4, step: 0.008 },
    { method },
  );
  const { levels } = await converge(scenario, { backend: 'cpu', levels: 3 });
  expectNear(levels[2].order, order, 0.2);
  expect(levels[2].error).toBeLessThan(1e-5);
  expect(await summaryOf(scenario)).toMatchObject({ conserved: { mass: true, energy: true }, warnings: [] });
});

test.each([
  ['cpu', 64],
  ['gpu', 61],
])('a convolution and an inverse Laplacian have their exact values on the %s', async (backend, points) => {
  const cases = [
    ['convolve(exp(-x^2)*(1 + x), |u|^2)', 'exp(-x^2/2)', 'sqrt(pi/2)*(1 + x/2)*exp(-x^2/2)', 'periodic'],
    ['convolve(exp(-x^2), u)', '1', 'sqrt(pi)', 'periodic'],
    ['convolve(1, u)', 'x^2*exp(-x^2)', 'sqrt(pi)/2', 'neumann'],
    ['invlap(u)', '1 + cos(pi*x/4)', '-16/pi^2*cos(pi*x/4)', 'periodic'],
    ['invlap(u)', 'cos(pi*x/16)', '-256/pi^2*cos(pi*x/16)', 'dirichlet'],
  ];
  for (const [term, u, wanted, boundary] of cases) {
    const scenario = solved(
      ['u_t = 0', `v_t = ${term}`],
      { u, v: `t*(${wanted})` },
      { x: line(8, points, boundary) },
      { end: 1, step: 1 },
    );
    expect((await summaryOf(scenario, { backend })).error.l2, term).toBeLessThan(backend === 'cpu' ? 1e-12 : 1e-6);
  }
});

test('the open potential is the same in any units, and on oblong cells', async () => {
  const centre = async (a, points) => {
    const domain = { x: line(8 * a, 128), y: line(8 * a, points) };
    const { frame } = await record(
      solved(['u_t = 0', 'v_t = invlap(|u|^2, open)'], { u: `exp(-(r/${a})^2/2)/sqrt(pi)/${a}`, v: 0 }, domain, {
        end: 1,
        step: 1,
      }),
    );
    return frame.fields.v[2 * (128 * (points / 2) + 64)] - Math.log(a) / (2 * Math.PI);
  };
  for (const [a, points] of [
    [1, 128],
    [1e-6, 128],
    [1, 256],
  ])
    expectNear(await centre(a, points), -0.5772156649 / (4 * Math.PI), 3e-6);
});

test('a unitary step keeps the total power of mixing waves, with no matrix given', async () => {
  const scenario = example(
    'three-waves',
    'parameters.g1=1',
    'initial.v=i*hump',
    'time={end: 0.5, step: 1/512}',
    'domain.x={range: [-16, 16], points: 256}',
  );
  const [got, wanted] = [await record(scenario), await record(parseScenario(scenario, ['method=blanes-moan']))];
  expect(got.summary.drift.mass).toBeLessThan(1e-13);
  expect(relativeDistance(got.frame.fields.w, wanted.frame.fields.w)).toBeLessThan(2e-3);
});

test.each(['strang', 'imex4', 'runge-kutta'])(
  '%s takes a coefficient that jumps between steps exactly',
  async (method) => {
    const scenario = solved(
      'i*u_t + u_xx + step(t - 0.5)*u = 0',
      'exp(i*max(t - 0.5, 0))',
      { x: line(8, 8) },
      { end: 1, step: 0.01 },
      { method },
    );
    expect((await summaryOf(scenario)).error.l2).toBeLessThan(1e-9);
  },
);

test('variables may be named, and the usual names then mean nothing', async () => {
  const named = solved(
    'i*A_z + ∂_T² A + 2*|A|^2*A = 0',
    'sech(T)*exp(i*z)',
    { T: line(20, 256) },
    { end: 1, step: 0.01 },
    { variables: { time: 'z', space: ['T'] }, method: 'blanes-moan' },
  );
  expect((await summaryOf(parseScenario(named, ['domain.T.points=320']))).error.l2).toBeLessThan(1e-8);
  await expect(record({ ...named, initial: 'sech(t)' })).rejects.toThrow('"t" has no meaning');
  const swapped = solved('i*u_z + dt(u_t) + 2*|u|^2*u = 0', 'sech(t)*exp(i*z)', { t: line(20, 256) }, named.time, {
    variables: { time: 'z', space: ['t'] },
    method: 'blanes-moan',
  });
  expect((await summaryOf(swapped)).error.l2).toBeLessThan(1e-8);
});

test('with no method, one is picked that suits the equation', async () => {
  const picked = (...settings) => planJob(example('soliton', 'method=null', 'exact=null', ...settings)).method.name;
  expect(picked()).toBe('strang');
  expect(picked('time={end: 1, tolerance: 1e-6}')).toBe('integrating-factor');
  expect(picked('equation=u_tt = u_xx', 'initial={u: 1, u_t: 0}')).toBe('wave-operator');
  expect(() => picked('method=strang', 'equation=u_tt = u_xx', 'initial={u: 1, u_t: 0}')).toThrow(
    /strang cannot take the term u_tt.*wave-operator/,
  );
  expect(() => picked('method=strang', 'time.tolerance=1e-6')).toThrow(
    /strang cannot take a tolerance.*integrating-factor/,
  );
});

test('a tighter tolerance gives a smaller error, lands on every frame, and can be verified', async () => {
  const steered = (tolerance) =>
    record(
      example(
        'soliton',
        'method=null',
        `time={end: 1, tolerance: ${tolerance}}`,
        'output={frames: 4}',
        'domain.x={range: [-30, 30], points: 512}',
      ),
      { verify: true },
    );
  const [loose, tight] = [await steered(1e-4), await steered(1e-7)];
  expect(tight.summary.error.l2).toBeLessThan(loose.summary.error.l2 / 100);
  expect(tight.frames.map(({ t }) => t)).toEqual([0, 0.25, 0.5, 0.75, 1]);
  expectNear(Math.log2(loose.summary.verify.time / loose.summary.error.l2), 0, 1);
});

test('the command prints the order in space', async () => {
  const { stdout } = await townes([
    'converge',
    'soliton',
    '--refine',
    'space',
    '--levels',
    '3',
    '--set',
    'method={name: runge-kutta, operator: 4}',
    '--set',
    'time.end=0.05',
    '--set',
    'domain.x.points=256',
  ]);
  expect(stdout).toMatch(/^1024 .* (3\.9|4\.0)\d$/m);
});
