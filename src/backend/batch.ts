/**
 * Runs several members' programs as one batch. The members must differ in numbers alone: a constant that
 * differs becomes an array along the batch axis, and every array gains that axis.
 */
import { call, equals, type Constant, type Expr } from '../formula/tree';
import { array, isArray, lengthOf, type DeviceArray } from './arrays';
import type { Backend, Machine } from './backend';
import type { Assignment, Operation, Program } from './operations';

/** The members' programs differ in more than numbers, or hold a loop, whose passes they could not share. */
export class Unlike extends Error {}

class Merger {
  /** For each member, its arrays' counterparts in the batch. */
  readonly arrays: Map<DeviceArray, DeviceArray>[];
  private readonly formulas = new Map<Expr, Expr>();

  constructor(private readonly members: readonly (readonly Program[])[]) {
    this.arrays = members.map(() => new Map());
  }

  programs(): Program[] {
    return this.zip(this.members, (all) => ({
      ...all[0],
      operations: this.zip(
        all.map((each) => each.operations),
        (each) => this.operation(each),
      ),
    }));
  }

  private zip<Part, Merged>(lists: readonly (readonly Part[])[], merge: (parts: Part[]) => Merged): Merged[] {
    if (lists.some(({ length }) => length !== lists[0].length)) throw new Unlike();
    return lists[0].map((_, n) => merge(lists.map((list) => list[n])));
  }

  private operation(all: readonly Operation[]): Operation {
    const [first] = all;
    if (first.kind === 'repeat' || all.some(({ kind }) => kind !== first.kind)) throw new Unlike();
    const part = (key: string, value: unknown): unknown => {
      const values = all.map((each) => (each as unknown as Record<string, unknown>)[key]);
      if (key === 'assignments' || key === 'reductions') {
        return this.zip(values as Assignment[][], (each) => ({
          ...each[0],
          target: this.formula(each.map(({ target }) => target)),
          value: this.formula(each.map((one) => one.value)),
        }));
      }
      if (typeof value === 'object' && key !== 'over') return this.formula(values as Expr[]);
      if (values.some((each) => `${each}` !== `${value}`)) throw new Unlike();
      return key === 'over' ? [...(value as number[]).slice(0, 2), all.length] : value;
    };
    return Object.fromEntries(
      Object.entries(first).map(([key, value]) => [key, part(key, value)]),
    ) as unknown as Operation;
  }

  private formula(all: readonly Expr[]): Expr {
    const [first] = all;
    const isAlike = (each: Expr): boolean =>
      each.kind === first.kind &&
      each.real === first.real &&
      isArray(each) === isArray(first) &&
      (each.kind !== 'call' || each.name === (first as typeof each).name);
    if (!all.every(isAlike)) throw new Unlike();
    if (first.kind === 'constant') return this.constant(all as Constant[]);
    if (!this.formulas.has(first)) {
      const merged = isArray(first)
        ? this.array(all as DeviceArray[])
        : first.kind === 'call'
          ? call(
              first.name,
              ...this.zip(
                all.map((each) => (each as typeof first).args),
                (args) => this.formula(args),
              ),
            )
          : first;
      this.formulas.set(first, merged);
    }
    return this.formulas.get(first)!;
  }

  private constant(all: readonly Constant[]): Expr {
    const [first] = all;
    if (all.every((each) => equals(call('sub', each, first), 0))) return first;
    const values = Float64Array.from(all.flatMap(({ re, im }) => (first.real ? [re] : [re, im])));
    return array('parameter', [1, 1, all.length], first.real ? 'real' : 'complex', () => values.slice());
  }

  private array(all: readonly DeviceArray[]): DeviceArray {
    const [first] = all;
    if (all.some(({ shape }) => `${shape}` !== `${first.shape}`)) throw new Unlike();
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

/**
 * A machine for each member. A run or a read waits until every member that is not disposed asks for the
 * same, and is then done once for all, so the members must keep in step.
 */
export async function loadBatch(
  backend: Backend,
  members: readonly (readonly Program[])[],
  runs?: number,
): Promise<Machine[]> {
  const merger = new Merger(members);
  const programs = merger.programs();
  const machine = await backend.load(programs, runs);
  const live = new Set(members.keys());
  let meeting: { purpose: string; count: number; begin(): void; done: Promise<unknown> } | undefined;
  const beginIfFull = (): void => {
    if (!meeting || meeting.count < live.size) return;
    meeting.begin();
    meeting = undefined;
  };
  const together = <Value>(purpose: string, work: () => Promise<Value>): Promise<Value> => {
    if (!meeting) {
      let begin!: () => void;
      const done = new Promise<void>((resolve) => (begin = resolve)).then(work);
      meeting = { purpose, count: 0, begin, done };
    }
    if (meeting.purpose !== purpose) return Promise.reject(new Unlike());
    const { done } = meeting;
    meeting.count++;
    beginIfFull();
    return done as Promise<Value>;
  };

  return members.map((own, member): Machine => {
    const arrays = merger.arrays[member];
    return {
      plan: machine.plan,
      get traffic() {
        return machine.traffic;
      },
      run(program, times = 1, inputs) {
        const number = own.indexOf(program);
        return together(`run ${number} ${times} ${inputs?.(0)}`, () => machine.run(programs[number], times, inputs));
      },
      holds: (of) => arrays.has(of) && machine.holds(arrays.get(of)!),
      write: (target, values, offset = 0) =>
        machine.write(arrays.get(target)!, values, member * lengthOf(target) + offset),
      async read(...sources) {
        const whole = await together(`read ${sources.map(({ name }) => name)}`, () =>
          machine.read(...sources.map((each) => arrays.get(each)!)),
        );
        return sources.map((each, n) => whole[n].slice(member * lengthOf(each), (member + 1) * lengthOf(each)));
      },
      async save(...sources) {
        const whole = await together(`save ${sources.map(({ name }) => name)}`, () =>
          machine.save(...sources.map((each) => arrays.get(each)!)),
        );
        return whole.map((bytes) =>
          bytes.slice((member * bytes.length) / members.length, ((member + 1) * bytes.length) / members.length),
        );
      },
      restore: (target, bytes) => machine.restore(arrays.get(target)!, bytes, member * bytes.length),
      dispose() {
        if (live.delete(member) && live.size === 0) machine.dispose();
        beginIfFull();
      },
    };
  });
}
