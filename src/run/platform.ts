/** Chooses a backend from what the host offers. */
import { ALL_PLANS, type Backend, type PlanName, type Precision } from '../backend/backend';
import { cpuBackend } from '../backend/cpu/backend';
import type { Threads } from '../backend/cpu/simd/threads';
import { gpuBackend } from '../backend/gpu/backend';
import type { Gpu } from '../backend/gpu/device';
import { doubleFormat } from '../backend/gpu/probe';
import type { Wisdom } from '../backend/gpu/tuner';
import { InputError } from '../formula/errors';

export interface Platform {
  /** A hardware GPU; failing that, and only if `software` allows it, a software adapter. */
  gpu(software: boolean): Promise<Gpu | undefined>;
  /** What to do when there is no adapter. */
  readonly advice: string;
  /** The bytes of the host's memory that a run may take. */
  readonly memory?: number;
  readonly threads?: Threads;
  readonly wisdom?: Wisdom;
  /** The browser's or Node's name and version. */
  readonly name: string;
}

export interface BackendOptions {
  /** `auto`, the default, takes a hardware GPU, else the CPU. `gpu` takes a software adapter if it must. */
  readonly backend?: 'auto' | 'gpu' | 'cpu';
  /** By default single on the GPU. The CPU computes in double, so with `auto` this is the least wanted. */
  readonly precision?: Precision;
  /** Overrules the GPU planner. */
  readonly plan?: PlanName;
}

/** There is no WebGPU adapter. The scenario is not at fault. */
export class NoAdapter extends Error {}

const CHOICES = { backend: ['auto', 'gpu', 'cpu'], precision: ['single', 'double'], plan: ALL_PLANS };

export function checkBackendOptions(options: BackendOptions): void {
  for (const [key, choices] of Object.entries<readonly string[]>(CHOICES)) {
    const given = options[key as keyof BackendOptions];
    if (given !== undefined && !choices.includes(given))
      throw new InputError(`${key}: should be one of ${choices.join(', ')}, not "${given}".`);
  }
  if (options.backend === 'cpu' && options.precision === 'single') {
    throw new InputError(
      'precision: the CPU backend computes in double precision. Leave the precision out, or use --backend gpu.',
    );
  }
}

export async function chooseBackend(options: BackendOptions, platform: Platform): Promise<Backend> {
  checkBackendOptions(options);
  const { backend = 'auto', precision, plan } = options;
  const gpu = backend === 'cpu' ? undefined : await platform.gpu(backend === 'gpu');
  const format = gpu && precision === 'double' ? await doubleFormat(gpu) : undefined;
  if (gpu) return gpuBackend(gpu, { plan, format, memory: platform.memory, wisdom: platform.wisdom });
  if (backend === 'gpu') throw new NoAdapter(`No WebGPU adapter was found. ${platform.advice}`);
  return cpuBackend(platform);
}
