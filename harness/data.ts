import { array, countOf, type DeviceArray, type Shape } from '../src/backend/arrays';
import type { Backend } from '../src/backend/backend';
import type { Operation } from '../src/backend/operations';
import { program } from '../src/backend/program';

/** Values in (−1, 1) that f32 holds exactly, the same for the same seed. */
export function noise(length: number, seed: number): Float64Array {
  let state = 48271 * (seed + 1);
  return Float64Array.from({ length }, () => {
    state = (state * 48271) % 2147483647;
    return Math.fround(state / 2 ** 30 - 1);
  });
}

export function noisyArray(shape: Shape, seed: number, type: 'real' | 'complex' = 'complex'): DeviceArray {
  return array(`noise ${seed}`, shape, type, () => noise(countOf(shape) * (type === 'real' ? 1 : 2), seed));
}

/** Runs the operations once, and reads the arrays back. */
export async function runOnce(
  backend: Backend,
  operations: readonly Operation[],
  results: readonly DeviceArray[],
): Promise<Float64Array[]> {
  const whole = program('check', operations);
  const machine = await backend.load([whole]);
  try {
    await machine.run(whole);
    return await machine.read(...results);
  } finally {
    machine.dispose();
  }
}
