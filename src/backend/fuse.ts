/** Gathers neighbouring operations that one run over the lines of an array can do together. */
import { nodesOf } from '../formula/tree';
import { arraysOf, sameShape } from './arrays';
import {
  formulasOf,
  targetsOf,
  type MapOperation,
  type Operation,
  type SpectralOperation,
  type TransformOperation,
} from './operations';

export type LineOperation = MapOperation | SpectralOperation | TransformOperation;

export interface LineGroup {
  readonly kind: 'lines';
  /** The operation that sets the group's axis, shape and walls. */
  readonly leader: SpectralOperation | TransformOperation;
  readonly operations: readonly LineOperation[];
}

export type Group = Exclude<Operation, LineGroup['leader']> | LineGroup;

/** A fused formula is written out once for each value of a butterfly, so a long one keeps its own kernel. */
const LONGEST_FUSED_FORMULA = 60;

function joins(
  operation: Operation,
  leader: SpectralOperation,
  group: readonly Operation[],
): operation is LineOperation {
  if (!targetsOf(operation).every((target) => sameShape(target.shape, leader.source.shape))) return false;
  if (arraysOf(...formulasOf(operation)).some((each) => each.view)) return false;
  if (operation.kind === 'map') {
    const factors = group.flatMap((each) => (each.kind === 'spectral' ? arraysOf(each.multiplier) : []));
    return (
      nodesOf(...formulasOf(operation)).size <= LONGEST_FUSED_FORMULA &&
      !targetsOf(operation).some((each) => factors.includes(each))
    );
  }
  if (operation.kind !== 'spectral' || operation.axis !== leader.axis) return false;
  // The stages of a Runge-Kutta step would make one kernel that takes minutes to compile. Apart, they share kernels.
  if (!operation.accumulate || !leader.accumulate) return false;
  const written = group.flatMap(targetsOf);
  const sameWalls = (operation.basis === 'fourier') === (leader.basis === 'fourier');
  return sameWalls && !arraysOf(operation.multiplier).some((each) => written.includes(each));
}

export function fuse(operations: readonly Operation[]): Group[] {
  const groups: Group[] = [];
  for (let next = 0; next < operations.length;) {
    const leader = operations[next++];
    if (leader.kind !== 'spectral') {
      groups.push(leader.kind === 'transform' ? { kind: 'lines', leader, operations: [leader] } : leader);
      continue;
    }
    const members: LineOperation[] = [leader];
    for (let last = groups.at(-1); last?.kind === 'map' && joins(last, leader, members); last = groups.at(-1)) {
      members.unshift(last);
      groups.pop();
    }
    while (next < operations.length && joins(operations[next], leader, members))
      members.push(operations[next++] as LineOperation);
    groups.push({ kind: 'lines', leader, operations: members });
  }
  return groups;
}
