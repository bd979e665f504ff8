import { single } from '../../../shaders/single';
import type { Backend, PlanName } from '../backend';
import type { Program } from '../operations';
import type { Gpu } from './device';
import { GpuMachine } from './machine';
import { planPrograms } from './planner';

export interface GpuBackend extends Backend {
  readonly plan: PlanName;
  load(programs: readonly Program[]): Promise<GpuMachine>;
}

export interface GpuOptions {
  readonly plan?: PlanName;
  /** The host's memory in bytes, which is all that a software adapter has. */
  readonly memory?: number;
}

/** Barriers are cheap on a GPU and trips through memory are dear; on a CPU it is the other way round. */
export function gpuBackend(gpu: Gpu, options: GpuOptions = {}): GpuBackend {
  const { device, name, software } = gpu;
  const plan = options.plan ?? (software ? 'staged' : 'one-pass');
  const { limits } = device;
  const target = {
    format: single,
    invocations: Math.min(limits.maxComputeInvocationsPerWorkgroup, limits.maxComputeWorkgroupSizeX, 512),
    workgroupBytes: limits.maxComputeWorkgroupStorageSize,
  };
  const memory = software ? (options.memory ?? Infinity) : Infinity;
  return {
    kind: 'gpu',
    precision: 'single',
    adapter: name,
    plan,
    load: async (programs) => GpuMachine.load(gpu, target.format, planPrograms(programs, plan, target), memory),
  };
}
