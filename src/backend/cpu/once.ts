import { array, type Shape } from '../arrays';
import type { Basis } from '../basis';
import { transform } from '../operations';
import { program } from '../program';
import { cpuBackend } from './backend';

/** One transform of values that the host holds. */
export async function transformOnHost(
  values: Float64Array,
  shape: Shape,
  axis: number,
  basis: Basis,
  direction: 'forward' | 'inverse',
): Promise<Float64Array> {
  const u = array('values', shape, 'complex', () => values);
  const whole = program('transform', [transform({ source: u, target: u, axis, basis }, direction)]);
  const machine = await cpuBackend({ memory: Infinity, simd: false }).load([whole]);
  await machine.run(whole);
  return (await machine.read(u))[0];
}
