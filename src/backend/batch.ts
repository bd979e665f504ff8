/**
 * Lets several members share one machine, and so its dispatches. Each drives what looks like a machine of its
 * own. Nothing runs until all are waiting; what they agree on is then done once, and a member that wants to
 * step differently moves to a machine of its own.
 */
import { lengthOf, type DeviceArray } from './arrays';
import { roundingOf, type Backend, type Machine, type PlanName, type Traffic } from './backend';
import { formOf, Merged } from './merge';
import { arraysIn, type Program } from './operations';

/** The members cannot share a machine, or theirs has failed. Alone, each may do well. */
export class Unshared extends Error {}

type Inputs = (iteration: number) => readonly number[];
type Stepping = { kind: 'run'; program: number; times: number; inputs?: Inputs };
type Wish = Stepping | { kind: 'read' | 'save'; sources: readonly DeviceArray[] };

interface Request<Kind = Wish> {
  readonly member: Member;
  readonly wish: Kind;
  resolve(value?: unknown): void;
  reject(reason: unknown): void;
}

const purposeOf = ({ wish }: Request<Stepping>): string => `${wish.program} ${wish.times} ${wish.inputs?.(0)}`;

class Batch {
  readonly live = new Set<Member>();
  private readonly waiting = new Set<Request>();
  private isServing = false;

  constructor(
    private readonly backend: Backend,
    readonly merged: Merged,
    readonly machine: Machine,
    private readonly runs?: number,
  ) {}

  ask<Value>(member: Member, wish: Wish): Promise<Value> {
    return new Promise((resolve, reject) => {
      this.waiting.add({ member, wish, resolve, reject });
      void this.serve();
    });
  }

  release(member: Member): void {
    if (!this.live.delete(member)) return;
    if (this.live.size === 0) this.machine.dispose();
    else void this.serve();
  }

  private async serve(): Promise<void> {
    if (this.isServing || this.waiting.size === 0 || this.waiting.size < this.live.size) return;
    this.isServing = true;
    const all = [...this.waiting];
    let answers: [Request, () => void][];
    try {
      answers = await this.answer(all);
    } catch (cause) {
      answers = all.map((request) => [request, () => request.reject(new Unshared('The batch failed.', { cause }))]);
    }
    this.isServing = false;
    for (const [request] of answers) this.waiting.delete(request);
    for (const [, give] of answers) give();
  }

  /** Reads come first and then looks, so that no member has a result overwritten, or is looked at in mid-step. */
  private async answer(all: readonly Request[]): Promise<[Request, () => void][]> {
    const kind = all.map(({ wish }) => wish.kind).find((each) => each !== 'run');
    if (kind) return this.fetch(kind, all);
    const runs = all as readonly Request<Stepping>[];
    const purposes = runs.map(purposeOf);
    const look = runs.findIndex(({ wish }) => this.merged.programs[wish.program].onlyLooks);
    const votes = purposes.map((purpose) => purposes.filter((other) => other === purpose).length);
    const chosen = look >= 0 ? look : votes.indexOf(Math.max(...votes));
    const answers: [Request, () => void][] = [];
    for (const [n, request] of runs.entries()) {
      const { member, wish, resolve } = request;
      if (purposes[n] === purposes[chosen]) answers.push([request, resolve]);
      else if (look < 0) {
        await this.moveOut(member);
        answers.push([request, () => resolve(member.run(member.programs[wish.program], wish.times, wish.inputs))]);
      }
    }
    await this.run(runs[chosen].wish);
    return answers;
  }

  private async fetch(kind: 'read' | 'save', all: readonly Request[]): Promise<[Request, () => void][]> {
    const requests = all.flatMap((request) => (request.wish.kind === kind ? [[request, request.wish] as const] : []));
    const wanted = [...new Set(requests.flatMap(([, { sources }]) => sources))];
    const wholes = await this.machine[kind](...wanted);
    return requests.map(([request, { sources }]) => [
      request,
      () => request.resolve(sources.map((source) => request.member.shareOf(wholes[wanted.indexOf(source)]))),
    ]);
  }

  private async moveOut(member: Member): Promise<void> {
    const own = arraysIn(member.programs).filter(({ scratch }) => !scratch);
    const wholes = await this.machine.save(...own.map(member.counterpart));
    const alone = await this.backend.load(member.programs, this.runs);
    own.forEach((each, n) => alone.restore(each, member.shareOf(wholes[n])));
    member.alone = alone;
    this.live.delete(member);
  }

  /** Iterations in which the members' own numbers stay the same are sent together. */
  private async run({ program, times, inputs }: Stepping): Promise<void> {
    const { machine, merged } = this;
    const { targets, evaluators } = merged.hostParts[program];
    if (targets.length === 0) return machine.run(merged.programs[program], times, inputs);
    const [width, rounding] = [2 * targets.length, roundingOf(this.backend)];
    const valuesAt = (iteration: number): Float64Array => {
      const [values, given] = [new Float64Array(width * evaluators.length), inputs?.(iteration) ?? []];
      evaluators.forEach((evaluate, member) => evaluate(values, member * width, rounding, ...given));
      return values;
    };
    for (let from = 0, to = 1; from < times; from = to++) {
      const values = valuesAt(from);
      while (to < times && valuesAt(to).every((value, at) => value === values[at])) to++;
      targets.forEach((target, n) => {
        const isOwn = (_: number, at: number): boolean => (at % width) >> 1 === n && !(target.real && at % 2 === 1);
        machine.write(target, values.filter(isOwn));
      });
      await machine.run(merged.programs[program], to - from, inputs && ((iteration) => inputs(from + iteration)));
    }
  }
}

class Member implements Machine {
  /** Its own machine, once it has left the batch. */
  alone?: Machine;

  constructor(
    private readonly batch: Batch,
    private readonly index: number,
    readonly programs: readonly Program[],
  ) {
    batch.live.add(this);
  }

  get plan(): PlanName | undefined {
    return this.batch.machine.plan;
  }

  get traffic(): Traffic | undefined {
    return this.batch.machine.traffic;
  }

  readonly counterpart = (of: DeviceArray): DeviceArray => this.batch.merged.arrays[this.index].get(of)!;

  shareOf<Values extends Float64Array | Uint8Array>(whole: Values): Values {
    const length = whole.length / this.batch.merged.arrays.length;
    return whole.slice(this.index * length, (this.index + 1) * length) as Values;
  }

  run(program: Program, times = 1, inputs?: Inputs): Promise<void> {
    if (this.alone) return this.alone.run(program, times, inputs);
    return this.batch.ask(this, { kind: 'run', program: this.programs.indexOf(program), times, inputs });
  }

  holds(of: DeviceArray): boolean {
    return this.alone?.holds(of) ?? this.batch.machine.holds(this.counterpart(of));
  }

  write(target: DeviceArray, values: Float64Array, offset = 0): void {
    if (this.alone) this.alone.write(target, values, offset);
    else this.batch.machine.write(this.counterpart(target), values, this.index * lengthOf(target) + offset);
  }

  restore(target: DeviceArray, bytes: Uint8Array): void {
    if (this.alone) this.alone.restore(target, bytes);
    else this.batch.machine.restore(this.counterpart(target), bytes, this.index * bytes.length);
  }

  read(...sources: readonly DeviceArray[]): Promise<Float64Array[]> {
    return (
      this.alone?.read(...sources) ?? this.batch.ask(this, { kind: 'read', sources: sources.map(this.counterpart) })
    );
  }

  save(...sources: readonly DeviceArray[]): Promise<Uint8Array[]> {
    return (
      this.alone?.save(...sources) ?? this.batch.ask(this, { kind: 'save', sources: sources.map(this.counterpart) })
    );
  }

  dispose(): void {
    this.alone?.dispose();
    this.batch.release(this);
  }
}

/** A machine for each member. All must be in use at once, and one that is done must be disposed. */
export async function loadBatch(
  backend: Backend,
  members: readonly (readonly Program[])[],
  runs?: number,
): Promise<Machine[]> {
  const forms = new Set(members.map(formOf));
  if (forms.size > 1 || forms.has(undefined)) throw new Unshared('The members differ in more than numbers.');
  const merged = new Merged(members);
  const batch = new Batch(backend, merged, await backend.load(merged.programs, runs, members[0]), runs);
  return members.map((programs, n) => new Member(batch, n, programs));
}
