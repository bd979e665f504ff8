import { z } from 'zod';
import { array, SCALAR } from '../../backend/arrays';
import { map, type Operation } from '../../backend/operations';
import { program } from '../../backend/program';
import { formula } from '../../formula/template';
import { abs2, add, constant, div, I, mul, type Expr } from '../../formula/tree';
import { remainderOf } from '../../problem/equation';
import { CLOCK, defineMethod, restarting, STEP, TIME } from '../method';
import { arraysLike, assign, increased } from '../stages';
import { Terms } from '../terms';
import { EXPLICIT_TERMS } from './integrating-factor';
import { spaceOptions } from './operator';
import { oddDerivativeAtWalls, SPECTRAL_BOUNDARIES, SpectralSpace } from './space';

/** Li and Liu's three-level scheme for  i u_tt + drag·u_t = L u + N,  in increments: the state is V = (U⁺ − U)/step. */
export const waveOperator = defineMethod({
  name: 'wave-operator',
  summary: 'Three levels, implicit in the linear part, for equations with u_tt; it conserves a discrete energy',
  order: 2,
  conserves: [],
  accepts: { terms: [...EXPLICIT_TERMS, 'inertia'], boundaries: SPECTRAL_BOUNDARIES },
  objection: (problem) =>
    problem.equations.every(({ drag }) => drag)
      ? oddDerivativeAtWalls(problem)
      : 'a field with no second time derivative',
  options: z.strictObject(spaceOptions),
  space: (problem, options) => new SpectralSpace(problem, options),
  plan(setup) {
    const { problem, space, fields, bind } = setup;
    const {
      equations,
      invariants: { energy },
      initial,
    } = problem;
    const [ahead, rates, bent, changes] = ['rate ahead', 'rate', 'bent', 'change'].map((name) =>
      arraysLike(fields, name),
    );
    const [lastStep, work] = [array('last step', SCALAR, 'real'), array('work done', space.shape, 'real')];
    const symbols = equations.map((equation) => space.symbolOf(equation));
    const terms = new Terms(setup);
    const overFields = (term: (n: number) => Expr): Expr =>
      add(...fields.map((_, n) => mul(energy?.weights[n] ?? 1, term(n))));
    /** Leaves i·u_tt in `changes`, for the given rates, and gives N. */
    const accelerate = (time: Expr, given: readonly Expr[]): { operations: Operation[]; values: Expr[] } => {
      const { operations, values } = terms.at(equations.map(remainderOf), time);
      const linear = fields.flatMap((u, n) => space.filter(u, bent[n], symbols[n]));
      return {
        values,
        operations: [
          ...operations,
          ...linear,
          assign(changes, (n) => formula`${bent[n]} + ${values[n]} - ${equations[n].drag!} * ${given[n]}`),
        ],
      };
    };
    const next = fields.map((u, n) => add(u, mul(lastStep, ahead[n])));
    const potential = (): Expr => div(add(...[fields, next].map((values) => bind(energy!.potential, TIME, values))), 2);

    const start = [
      assign(
        rates,
        (n) => formula`select(-${lastStep}, ${bind(initial.rates![n], constant(problem.time.start))}, ${rates[n]})`,
      ),
      ...accelerate(TIME, rates).operations,
      assign(ahead, (n) => formula`${rates[n]} - i * ${STEP} / 2 * ${changes[n]}`),
      map([lastStep, STEP]),
      map([work, energy ? potential() : 0]),
    ];
    const { operations, values: forces } = accelerate(add(TIME, STEP), ahead);
    const step = [
      assign(fields, (n) => increased(fields[n], mul(STEP, ahead[n]))),
      ...operations,
      ...changes.flatMap((change, n) =>
        space.filter(
          change,
          change,
          formula`${STEP} / (i + ${STEP} / 2 * (${equations[n].drag!} - ${STEP} * ${symbols[n]}))`,
        ),
      ),
      map([
        work,
        add(
          work,
          overFields((n) => formula`${STEP} * re(i * ${forces[n]} * conj(2 * ${ahead[n]} + ${changes[n]}))`),
        ),
      ]),
      assign(rates, (n) => formula`${ahead[n]} + ${changes[n]} / 2`),
      assign(ahead, (n) => increased(ahead[n], changes[n])),
    ];

    // The energies are those of the middle of the coming step. The diagnostics add the gradient's part at its start.
    const moving = overFields(
      (n) => formula`${abs2(ahead[n])} + ${lastStep} / 2 * re(conj(${fields[n]} + ${next[n]}) * ${bent[n]})`,
    );
    const charge = add(
      ...fields.map(
        (u, n) =>
          formula`re(-${equations[n].drag!} * ${next[n]} * conj(${u})) + im(conj(${u}) * (2 * ${ahead[n]} + ${lastStep}^2 * ${bent[n]}))`,
      ),
    );
    return {
      ...restarting(program('start', start, CLOCK), program('step', step, CLOCK)),
      state: [...ahead, ...rates, lastStep, work],
      measuring: fields.flatMap((u, n) => [
        ...space.filter(ahead[n], bent[n], mul(I, symbols[n])),
        ...space.filter(u, changes[n], mul(I, symbols[n])),
      ]),
      potentialEnergy: energy ? add(moving, potential()) : moving,
      columns: {
        discrete_energy: {
          value: add(
            moving,
            work,
            overFields((n) => formula`re(conj(${fields[n]}) * ${changes[n]})`),
          ),
          power: -2,
        },
        charge: { value: charge, power: -1 },
      },
    };
  },
});
