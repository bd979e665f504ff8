import { expect, test } from 'vitest';
import { print } from '../../src/formula/print';
import { read } from '../../src/lab/session';
import { explain, InputError, parseScenario, run } from '../../src/node';
import { readProblem } from '../../src/problem/problem';
import { example } from '../support/runs';

const base = { domain: { x: { range: [-1, 1], points: 8 } }, time: { end: 1, step: 0.1 } };
const read = (equation, initial = '1', parameters = {}) => readProblem({ ...base, equation, initial, parameters });

test.each([
  'i*u_t + u_xx + 2*|u|^2*u = 0',
  'i*u_t = -lap(u) - 2*u*conj(u)*u',
  'u_t = i*(dx(dx(u)) + 2*abs(u)**2*u)',
  'iu_t + Δu + 2|u|²u = 0',
  '2i·u_t = −2∂_x²u − 4|u|²u',
])('%s has the normal form of the cubic equation', (text) => {
  const [{ linear, phase, gain, rest }] = read(text).equations;
  expect(linear).toMatchObject([{ coefficient: { re: 0, im: 1 }, orders: [2, 0] }]);
  expect([phase, gain, rest].map((each) => print(each))).toEqual(['2*|u|^2', '0', '0']);
});

test.each([
  ['x^2*u', 'phase'],
  ['i*|u|^2*u', 'gain'],
  ['sin(t)', 'source'],
  ['conj(u)', 'mixing'],
  ['x*u_x', 'variable dispersion'],
  ['i*dx(|u|^2*u)', 'derivative nonlinearity'],
  ['t*u_xx', 'swept dispersion'],
  ['invlap(|u|^2)*u', 'nonlocal'],
])('the term %s is of kind %s', (term, kind) => {
  expect(read(`i*u_t + ${term} = 0`).equations[0].terms.map((each) => each.kind)).toEqual([kind]);
});

test.each([
  ['|u|^2*u', true, true, true],
  ['x^2*u', true, true, false],
  ['x*cos(t)*u', true, false, false],
  ['0.1i*u', false, false, false],
  ['conj(u)', false, true, true],
])('with %s, mass, energy and momentum are conserved: %s, %s, %s', (term, ...wanted) => {
  const { massConserved, energy, momenta } = read(`i*u_t + u_xx + ${term} = 0`).invariants;
  expect([massConserved, energy.conserved, momenta[0].conserved]).toEqual(wanted);
});

test('a parabolic equation has no energy, and one that also disperses has', () => {
  const reading = (equation) => explain(example('soliton', `equation=${equation}`));
  expect(reading('u_t = u_xx + u*(1 - u)')).toContain('has none');
  expect(reading('u_t = (1 + i)*u_xx + u')).toContain('energy (not conserved)');
});

test('explain shows the reading, the invariants and the kernels', () => {
  const text = explain(example('collapse'));
  for (const part of ['g = |u|^2', 'energy (conserved)', '- 0.5*|u|^4', 'step: 1 dispatch'])
    expect(text).toContain(part);
});

test('settings change keys, and null removes one', () => {
  const scenario = example('collapse', 'parameters.A=2*pi', 'domain.x.range=[0, 1]', 'stop=null', 'initial=|x|');
  expect(scenario).toMatchObject({ parameters: { A: '2*pi' }, domain: { x: { range: [0, 1] } }, initial: '|x|' });
  expect(scenario.stop).toBeUndefined();
});

test.each([
  ['time.stpe=1', /^time.stpe: unknown key. Did you mean "step"/],
  ['time.end=-1', /^time.end: -1 is not after the start/],
  ['time.step=0', /^time.step: should be a positive/],
  ['time=null', /^time: missing/],
  ['domain.x.boundary=neuman', /^domain.x.boundary: .*Did you mean "neumann"/],
  ['domain.x.points=12.5', /^domain.x.points: should be a whole number/],
  ['domain.x.range=[1, 0]', /^domain.x.range: .*smaller end first/],
  ['domain.x.points=2^24', /too large for CPU.* A grid of \d+ × \d+ fits/],
  ['equation=i*u_t + lap(u) + g*u = 0', /^equation, column 18: unknown name "g".*parameters/],
  ['equation=lap(u) = 0', /no time derivative/],
  ['equation=i*u_t + lap(u) + u_tt = 0', /initial.u_t: missing/],
  ['equation=i*u_t + lap(u) + u/r = 0', /is not finite at x = 0, y = 0/],
  ['initial=1/x', /^initial: it is not finite at x = 0/],
  ['initial=u', /^initial, column 1: "u" cannot be used here/],
  ['parameters.A=2*A', /defined by itself/],
  ['method=strnag', /Did you mean "strang"/],
  ['method.order=3', /^method.order: unknown key/],
  ['diagnostics.mass=|u|', /written already/],
  ['stop.growth=0.5', /should be over 1/],
])('%s is refused', async (setting, message) => {
  const error = await (async () => run(example('collapse', setting), { backend: 'cpu' }))().catch((found) => found);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test('text that is no scenario is refused', () => {
  expect(() => parseScenario('equation: [')).toThrow(/not valid YAML/);
  expect(() => parseScenario('')).toThrow(/A scenario is a map/);
});
