/** Turns programs into kernels. It needs an adapter's limits, but no device. */
import { radicesOf } from '../../../shaders/butterfly';
import { breakdownFlag, cyclicReductionKernels } from '../../../shaders/cyclic-reduction';
import type { Kernel, KernelContext, Target } from '../../../shaders/kernel';
import { writeLines, type LineOperation } from '../../../shaders/lines';
import { mapKernel, mapLabel } from '../../../shaders/map';
import { fitsWorkgroup, onePassPlan } from '../../../shaders/one-pass';
import { reduceKernels } from '../../../shaders/reduce';
import { single } from '../../../shaders/single';
import { stagedPlan } from '../../../shaders/staged';
import { endKernel, testKernel } from '../../../shaders/steering';
import { array, type DeviceArray } from '../arrays';
import type { PlanName } from '../backend';
import { HostValues } from '../inputs';
import type { Operation, Program, RepeatOperation } from '../operations';
import { fuse, type Group, type LineGroup } from './fuse';

/** What every WebGPU adapter offers. */
export const DEFAULT_TARGET: Target = { format: single, invocations: 256, workgroupBytes: 16384 };

/** A kernel, or the passes of one of the program's `repeats`. */
export type Step = Kernel | { readonly loop: number; readonly body: readonly Step[] };

export interface PlannedProgram {
  readonly host: HostValues;
  readonly steps: readonly Step[];
  readonly repeats: readonly RepeatOperation[];
  /** Each kernel of the steps, once. */
  readonly kernels: readonly Kernel[];
  /** Where its tridiagonal solves report a breakdown, if it has any. */
  readonly breakdown?: DeviceArray;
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

const kernelsOf = (steps: readonly Step[]): Kernel[] =>
  steps.flatMap((step) => ('loop' in step ? kernelsOf(step.body) : [step]));

function planProgram({ operations }: Program, plan: PlanName, context: KernelContext): PlannedProgram {
  const repeats: RepeatOperation[] = [];
  const isSteered = operations.some(({ kind }) => kind === 'repeat');
  const isWhole = fuse(operations).length === 1 && !isSteered;
  let block = 0;
  const due = (kernel: Kernel, own = block): Kernel => (isSteered ? { ...kernel, block: own } : kernel);

  const straight = (group: Exclude<Group, RepeatOperation>): Kernel[] => {
    if (group.kind === 'map') return [mapKernel(group, context)];
    if (group.kind === 'reduce') return reduceKernels(group, context);
    if (group.kind === 'tridiagonal') return cyclicReductionKernels(group, context);
    return lineKernels(group, plan, isWhole, context);
  };
  const stepsOf = (sequence: readonly Operation[]): Step[] =>
    fuse(sequence).flatMap((group): Step[] => {
      if (group.kind !== 'repeat') return straight(group).map((kernel) => due(kernel));
      const [loop, before, body] = [repeats.push(group) - 1, block, ++block];
      const inner = stepsOf(group.body);
      const [last, after] = [block, ++block];
      const test = (entering: boolean): Kernel =>
        due(testKernel(group, { loop, entering, body, after }, context), entering ? before : last);
      return [test(true), { loop, body: [...inner, test(false)] }];
    });

  const steps = stepsOf(operations);
  if (isSteered) steps.push(due(endKernel(context)));
  const kernels = kernelsOf(steps);
  const breakdown = [breakdownFlag(context)].find((flag) => kernels.some(({ writes }) => writes.has(flag)));
  return { host: context.host, steps, repeats, kernels, breakdown };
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
  const contextOf = (program: Program): KernelContext => ({
    ...target,
    host: new HostValues(program, target.format.rounding),
    shared,
  });
  return new Map(programs.map((program) => [program, planProgram(program, plan, contextOf(program))]));
}
