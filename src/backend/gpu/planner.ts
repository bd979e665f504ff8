/** Turns programs into kernels. It needs an adapter's limits, but no device. */
import { breakdownFlag, cyclicReductionKernels } from '../../../shaders/cyclic-reduction';
import type { Kernel, KernelContext, Target } from '../../../shaders/kernel';
import type { Lines } from '../../../shaders/layout';
import { writeLines } from '../../../shaders/lines';
import { mapKernel, mapLabel } from '../../../shaders/map';
import { fitsWorkgroup, onePassPlan } from '../../../shaders/one-pass';
import { reduceKernels } from '../../../shaders/reduce';
import { single } from '../../../shaders/single';
import { stagedPlan, type Passage } from '../../../shaders/staged';
import { endKernel, testKernel } from '../../../shaders/steering';
import { array, arraysOf, sameShape, storageOf, type DeviceArray } from '../arrays';
import type { PlanName } from '../backend';
import { radicesOf } from '../butterfly';
import { fuse, type Group, type LineGroup, type LineOperation } from '../fuse';
import { HostValues } from '../inputs';
import { arraysIn, map, type Operation, type Program, type RepeatOperation } from '../operations';

/** What every WebGPU adapter offers. */
export const DEFAULT_TARGET: Target = { format: single, invocations: 256, workgroupBytes: 16384 };

/** A kernel, or the passes of one of the program's `repeats`. */
export type Step = Kernel | { readonly loop: number; readonly body: readonly Step[] };

export interface PlannedProgram {
  readonly plan: PlanName;
  readonly host: HostValues;
  readonly steps: readonly Step[];
  readonly repeats: readonly RepeatOperation[];
  /** Each kernel of the steps, once. */
  readonly kernels: readonly Kernel[];
  /** Where its tridiagonal solves report a breakdown, if it has any. */
  readonly breakdown?: DeviceArray;
}

const LARGEST_RADIX: Record<PlanName, number> = { 'one-pass': 8, staged: 16, 'one-pass-32': 32, 'staged-32': 32 };

function labelOf(operation: LineOperation): string {
  if (operation.kind === 'map') return mapLabel(operation);
  const action = operation.kind === 'spectral' ? 'multiply' : operation.direction;
  return `${operation.basis} ${action} ${operation.target.name}`;
}

/** What a program's kernels are planned with. */
interface Planning extends KernelContext {
  readonly plan: PlanName;
  /** Arrays that other programs use as scratch, and this one does not. */
  readonly idle: readonly DeviceArray[];
}

/** A lone operation that replaces its target passes through that, and so needs one more array, not two. */
function stagedKernels(label: string, lines: Lines, { leader, operations }: LineGroup, context: Planning): Kernel[] {
  const { shape, radices } = lines;
  const first = context.shared('stage 0', shape, 'complex');
  const isInverse = leader.kind === 'transform' && leader.direction === 'inverse';
  const write = (through: Passage, all = operations): Kernel[] =>
    stagedPlan(
      label,
      lines,
      radices.at(isInverse ? -1 : 0)!,
      through,
      context,
    )((layout) => writeLines(layout, lines, all));
  const { source, target } = leader;
  const isAlone =
    operations.length === 1 &&
    (leader.kind === 'transform' ||
      (!leader.accumulate && !arraysOf(leader.multiplier).map(storageOf).includes(target)));
  if (!isAlone) {
    const second =
      context.idle.find((each) => sameShape(each.shape, shape)) ?? context.shared('stage 1', shape, 'complex');
    return write((n) => (n % 2 === 0 ? first : second));
  }
  const exchanges =
    (radices.length - 1) * (leader.kind === 'spectral' ? 2 : 1) + Number(leader.basis !== 'fourier' && !isInverse);
  const through: Passage = (n) => ((exchanges - n) % 2 === 1 ? first : target);
  if (exchanges === 0 || through(0) !== source) return write(through);
  return [mapKernel(map([first, source]), context), ...write(through, [{ ...leader, source: first }])];
}

function lineKernels(group: LineGroup, isWhole: boolean, context: Planning): Kernel[] {
  const { leader, operations } = group;
  const [{ axis }, { shape }] = [leader, leader.source];
  const name = fitsWorkgroup(shape[axis], context) || context.plan.startsWith('staged') ? context.plan : 'staged';
  // Paired arithmetic makes a butterfly ten times as long to compile.
  const largest = Math.min(LARGEST_RADIX[name], context.format.words > 1 ? 8 : Infinity);
  const lines = { shape, axis, radices: radicesOf(shape[axis], largest) };
  const label = `along ${'xy'[axis]} [${operations.map(labelOf).join('; ')}]`;
  if (name.startsWith('staged')) return stagedKernels(label, lines, group, context);
  const loops = isWhole && leader.kind === 'spectral' && shape[1] === 1;
  return onePassPlan(label, lines, loops, context)((layout) => writeLines(layout, lines, operations));
}

const kernelsOf = (steps: readonly Step[]): Kernel[] =>
  steps.flatMap((step) => ('loop' in step ? kernelsOf(step.body) : [step]));

function planProgram({ operations }: Program, context: Planning): PlannedProgram {
  const repeats: RepeatOperation[] = [];
  const isSteered = operations.some(({ kind }) => kind === 'repeat');
  const isWhole = fuse(operations).length === 1 && !isSteered;
  let block = 0;
  const due = (kernel: Kernel, own = block): Kernel => (isSteered ? { ...kernel, block: own } : kernel);

  const straight = (group: Exclude<Group, RepeatOperation>): Kernel[] => {
    if (group.kind === 'map') return [mapKernel(group, context)];
    if (group.kind === 'reduce') return reduceKernels(group, context);
    if (group.kind === 'tridiagonal') return cyclicReductionKernels(group, context);
    return lineKernels(group, isWhole, context);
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
  return { plan: context.plan, host: context.host, steps, repeats, kernels, breakdown };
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
  const scratches = arraysIn(programs).filter((each) => each.scratch);
  const contextOf = (program: Program): Planning => ({
    ...target,
    host: new HostValues(program, target.format.rounding),
    shared,
    plan,
    idle: scratches.filter((each) => !arraysIn([program]).includes(each)),
  });
  return new Map(programs.map((program) => [program, planProgram(program, contextOf(program))]));
}
