/** The additive pairs of Kennedy and Carpenter: implicit in L, and explicit in the rest. */
import { z } from 'zod';
import { array, countOf, SCALAR } from '../../backend/arrays';
import { reduce, sum } from '../../backend/operations';
import { program } from '../../backend/program';
import { formula } from '../../formula/template';
import { add, call, mul, type Expr } from '../../formula/tree';
import { remainderOf } from '../../problem/equation';
import { choice } from '../../problem/schema';
import type { Control } from '../control';
import { CLOCK, defineMethod, repeating, STEP, timeAt, type Setup, type Stepper } from '../method';
import { arraysLike, assign, increased, slopesOf, Stages } from '../stages';
import { errorWeights, nodesOfTableau, type Tableau } from '../tableaux';
import { Terms } from '../terms';
import { EXPLICIT_TERMS } from './integrating-factor';
import { spaceOptions } from './operator';
import { relaxer } from './relaxing';
import { oddDerivativeAtWalls, SPECTRAL_BOUNDARIES, SpectralSpace } from './space';

interface Pair extends Tableau {
  /** The implicit rows. Each ends on the diagonal, and the last is `b`. */
  readonly implicit: readonly (readonly number[])[];
}

const DIAGONAL = 1767732205903 / 4055673282236;
const B3 = [1471266399579 / 7840856788654, -4482444167858 / 7529755066697, 11266239266428 / 11593286722821, DIAGONAL];
const B4 = [82889 / 524892, 0, 15625 / 83664, 69875 / 102672, -2260 / 8211, 1 / 4];

const THIRD: Pair = {
  order: 3,
  a: [
    [1767732205903 / 2027836641118],
    [5535828885825 / 10492691773637, 788022342437 / 10882634858940],
    [6485989280629 / 16251701735622, -4246266847089 / 9704473918619, 10755448449292 / 10357097424841],
  ],
  implicit: [[DIAGONAL, DIAGONAL], [2746238789719 / 10658868560708, -640167445237 / 6845629431997, DIAGONAL], B3],
  b: B3,
  embedded: {
    order: 2,
    b: [
      2756255671327 / 12835298489170,
      -10771552573575 / 22201958757719,
      9247589265047 / 10645013368117,
      2193209047091 / 5459859503100,
    ],
  },
};

const FOURTH: Pair = {
  order: 4,
  a: [
    [1 / 2],
    [13861 / 62500, 6889 / 62500],
    [-116923316275 / 2393684061468, -2731218467317 / 15368042101831, 9408046702089 / 11113171139209],
    [
      -451086348788 / 2902428689909,
      -2682348792572 / 7519795681897,
      12662868775082 / 11960479115383,
      3355817975965 / 11060851509271,
    ],
    [
      647845179188 / 3216320057751,
      73281519250 / 8382639484533,
      552539513391 / 3454668386233,
      3354512671639 / 8306763924573,
      4040 / 17871,
    ],
  ],
  implicit: [
    [1 / 4, 1 / 4],
    [8611 / 62500, -1743 / 31250, 1 / 4],
    [5012029 / 34652500, -654441 / 2922500, 174375 / 388108, 1 / 4],
    [15267082809 / 155376265600, -71443401 / 120774400, 730878875 / 902184768, 2285395 / 8070912, 1 / 4],
    B4,
  ],
  b: B4,
  embedded: {
    order: 3,
    b: [
      4586570599 / 29645900160,
      0,
      178811875 / 945068544,
      814220225 / 1159782912,
      -3700637 / 11593932,
      61727 / 225920,
    ],
  },
};

function planImex(setup: Setup<SpectralSpace>, pair: Pair, keeps: 'none' | 'mass' | 'energy'): Stepper {
  const { problem, space, fields } = setup;
  const { tolerance } = problem.time;
  const stages = new Stages(fields, pair);
  const symbols = problem.equations.map((equation) => space.symbolOf(equation));
  const stiff = pair.b.map((_, stage) => arraysLike(fields, `linear slope ${stage + 1}`));
  const operations = [
    ...fields.flatMap((u, n) => space.filter(u, stiff[0][n], symbols[n])),
    ...stages.operations({
      ...slopesOf(new Terms(setup), problem.equations.map(remainderOf), (stage) =>
        timeAt(problem, nodesOfTableau(pair)[stage]),
      ),
      // With Y = known + hγ·LY, the slope LY is L/(1 − hγL) of what is known, and that stays bounded.
      enter(stage, explicit, values) {
        const row = pair.implicit[stage - 1];
        const own = mul(row[stage], STEP);
        return [
          assign(values, (n) => add(fields[n], add(explicit(n), stages.sum(row, n, stiff.slice(0, stage))))),
          ...values.flatMap((known, n) =>
            space.filter(known, stiff[stage][n], formula`${symbols[n]} / (1 - ${own} * ${symbols[n]})`),
          ),
          assign(values, (n) => add(values[n], mul(own, stiff[stage][n]))),
        ];
      },
    }),
  ];
  const sumOfBoth = (weights: readonly number[], n: number): Expr =>
    add(stages.sum(weights, n), stages.sum(weights, n, stiff));
  if (keeps === 'none' && tolerance === undefined)
    return repeating(
      program('step', [...operations, assign(fields, (n) => increased(fields[n], sumOfBoth(pair.b, n)))], CLOCK),
    );

  const [changes, misses] = [stages.values, arraysLike(fields, 'miss')];
  const estimate = array('error', SCALAR, 'real');
  const squares = fields.flatMap((u, n) =>
    (['re', 'im'] as const).map((part) => {
      const [miss, next] = [misses[n], add(u, changes[n])].map((each) => call(part, each));
      return formula`(${miss} / (1 + max(|${next}|, |${next} + ${miss}|)))^2`;
    }),
  );
  const trial = program(
    'trial',
    [
      ...operations,
      assign(changes, (n) => sumOfBoth(pair.b, n)),
      assign(misses, (n) => sumOfBoth(errorWeights(pair), n)),
      reduce(sum(estimate, add(...squares))),
    ],
    CLOCK,
  );
  const { programs, relax } = relaxer(setup, keeps, changes, misses);
  const attempt: Control['attempt'] = async (machine, time, step) => {
    await machine.run(trial, 1, () => [time, step]);
    const error =
      tolerance && Math.sqrt((await machine.read(estimate))[0][0] / squares.length / countOf(space.shape)) / tolerance;
    const relaxed = error === undefined || error < 1 ? await relax(machine, time) : undefined;
    return { error, taken: relaxed && relaxed.gamma * step, commit: relaxed?.commit };
  };
  return {
    ...repeating(trial),
    programs: [trial, ...programs],
    control: { attempt, rule: { exponent: 1 / pair.order, bounds: [0.01, 100] } },
  };
}

export const [imex3, imex4] = [THIRD, FOURTH].map((pair) =>
  defineMethod({
    name: `imex${pair.order}`,
    summary: 'Runge-Kutta, implicit in the linear part; its option "relaxation" conserves mass, or mass and energy',
    order: pair.order,
    conserves: [],
    accepts: { terms: EXPLICIT_TERMS, boundaries: SPECTRAL_BOUNDARIES, tolerance: true },
    objection: oddDerivativeAtWalls,
    options: z.strictObject({ ...spaceOptions, relaxation: choice('none', 'mass', 'energy') }),
    space: (problem, options) => new SpectralSpace(problem, options),
    plan: (setup, { relaxation }) => planImex(setup, pair, relaxation),
  }),
);
