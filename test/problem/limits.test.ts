import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { InputError } from '../../src/formula/errors';
import { FUNCTION_NAMES } from '../../src/formula/parse';
import { loadData } from '../../src/io/data';
import { matHeader, matVariable } from '../../src/io/mat';
import { writeNpy } from '../../src/io/npy';
import { encodeText, joinBytes } from '../../src/io/text';
import { parseScenario } from '../../src/node';
import { examples } from '../../src/run/catalogue';
import { planJob } from '../../src/run/job';
import { example } from '../support/runs';
import fc from 'fast-check';

const base = example('soliton', 'exact=null');
const chain = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`p${n}`, n + 1 < count ? `p${n + 1}` : 1]));
const aliases = Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`).join('\n');

test.each([
  ['characters', `#${'x'.repeat(2 ** 20)}`],
  ['nests too deeply', `a: ${'['.repeat(5000)}`],
  ['alias', `a0: &a0 [1]\n${aliases}`],
  ['at most 20000 characters', { ...base, initial: '1+'.repeat(20000) }],
  ['nest at most', { ...base, initial: `${'('.repeat(200)}1${')'.repeat(200)}` }],
  ['products', { ...base, equation: ['u_t = (u + v + 1)^200', 'v_t = u'] }],
  ['at most 16 fields', { ...base, equation: Array.from({ length: 17 }, (_, n) => `u${n}_t = 0`) }],
  ['50 deep', { ...base, parameters: chain(500) }],
  ['points: should be at most', { ...base, domain: { x: { range: [0, 1], points: 1e12 } } }],
  ['output.frames: should be at most', { ...base, output: { frames: 1e12 } }],
])('a scenario past a limit is refused: %s', (message, source) =>
  expect(() => planJob(parseScenario(source))).toThrow(message),
);

function survives(arbitrary, use, numRuns) {
  const property = fc.property(arbitrary, (input) => {
    try {
      use(input);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(property, { seed: 1964, numRuns });
}

const words = (...choices) => fc.array(fc.constantFrom(...choices), { maxLength: 9 }).map((parts) => parts.join(' '));
const { term } = fc.letrec((tie) => ({
  term: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom('u', 'u_x', 'u_xx', 'u_t', 'x', 't', 'i', '0', '2', '0.5', '1e200', '|u|', 'noise()'),
    fc.tuple(tie('term'), fc.constantFrom(...'+-*/^'), tie('term')).map((parts) => `(${parts.join('')})`),
    fc.tuple(fc.constantFrom(...FUNCTION_NAMES), tie('term')).map(([name, inner]) => `${name}(${inner})`),
  ),
}));

test('any formula gives a plan or our own error', () => {
  const soup = words(
    ...'u u_t v_t x i 2 1e999 + - * / ^ ( ) | , = sin dx lap noise ∂_x Δ ² constructor __proto__ `'.split(' '),
  );
  survives(
    fc.oneof(term, soup, fc.string({ unit: 'binary' })),
    (text) => planJob({ ...base, equation: `i*u_t + u_xx = ${text}` }),
    1500,
  );
  survives(fc.oneof(term, soup), (text) => planJob({ ...base, initial: text, diagnostics: { own: text } }), 500);
});

const mutated = (bytes) =>
  fc
    .tuple(fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { maxLength: 4 }), fc.option(fc.nat(bytes.length)))
    .map(([edits, length]) => {
      const copy = bytes.slice(0, length ?? bytes.length);
      for (const [at, byte] of edits) copy[at] = byte;
      return copy;
    });

test('any scenario or setting gives a plan or our own error', () => {
  survives(mutated(encodeText(examples()[0].text)), (bytes) => planJob(parseScenario(bytes)), 1000);
  const keys = fc.constantFrom(
    'initial',
    'initial.file',
    'parameters.k',
    'method',
    'method.name',
    'domain.x',
    'domain.x.boundary',
    'domain.x.range.0',
    'time.step',
    'equation',
    'output.samples',
    '__proto__.a',
  );
  survives(
    fc.tuple(keys, fc.oneof(fc.json(), fc.string())),
    ([key, value]) => planJob(parseScenario(base, [`${key}=${value}`])),
    1000,
  );
});

const values = Float64Array.of(1, 2, 3, 4);

test.each([
  ['npy', writeNpy([4], values)],
  ['npz', zipSync({ 'u.npy': writeNpy([4], values), 'x.npy': writeNpy([4], values) })],
  ['mat', joinBytes([matHeader(), matVariable('u', [4, 1], values, values)])],
  ['csv', encodeText('x;re;im\n0;1,5;2\n1;"2";3\n2;3;4\n3;4;5')],
])('any damage to a file of %s gives data or our own error', (_, bytes) => {
  const scenario = { ...base, domain: { x: { range: [0, 4], points: 4 } }, initial: { file: 'a' } };
  expect(loadData(scenario, () => bytes).initial.counts).toEqual([4, 1]);
  survives(
    mutated(bytes),
    (damaged) =>
      planJob(
        scenario,
        loadData(scenario, () => damaged),
      ),
    700,
  );
});
