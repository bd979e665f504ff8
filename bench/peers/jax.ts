/** The peer: jax-js, which has the only other WebGPU FFT on npm. */
import type { Work } from '../../src/bench/timing';

/** A 2D FFT and its inverse, with no multiplier and no nonlinearity, on the adapter that `gpu` gives. */
export async function jaxTransforms(gpu: Pick<GPU, 'requestAdapter'>, size: number): Promise<Work> {
  Object.defineProperty(globalThis, 'navigator', { value: { gpu, userAgent: 'Node' }, configurable: true });
  const { blockUntilReady, defaultDevice, init, jit, numpy } = await import('@jax-js/jax');
  if (!(await init('webgpu')).includes('webgpu')) throw new Error('jax-js found no WebGPU adapter.');
  defaultDevice('webgpu');
  const noise = (): ReturnType<typeof numpy.array> =>
    numpy.array(Float32Array.from({ length: size * size }, Math.random), { shape: [size, size] });
  let field = { real: noise(), imag: noise() };
  const there = jit((values: typeof field) =>
    numpy.fft.ifft(numpy.fft.ifft(numpy.fft.fft(numpy.fft.fft(values, 1), 0), 0), 1),
  );
  return async (times) => {
    for (let n = 0; n < times; n++) field = there(field);
    await blockUntilReady(field);
  };
}
