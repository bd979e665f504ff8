/** Turns programs into kernels. It needs an adapter's limits, but no device. */
import { radicesOf } from '../../../shaders/butterfly';
import type { Kernel, KernelContext, Target } from '../../../shaders/kernel';
import { writeLines, type LineOperation } from '../../../shaders/lines';
import { mapKernel, mapLabel } from '../../../shaders/map';
import { fitsWorkgroup, onePassPlan } from '../../../shaders/one-pass';
import { reduceKernels } from '../../../shaders/reduce';
import { single } from '../../../shaders/single';
import { stagedPlan } from '../../../shaders/staged';
import { array, type DeviceArray } from '../arrays';
import type { PlanName } from '../backend';
import { HostValues } from '../inputs';
import type { Program } from '../operations';
import { fuse, type LineGroup } from './fuse';

/** What every WebGPU adapter offers. */
export const DEFAULT_TARGET: Target = { format: single, invocations: 256, workgroupBytes: 16384 };

export interface PlannedProgram {
  readonly host: HostValues;
  readonly kernels: readonly Kernel[];
}

/** A larger radix saves stages, but one kernel with every stage of it takes too long to compile. */
const LARGEST_RADIX: Record<PlanName, number> = { 'one-pass': 8, staged: 16 };

function labelOf(operation: LineOperation): string {
  if (operation.kind === 'map') return mapLabel(operation);
  const action = operation.kind === 'spectral' ? 'multiply' : operation.direction;
  return `${operation.basis} ${action} ${operation.target.name}`;
}

function lineKernels(
  { leader, operations }: LineGroup,
  wanted: PlanName,
  isWhole: boolean,
  context: KernelContext,
): Kernel[] {
  const {
    axis,
    source: { shape },
  } = leader;
  const name = fitsWorkgroup(shape[axis], context) ? wanted : 'staged';
  const radices = radicesOf(shape[axis], LARGEST_RADIX[name]);
  const lines = { shape, axis, radices };
  const label = `along ${'xy'[axis]} [${operations.map(labelOf).join('; ')}]`;
  const firstRadix = radices.at(leader.kind === 'transform' && leader.direction === 'inverse' ? -1 : 0)!;
  const loops = isWhole && leader.kind === 'spectral' && shape[1] === 1;
  const plan =
    name === 'staged' ? stagedPlan(label, lines, firstRadix, context) : onePassPlan(label, lines, loops, context);
  return plan((layout) => writeLines(layout, lines, operations));
}

export function planPrograms(
  programs: readonly Program[],
  plan: PlanName,
  target: Target,
): Map<Program, PlannedProgram> {
  const pool = new Map<string, DeviceArray>();
  const shared: KernelContext['shared'] = (name, shape, type, content) => {
    const key = `${name} ${shape.join(' ')} ${type}`;
    if (!pool.has(key)) pool.set(key, array(name, shape, type, content));
    return pool.get(key)!;
  };
  return new Map(
    programs.map((program) => {
      const context = { ...target, host: new HostValues(program), shared };
      const groups = fuse(program.operations);
      const kernels = groups.flatMap((group) => {
        if (group.kind === 'map') return [mapKernel(group, context)];
        if (group.kind === 'reduce') return reduceKernels(group, context);
        return lineKernels(group, plan, groups.length === 1, context);
      });
      return [program, { host: context.host, kernels }];
    }),
  );
}
