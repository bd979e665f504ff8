import type { NumberFormat } from '../../../shaders/format';
import { single } from '../../../shaders/single';
import type { Backend, Machine, PlanName } from '../backend';
import type { Program } from '../operations';
import { WANTED_LIMITS, type Gpu } from './device';
import { GpuMachine } from './machine';
import { planPrograms } from './planner';
import { Tuner, type Wisdom } from './tuner';

export interface GpuOptions {
  /** Single precision by default. */
  readonly format?: NumberFormat;
  readonly plan?: PlanName;
  readonly wisdom?: Wisdom;
  /** The host's memory in bytes, which is all that a software adapter has. */
  readonly memory?: number;
}

export function gpuBackend(gpu: Gpu, options: GpuOptions = {}): Backend {
  const { limits } = gpu.device;
  const target = {
    format: options.format ?? single,
    invocations: Math.min(limits.maxComputeInvocationsPerWorkgroup, limits.maxComputeWorkgroupSizeX, 512),
    workgroupBytes: limits.maxComputeWorkgroupStorageSize,
  };
  const memory = gpu.software ? (options.memory ?? Infinity) : Infinity;
  const loadWith = (programs: readonly Program[], plan: PlanName): Promise<Machine> =>
    GpuMachine.load(gpu, target.format, planPrograms(programs, plan, target), memory);
  const tuner = new Tuner(gpu, target, loadWith, options.wisdom);
  return {
    kind: 'gpu',
    precision: target.format.words === 1 ? 'single' : 'double',
    adapter: gpu.name,
    plan: options.plan,
    limits: Object.fromEntries(WANTED_LIMITS.map((name) => [name, limits[name]])),
    load: async (programs, runs = 1, like = programs) =>
      loadWith(programs, options.plan ?? (await tuner.choose(like, runs))),
  };
}
