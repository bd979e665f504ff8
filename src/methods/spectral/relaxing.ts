/** Relaxation (Biswas and Ketcheson): a step's increment is scaled so that the invariants hold, and time with it. */
import { array, SCALAR, type DeviceArray } from '../../backend/arrays';
import type { Machine } from '../../backend/backend';
import { reduce, ROUNDING, sum, type Operation, type Program } from '../../backend/operations';
import { program } from '../../backend/program';
import { InputError } from '../../formula/errors';
import { formula } from '../../formula/template';
import { abs2, add, call, I, mul, sub, variable, type Expr } from '../../formula/tree';
import { remainderOf } from '../../problem/equation';
import { TIME, type Setup } from '../method';
import { arraysLike, assign, increased } from '../stages';
import type { SpectralSpace } from './space';

const [GAMMA, MU] = [variable('gamma'), variable('mu')];
const MOST_PASSES = 20;

export interface Relaxer {
  readonly programs: readonly Program[];
  /** Finds γ for the increments in hand. Nothing if there is none near 1. */
  relax(machine: Machine, time: number): Promise<{ gamma: number; commit(): Promise<void> } | undefined>;
}

/** The new fields are u + γ·change + μ·miss, where μ is zero unless the energy is kept too. */
export function relaxer(
  setup: Setup<SpectralSpace>,
  keeps: 'none' | 'mass' | 'energy',
  changes: readonly DeviceArray[],
  misses: readonly DeviceArray[],
): Relaxer {
  const { problem, space, fields, bind } = setup;
  const { massConserved, energy } = problem.invariants;
  const isPointwise = problem.equations.every(({ terms }) =>
    terms.every(({ kind }) => ['linear', 'phase', 'mixing'].includes(kind)),
  );
  if ((keeps !== 'none' && !massConserved) || (keeps === 'energy' && !(energy?.conserved && isPointwise))) {
    throw new InputError(
      `method.relaxation: this equation has no conserved ${massConserved ? 'energy of a form that can be relaxed' : 'mass'}. Remove the option.`,
    );
  }
  const move = (n: number, along = changes, other = misses): Expr =>
    add(mul(GAMMA, along[n]), keeps === 'energy' ? mul(MU, other[n]) : 0);
  const inputs = [GAMMA, MU, TIME];
  const update = program('commit', [assign(fields, (n) => increased(fields[n], move(n)))], inputs);
  const accepted = (machine: Machine, gamma: number, mu = 0): Awaited<ReturnType<Relaxer['relax']>> =>
    Math.abs(gamma - 1) < 0.5 ? { gamma, commit: () => machine.run(update, 1, () => [gamma, mu, 0]) } : undefined;
  if (keeps === 'none') return { programs: [update], relax: async (machine) => accepted(machine, 1) };

  const overFields = (term: (n: number) => Expr): Expr => add(...fields.map((_, n) => term(n)));
  const dot = (a: Expr, b: Expr): Expr => formula`re(conj(${a}) * ${b})`;
  const summing = (
    name: string,
    operations: Operation[],
    values: Expr[],
  ): [Program, (machine: Machine, ...given: number[]) => Promise<number[]>] => {
    const totals = values.map(() => array(name, SCALAR, 'real'));
    const sums = program(name, [...operations, reduce(...values.map((value, n) => sum(totals[n], value)))], inputs);
    return [
      sums,
      (machine, ...given) =>
        machine.run(sums, 1, () => given).then(async () => (await machine.read(...totals)).map(([value]) => value)),
    ];
  };

  // Each array through iL, whose form is the kinetic energy.
  const [bent, bentChanges, bentMisses] = ['field', 'change', 'miss'].map((name) => arraysLike(fields, `bent ${name}`));
  const bending = [
    [fields, bent],
    [changes, bentChanges],
    [misses, bentMisses],
  ].flatMap(([from, to]) =>
    keeps === 'energy'
      ? from.flatMap((each, n) => space.filter(each, to[n], mul(I, space.symbolOf(problem.equations[n]))))
      : [],
  );
  const [sizes, sizesOf] = summing('sizes', bending, [
    overFields((n) => dot(fields[n], changes[n])),
    overFields((n) => abs2(changes[n])),
    overFields((n) => abs2(fields[n])),
    overFields((n) => mul(ROUNDING, abs2(fields[n]))),
  ]);

  const equations = (): ReturnType<typeof summing> => {
    const moved = fields.map((u, n) => add(u, move(n)));
    const [before, after] = [fields, moved].map((values) => bind(energy!.potential, TIME, values));
    const gradient = (n: number): Expr =>
      mul(
        2 * energy!.weights[n],
        add(bent[n], move(n, bentChanges, bentMisses), mul(I, bind(remainderOf(problem.equations[n]), TIME, moved))),
      );
    const both = (n: number): Expr => add(fields[n], moved[n]);
    return summing(
      'invariants',
      [],
      [
        overFields((n) => dot(both(n), move(n))),
        add(
          overFields((n) => mul(energy!.weights[n], dot(both(n), move(n, bentChanges, bentMisses)))),
          sub(after, before),
        ),
        ...[changes, misses].flatMap((direction) => [
          overFields((n) => mul(2, dot(moved[n], direction[n]))),
          overFields((n) => dot(gradient(n), direction[n])),
        ]),
        add(
          call('abs', before),
          overFields((n) => call('abs', dot(fields[n], bent[n]))),
        ),
      ],
    );
  };
  const [invariants, invariantsAt] = keeps === 'energy' ? equations() : [];

  return {
    programs: [update, sizes, ...(invariants ? [invariants] : [])],
    async relax(machine, time) {
      const [overlap, square, mass, rounding] = await sizesOf(machine, 1, 0, time);
      // So small a change leaves the mass as it is, and its γ would be mostly rounding.
      if (square <= rounding) return accepted(machine, 1);
      if (!invariantsAt) return accepted(machine, (-2 * overlap) / square);
      const tolerance = Math.max(1e-13, (16 * rounding) / mass);
      let [gamma, mu] = [1, 0];
      for (let pass = 0; pass < MOST_PASSES; pass++) {
        const [f, g, fGamma, gGamma, fMu, gMu, size] = await invariantsAt(machine, gamma, mu, time);
        const holds = Math.abs(f) <= tolerance * mass && Math.abs(g) <= tolerance * size;
        if (holds && pass === 0) return accepted(machine, 1);
        const determinant = fGamma * gMu - fMu * gGamma;
        [gamma, mu] = [gamma - (f * gMu - g * fMu) / determinant, mu - (g * fGamma - f * gGamma) / determinant];
        if (holds || !Number.isFinite(gamma + mu)) return accepted(machine, gamma, mu);
      }
      return undefined;
    },
  };
}
