/**
 * Makes one set of programs from several members' that differ in numbers alone. Every array gains a batch
 * axis, and a number that differs becomes an array along it.
 */
import { compile, type Evaluator } from '../formula/lower';
import { add, call, childrenOf, I, mul, type Call, type Constant, type Expr } from '../formula/tree';
import { array, isArray, lengthOf, type DeviceArray } from './arrays';
import { arraysIn, ROUNDING, type Program } from './operations';

/** Other functions choose their code by the value of a constant argument, as a whole power does. */
const ARITHMETIC = ['add', 'sub', 'mul', 'div', 'min', 'max', 'select'];

const isFormula = (value: unknown): value is Expr => value instanceof Object && 'hasField' in value;

const onDevice = new WeakMap<Expr, boolean>();
function isOnDevice(node: Expr): boolean {
  if (!onDevice.has(node)) onDevice.set(node, isArray(node) || childrenOf(node).some(isOnDevice));
  return onDevice.get(node)!;
}

function isSame(a: Expr, b: Expr): boolean {
  if (a.kind === 'constant') return b.kind === 'constant' && a.re === b.re && a.im === b.im;
  if (a.kind !== b.kind || (a as Call).name !== (b as Call).name) return false;
  return childrenOf(a).every((child, n) => isSame(child, childrenOf(b)[n]));
}

/** Programs with their numbers left out: those of one form can be merged. A loop has none, as its passes differ. */
export function formOf(programs: readonly Program[]): string | undefined {
  if (programs.some(({ operations }) => operations.some(({ kind }) => kind === 'repeat'))) return undefined;
  if (arraysIn(programs).some(({ shape }) => shape[2] > 1)) return undefined;
  const numbers = new Map<Expr, number>();
  const nodes: string[] = [];
  const spell = (part: unknown): string =>
    JSON.stringify(part, (_, value: unknown) => (isFormula(value) ? name(value) : value));
  const describe = (node: Expr): unknown[] => {
    if (isArray(node)) return [node.real, node.shape, node.view, node.scratch, Boolean(node.content)];
    if (node.kind !== 'call' || !isOnDevice(node)) return [node.real];
    const isKept = (arg: Expr): arg is Constant => arg.kind === 'constant' && !ARITHMETIC.includes(node.name);
    return [node.name, ...node.args.map((arg) => (isKept(arg) ? [arg.re, arg.im] : arg))];
  };
  const name = (node: Expr): string | number => {
    if (node.kind === 'constant') return node.real ? 'real' : 'complex';
    if (!numbers.has(node)) numbers.set(node, nodes.push(spell(describe(node))));
    return numbers.get(node)!;
  };
  return spell(programs) + nodes.join();
}

/** Parts of one program that depend on its inputs alone, and differ between the members. */
export interface HostParts {
  readonly targets: readonly DeviceArray[];
  /** For each member, all of the parts. */
  readonly evaluators: readonly Evaluator[];
}

/** The members must be of one form. */
export class Merged {
  readonly programs: readonly Program[];
  /** For each member, its arrays' counterparts. */
  readonly arrays: Map<DeviceArray, DeviceArray>[];
  /** For each program. The host evaluates these in f64, as it would for a member alone. */
  readonly hostParts: readonly HostParts[];
  private readonly formulas = new Map<Expr, Expr>();
  private readonly constants = new Map<string, Expr>();
  private readonly evaluated = new Map<DeviceArray, readonly Expr[]>();

  constructor(members: readonly (readonly Program[])[]) {
    this.arrays = members.map(() => new Map());
    this.programs = this.merge(members) as Program[];
    this.hostParts = this.programs.map((program, n) => {
      const targets = arraysIn([program]).filter((each) => this.evaluated.has(each));
      const evaluators = (targets.length > 0 ? members : []).map((own, member) =>
        compile(
          targets.map((target) => this.evaluated.get(target)![member]),
          [ROUNDING, ...own[n].inputs],
        ),
      );
      return { targets, evaluators };
    });
  }

  private merge(all: readonly unknown[], key?: string): unknown {
    const [first] = all;
    if (isFormula(first)) return this.formula(all as Expr[]);
    if (!(first instanceof Object) || key === 'inputs') return first;
    if (key === 'over') return (first as number[]).with(2, all.length);
    const parts = Object.keys(first).map((name) => {
      const values = all.map((each) => (each as Record<string, unknown>)[name]);
      return [name, this.merge(values, name)] as const;
    });
    return Array.isArray(first) ? parts.map(([, part]) => part) : Object.fromEntries(parts);
  }

  private formula(all: readonly Expr[]): Expr {
    const [first] = all;
    if (!isOnDevice(first) && all.every((each) => isSame(first, each))) return first;
    if (first.kind === 'constant') return this.constant(all as Constant[]);
    if (!this.formulas.has(first)) {
      const merged = isArray(first)
        ? this.array(all as DeviceArray[])
        : isOnDevice(first)
          ? call((first as Call).name, ...(this.merge(all.map(childrenOf)) as Expr[]))
          : this.hostPart(all);
      this.formulas.set(first, merged);
    }
    return this.formulas.get(first)!;
  }

  private hostPart(all: readonly Expr[]): Expr {
    const target = array('parameter', [1, 1, all.length], all[0].real ? 'real' : 'complex');
    this.evaluated.set(target, all);
    return target;
  }

  private constant(all: readonly Constant[]): Expr {
    const part = (which: 're' | 'im'): Expr => {
      const values = all.map((each) => each[which]);
      const key = values.join();
      if (values.every((value) => value === values[0])) return call(which, all[0]);
      if (!this.constants.has(key))
        this.constants.set(
          key,
          array('parameter', [1, 1, all.length], 'real', () => Float64Array.from(values)),
        );
      return this.constants.get(key)!;
    };
    return add(part('re'), mul(I, part('im')));
  }

  private array(all: readonly DeviceArray[]): DeviceArray {
    const [first] = all;
    const content = (): Float64Array => {
      const values = new Float64Array(all.length * lengthOf(first));
      all.forEach((each, n) => values.set(each.content!(), n * lengthOf(first)));
      return values;
    };
    const merged: DeviceArray = {
      ...first,
      shape: [first.shape[0], first.shape[1], all.length],
      content: first.content && content,
      view: first.view && { ...first.view, of: this.formula(all.map(({ view }) => view!.of)) as DeviceArray },
    };
    all.forEach((each, n) => this.arrays[n].set(each, merged));
    return merged;
  }
}
