import { z } from 'zod';
import { array } from '../../backend/arrays';
import { map, type Operation } from '../../backend/operations';
import { expand, productOf, type Factor } from '../../formula/expand';
import { gaussLegendre } from '../../formula/quadrature';
import { formula } from '../../formula/template';
import {
  abs2,
  add,
  call,
  conj,
  dependsOn,
  div,
  equals,
  I,
  mul,
  ONE,
  sub,
  substitute,
  X,
  Y,
  ZERO,
  type Expr,
} from '../../formula/tree';
import { atDensities, degreeInDensities } from '../../problem/densities';
import {
  coefficientOf,
  dispersionOf,
  TERM_KINDS,
  termsOf,
  type Curvature,
  type TermKind,
} from '../../problem/equation';
import { choice } from '../../problem/schema';
import { defineMethod, STEP, TIME, timeAt, type Setup, type Stepper } from '../method';
import { arraysLike, assign } from '../stages';
import { Terms } from '../terms';
import { spreadOf, turningOf } from './coefficients';
import { MIDDLE_TIME, type FieldStep } from './field-step';
import {
  DIFFERENCE_BOUNDARIES,
  differenceOptions,
  differenceSpace,
  midpointStepper,
  stencilObjection,
  type Scheme,
} from './midpoint-step';
import type { DifferenceSpace } from './space';
import { transparentObjection } from './transparent';

/** The points of the mean of a g that is no polynomial. Its error is then of order 12 in a step's change. */
const QUADRATURE_POINTS = 6;

export const conservativeOptions = differenceOptions.extend({
  damping: choice('midpoint', 'exact'),
  mixing: choice('middle', 'ends'),
});

/** A mixing term with each field's own factors averaged over the two ends of the step. */
function averagedByField({ problem, fields, bind }: Setup, term: Expr, ends: readonly Expr[]): Expr {
  const products = expand(term).map(({ coefficient, factors }) => {
    const ownerOf = ({ base }: Factor): number => problem.fields.findIndex((field) => dependsOn(base, field));
    const parts = [...new Set(factors.map(ownerOf))].map((owner) =>
      productOf({ coefficient: ONE, factors: factors.filter((each) => ownerOf(each) === owner) }),
    );
    return mul(
      coefficient,
      ...parts.map((part) => div(add(bind(part, MIDDLE_TIME, fields), bind(part, MIDDLE_TIME, ends)), 2)),
    );
  });
  return add(...products);
}

function scheme(setup: Setup<DifferenceSpace>, steps: readonly FieldStep[], mixing: 'middle' | 'ends'): Scheme {
  const { problem, space, fields, bind } = setup;
  const before = fields.map(abs2);
  const after = fields.map((u, n) => abs2(add(u, steps[n].increment)));
  const at = (f: Expr, densities: readonly Expr[]): Expr => atDensities(bind(f, MIDDLE_TIME), fields, densities);
  /** The mean along the straight path between the densities. For g = G′ it is (G(after) − G(before))/(after − before). */
  const mean = (f: Expr): Expr => {
    const points = Math.ceil(((degreeInDensities(f) ?? 2 * QUADRATURE_POINTS - 1) + 1) / 2);
    const between = (s: number): Expr[] => before.map((start, n) => formula`${1 - s} * ${start} + ${s} * ${after[n]}`);
    return add(...gaussLegendre(points).map(({ at: s, weight }) => mul(weight, at(f, between(s)))));
  };
  const eachPass: Operation[] = [];
  /** factor·∂²F, with F halfway between its two ends: the discrete gradient of (∂F)². */
  const curvature = ({ factor, of, axis }: Curvature): Expr => {
    const level = array('level', space.shape, 'real');
    eachPass.push(
      map([
        level,
        formula`(${at(of, before)} + ${at(of, after)}) / 2 - ${at(
          of,
          fields.map(() => ZERO),
        )}`,
      ]),
    );
    return mul(mean(factor), space.spacing(axis) ** -2, space.perVolume(space.flux(axis, level)));
  };
  const [ends, middles] = [steps.map(({ u, increment }) => add(u, increment)), steps.map(({ middle }) => middle)];
  const turning = problem.equations.map((equation) => turningOf(equation, space.axes.length));
  /** Formulas that look at other points need their values in arrays. */
  const lookingAround = (formulas: readonly Expr[], values: readonly Expr[]): Expr[] => {
    if (formulas.every((each) => equals(each, 0))) return [...formulas];
    const stored = values === fields ? fields : arraysLike(fields, 'level');
    const { operations, values: results } = new Terms(setup).at(formulas, MIDDLE_TIME, stored);
    eachPass.push(...(values === fields ? [] : [assign(stored, (n) => values[n])]), ...operations);
    return results;
  };
  const [first, last] = [fields, ends].map((values) =>
    lookingAround(
      turning.map(({ potential }) => potential),
      values,
    ),
  );
  const lagged = lookingAround(
    turning.map((each) => each.lagged),
    middles,
  );
  return {
    g: problem.equations.map(({ phase, gain, curvatures }, n) =>
      add(mean(add(phase, gain)), ...curvatures.map(curvature), div(add(first[n], last[n]), 2)),
    ),
    rest: problem.equations.map((equation, n) => {
      const terms = termsOf(equation, 'source', 'mixing');
      return add(
        mixing === 'ends' ? averagedByField(setup, terms, ends) : bind(terms, MIDDLE_TIME, middles),
        lagged[n],
      );
    }),
    eachPass,
  };
}

/** Dai and Nassar's damping: a loss that depends on time alone is taken out, and applied exactly before and after the step. */
function exactDamping({ problem, bind }: Setup): { rate: Expr; before: Expr; factor: Expr }[] {
  return problem.equations.map((equation) => {
    const uniform = expand(equation.gain)
      .map(productOf)
      .filter((term) => !term.hasField && !dependsOn(term, X, Y));
    const rate = add(coefficientOf(equation, 0, 0), mul(I, add(...uniform)));
    const over = (from: number): Expr =>
      call(
        'exp',
        add(
          ...gaussLegendre(4).map(({ at, weight }) =>
            mul(weight / 2, STEP, bind(rate, timeAt(problem, from + at / 2))),
          ),
        ),
      );
    return { rate: bind(rate, MIDDLE_TIME), before: over(0), factor: over(0.5) };
  });
}

/** `ends` may set the increments at one-way ends first. */
export function conservativeStepper(
  setup: Setup<DifferenceSpace>,
  options: z.infer<typeof conservativeOptions>,
  ends?: { prepare: Operation[]; held: Expr[] },
): Stepper {
  const { fields } = setup;
  const scaling = options.damping === 'exact' ? exactDamping(setup) : undefined;
  const scale = (by: 'before' | 'factor'): Operation[] =>
    scaling ? [assign(fields, (n) => mul(fields[n], scaling[n][by]))] : [];
  const whole = (steps: readonly FieldStep[]): Scheme => ({
    ...scheme(setup, steps, options.mixing),
    prepare: [...scale('before'), ...(ends?.prepare ?? [])],
    finish: scale('factor'),
  });
  return {
    ...midpointStepper(setup, options, 'iterate', whole, { scaling, held: ends?.held }),
    ...potentialEnergy(setup),
  };
}

/** The energy's terms in (∂F)², and those of a varying dispersion, on the faces where the scheme conserves them. */
function potentialEnergy(setup: Setup<DifferenceSpace>): Pick<Stepper, 'potentialEnergy' | 'measuring'> {
  const { problem, space, fields, bind } = setup;
  const { energy } = problem.invariants;
  if (!energy) return {};
  const slopes = energy.slopes.map(({ coefficient, of, axis }) => {
    const level = bind(of, TIME);
    return mul(
      coefficient,
      space.slopeSquared(
        axis,
        sub(
          level,
          atDensities(
            level,
            fields,
            fields.map(() => ZERO),
          ),
        ),
      ),
    );
  });
  const spreads = problem.equations.flatMap((equation, n) =>
    space.axes.map((_, axis) => ({ equation, n, axis, ...spreadOf(equation, axis) })),
  );
  const onFaces = spreads.map(({ equation, n, axis, outer, inner }) => {
    const varying = substitute(sub(mul(outer, inner), dispersionOf(equation, axis)), [
      [[X, Y][axis], add([X, Y][axis], space.spacing(axis) / 2)],
    ]);
    return mul(energy.weights[n], call('im', bind(varying, TIME)), space.slopeSquared(axis, fields[n]));
  });
  const atPoints = spreads.map(({ equation, n, terms }) =>
    mul(energy.weights[n], call('re', mul(conj(equation.field), I, add(...terms.map(({ value }) => value))))),
  );
  const {
    operations,
    values: [others],
  } = new Terms(setup).at([sub(energy.potential, add(...atPoints))], TIME);
  return { measuring: operations, potentialEnergy: add(mul(space.weight, others), ...slopes, ...onFaces) };
}

/** Delfour, Fortin and Payre's scheme, as Bruneau, Di Menza and Lehner extend it. */
export const crankNicolson = defineMethod({
  name: 'crank-nicolson',
  summary: 'Conservative finite differences: the midpoint rule with the mean of g over the step, iterated',
  order: 2,
  conserves: ['mass', 'energy'],
  accepts: {
    terms: (Object.keys(TERM_KINDS) as TermKind[]).filter((kind) => kind !== 'inertia'),
    boundaries: [...DIFFERENCE_BOUNDARIES, 'transparent', 'polygon'],
  },
  objection: (problem) => stencilObjection(problem, true) ?? transparentObjection(problem),
  options: conservativeOptions,
  space: differenceSpace,
  plan: (setup, options) => conservativeStepper(setup, options),
});
