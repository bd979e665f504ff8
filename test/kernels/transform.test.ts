import { describe, expect, test } from 'vitest';
import { noisyArray, runOnce } from '../../harness/data';
import { BASES } from '../../harness/kernel-cases';
import { array, countOf } from '../../src/backend/arrays';
import { transform } from '../../src/backend/operations';
import { nodePlatform } from '../../src/host/dawn';
import { relativeDistance } from '../../src/run/frame';
import { chooseBackend } from '../../src/run/platform';
import { cpu, gpus, named, plainCpu } from '../support/backends';
import { directTransform } from '../support/direct';

/** Every radix alone, and then behind another stage, where it meets twiddles. */
const RADICES = [2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 15, 16];
const LONGER = [25, 27, 32, 49, 81, 100, 144, 196, 210, 225, 256, 1024];

describe.each(named(cpu, plainCpu, ...gpus))('%s', (_, backend) => {
  async function expectDirect(basis, shape, axis) {
    const source = noisyArray(shape, shape[axis]);
    const directions = ['forward', 'inverse'];
    const targets = directions.map((name) => array(name, shape, 'complex'));
    const operations = directions.map((name, n) => transform({ source, target: targets[n], axis, basis }, name));
    const results = await runOnce(backend, operations, targets);
    directions.forEach((direction, n) => {
      const wanted = directTransform(source.content(), shape, axis, basis, direction);
      expect(relativeDistance(results[n], wanted)).toBeLessThan(backend.kind === 'cpu' ? 1e-13 : 1e-6);
    });
  }

  test.each([...RADICES, ...LONGER])('the Fourier transform of length %i is the direct sum', (length) =>
    length % 2 === 0 ? expectDirect('fourier', [length, 3, 1], 0) : expectDirect('fourier', [3, length, 2], 1),
  );

  test.each(BASES.slice(1))('the %s transform is the direct sum, at even and odd lengths', async (basis) => {
    await expectDirect(basis, [56, 2, 2], 0);
    await expectDirect(basis, [3, 15, 1], 1);
    await expectDirect(basis, [2, 1, 1], 0);
  });

  test.each(BASES)('the %s transform of a length with a large prime factor is the direct sum', async (basis) => {
    await expectDirect(basis, [31, 2, 1], 0);
    await expectDirect(basis, [3, 22, 2], 1);
  });

  test('a line too long for a workgroup gives a pure mode its one amplitude', async () => {
    const [length, mode] = [3 * 2 ** 13, 12345];
    const wave = (at) => Math.cos((2 * Math.PI * ((mode * (at >> 1)) % length)) / length - ((at % 2) * Math.PI) / 2);
    const u = array('u', [length, 1, 1], 'complex', () =>
      Float64Array.from({ length: 2 * length }, (_, at) => wave(at)),
    );
    const operation = transform({ source: u, target: u, axis: 0, basis: 'fourier' }, 'forward');
    const wanted = new Float64Array(2 * length).fill(1, 2 * mode, 2 * mode + 1);
    expect(relativeDistance((await runOnce(backend, [operation], [u]))[0], wanted)).toBeLessThan(1e-6);
  });

  test.each([
    ['cosine', 32],
    ['fourier', 35],
  ])('constant data has exactly one %s mode of %i', async (basis, length) => {
    const shape = [1, length, 1];
    const u = array('u', shape, 'complex', () => new Float64Array(2 * countOf(shape)).fill(0.7312));
    const [modes] = await runOnce(backend, [transform({ source: u, target: u, axis: 1, basis }, 'forward')], [u]);
    expect(Math.max(...modes.subarray(2).map(Math.abs))).toBe(0);
  });
});

test.each(['one-pass-32', 'staged-32'])('the plan %s gives the direct sum', async (plan) => {
  const source = noisyArray([32 * 30, 3, 1], 1);
  const operation = transform({ source, target: source, axis: 0, basis: 'cosine' }, 'forward');
  const [modes] = await runOnce(await chooseBackend({ backend: 'gpu', plan }, nodePlatform), [operation], [source]);
  expect(relativeDistance(modes, directTransform(source.content(), source.shape, 0, 'cosine', 'forward'))).toBeLessThan(
    1e-6,
  );
});
