/** The modes of a field that is being shown. */
import { array } from '../backend/arrays';
import type { Basis } from '../backend/basis';
import { cpuBackend } from '../backend/cpu/backend';
import { gpuBackend } from '../backend/gpu/backend';
import type { Gpu } from '../backend/gpu/device';
import { GpuMachine, type DeviceView } from '../backend/gpu/machine';
import { transform } from '../backend/operations';
import { program } from '../backend/program';
import type { BoundaryKind } from '../problem/domain';
import { pagePlatform } from './page';

export interface Spectrum {
  /** Where the field goes on a GPU, and where its modes then are. */
  readonly view?: DeviceView;
  /** Transforms in place. The CPU is given the values, and returns the modes. */
  take(values?: Float64Array): Promise<Float64Array | undefined>;
  dispose(): void;
}

/** Between walls the modes are those that the walls allow. */
export function basisBetween([left, right]: readonly BoundaryKind[]): Basis {
  if (left === 'periodic') return 'fourier';
  const [isHeld, isHeldRight] = [left, right].map((kind) => kind.startsWith('dirichlet'));
  return isHeld === isHeldRight ? (isHeld ? 'sine' : 'cosine') : isHeld ? 'quarter-sine' : 'quarter-cosine';
}

export async function loadSpectrum(counts: readonly number[], bases: readonly Basis[], gpu?: Gpu): Promise<Spectrum> {
  const u = array('shown', [counts[0], counts[1] ?? 1, 1], 'complex');
  const whole = program(
    'spectrum',
    bases.map((basis, axis) => transform({ source: u, target: u, axis, basis }, 'forward')),
  );
  const machine = await (gpu ? gpuBackend(gpu) : cpuBackend(pagePlatform)).load([whole]);
  return {
    view: machine instanceof GpuMachine ? machine.view(u) : undefined,
    async take(values) {
      if (values) machine.write(u, values);
      await machine.run(whole);
      if (machine instanceof GpuMachine) return void machine.queue.submit();
      return (await machine.read(u))[0];
    },
    dispose: () => machine.dispose(),
  };
}
