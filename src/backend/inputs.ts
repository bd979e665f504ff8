import { compile } from '../formula/lower';
import { childrenOf, nodesOf, type Expr } from '../formula/tree';
import { isArray } from './arrays';
import { formulasOf, ROUNDING, type Program } from './operations';

/**
 * The parts of a program's formulas that depend on its inputs alone, such as cos(ωt)·dt. The host
 * evaluates them in f64 once a run, and kernels read the results.
 */
export class HostValues {
  private readonly slots = new Map<Expr, number>();
  /** (re, im) of each slot, after `update`. */
  readonly values: Float64Array;
  readonly update: (inputs: readonly number[]) => void;

  constructor(program: Program, rounding: number) {
    const roots = program.operations.flatMap(formulasOf);
    const onDevice = new Set<Expr>();
    const claim = (node: Expr): void => {
      if (node.kind !== 'constant' && !onDevice.has(node) && !this.slots.has(node))
        this.slots.set(node, this.slots.size);
    };
    for (const node of nodesOf(...roots)) {
      if (!isArray(node) && !childrenOf(node).some((child) => onDevice.has(child))) continue;
      onDevice.add(node);
      childrenOf(node).forEach(claim);
    }
    roots.forEach(claim);
    this.values = new Float64Array(2 * this.slots.size);
    const evaluate = compile([...this.slots.keys()], [ROUNDING, ...program.inputs]);
    this.update = (inputs): void => evaluate(this.values, 0, rounding, ...inputs);
  }

  /** Where the real part of `node` stands in `values`, if the host evaluates it. */
  offsetOf(node: Expr): number | undefined {
    const slot = this.slots.get(node);
    return slot === undefined ? undefined : 2 * slot;
  }
}
