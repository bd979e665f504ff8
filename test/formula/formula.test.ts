import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { differentiate } from '../../src/formula/differentiate';
import { InputError } from '../../src/formula/errors';
import { expand, sumOf } from '../../src/formula/expand';
import { compile } from '../../src/formula/lower';
import { parseFormula } from '../../src/formula/parse';
import { print } from '../../src/formula/print';
import { gaussLegendre } from '../../src/formula/quadrature';
import { X, constant, evaluate, variable } from '../../src/formula/tree';
import { expectNear } from '../support/runs';

const u = variable('u', 'field');
const values = { x: X, u, α: constant(3) };
const parse = (text) =>
  parseFormula({ key: 'test', text }, { dimensions: 1, names: Object.keys(values), resolve: (name) => values[name] });
const at = (expr, x) =>
  evaluate(expr, [
    [X, x],
    [u, constant(0.3, -0.4)],
  ]);

function expectValue(found, [re, im = 0], tolerance = 1e-14) {
  expectNear(found.re, re, tolerance);
  expectNear(found.im, im, tolerance);
}

test.each([
  ['1 + 2*3^2', [19]],
  ['-2^2', [-4]],
  ['2^3^2', [512]],
  ['2**-1', [0.5]],
  ['8/4/2', [1]],
  ['2i*1j', [-2]],
  ['|3 + 4i|', [5]],
  ['||x - 5| - 4|', [1]],
  ['|u|^2*u', [0.075, -0.1]],
  ['2x(x + 1)', [12]],
  ['exp(i*pi/2)', [0, 1]],
  ['sqrt(-4)', [0, 2]],
  ['log(-1)', [0, Math.PI]],
  ['−2·x² × π', [-8 * Math.PI]],
  ['½α', [1.5]],
  ['sech²(x) + tanh(x)^2', [1]],
  ['sech(1000*x)', [0]],
  ['erf(x/4)', [0.5204998778130465]],
  ['atan2(1, -x/2)', [0.75 * Math.PI]],
  ['min(x, 1) + max(x, 5) + step(x) + step(-x)', [7]],
  ['arg(i*x) + re(u) + im(conj(u))', [Math.PI / 2 + 0.7]],
  ['sin(1 + i)', [1.2984575814159773, 0.6349639147847361]],
  ['dx(x^3) + lap(x^4)', [60]],
])('%s has its value at x = 2', (text, wanted) => expectValue(at(parse(text), 2), wanted));

const PAIRS = ['sin', 'cos', 'tan', 'sinh', 'cosh', 'tanh'];

describe.each(PAIRS)('%s', (name) => {
  test('and its inverse match the real functions', () => {
    const x = name === 'cosh' ? 1.7 : 0.7;
    for (const each of [name, `a${name}`]) {
      const out = new Float64Array(2);
      compile([parse(`${each}(x)`)], [X])(out, 0, x);
      expectNear(out[0], Math[each](x), 1e-15);
    }
  });
  test('undoes its inverse on complex values', () => expectValue(at(parse(`${name}(a${name}(u))`), 0), [0.3, -0.4]));
});

test.each([...PAIRS, 'asin', 'acos', 'atan', 'asinh', 'atanh', 'sech', 'erf', 'log', 'sqrt', 'exp', 'abs'])(
  'the derivative of %s matches a difference quotient',
  (name) => {
    const f = parse(`${name}(x^2)/(1 + x)`);
    expectNear(at(differentiate(f, X), 0.6).re, (at(f, 0.6 + 1e-5).re - at(f, 0.6 - 1e-5).re) / 2e-5, 1e-8);
  },
);

const { text: formulas } = fc.letrec((again) => ({
  text: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom('x', 'u', '2', '0.5i', 'conj(u)'),
    fc.tuple(again('text'), fc.constantFrom('+', '-', '*'), again('text')).map((parts) => `(${parts.join('')})`),
    fc
      .tuple(fc.constantFrom('-(#)', '|#|', '(#)^2', 're(#)', 'im(#)', '(#)/(3 + |u|)'), again('text'))
      .map(([form, inner]) => `(${form.replace('#', inner)})`),
  ),
}));

test('printing and expanding keep the value of a formula', () => {
  const property = fc.property(formulas, (text) => {
    const { re, im } = at(parse(text), 0.9);
    const tolerance = 1e-11 * (1 + Math.hypot(re, im));
    expectValue(at(parse(print(parse(text), 17)), 0.9), [re, im], tolerance);
    expectValue(at(sumOf(expand(parse(text))), 0.9), [re, im], tolerance);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('any text gives a formula or our own error', () => {
  const pieces = fc.constantFrom(...'xu_i|()+-*/^,.1e² Δ∂'.split(''), 'sin', 'lap', 'max', 'constructor', '`', '"');
  const property = fc.property(fc.array(pieces, { maxLength: 12 }), (parts) => {
    try {
      expect(parse(parts.join('')).kind).toBeTypeOf('string');
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 5000 });
});

test.each([
  ['2*sceh(x)', /column 3: unknown function "sceh"/],
  ['x + beta', /column 5: unknown name "beta".*parameters/],
  ['(x + 1', /column 1: this is never closed/],
  ['1/2 x', /two ways/],
  ['0,5', /decimals with a point/],
  ['1/0', /divides by zero/],
  ['max(u, 1)', /needs real arguments/],
  ['u_y', /domain has no y/],
])('%s is refused, with the place and the fix', (text, message) => expect(() => parse(text)).toThrow(message));

test('Gauss-Legendre quadrature is exact to its degree', () => {
  expectNear(
    gaussLegendre(5).reduce((sum, { at: x, weight }) => sum + weight * x ** 9, 0),
    0.1,
    1e-15,
  );
});
