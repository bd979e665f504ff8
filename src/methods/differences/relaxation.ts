import { array, SCALAR } from '../../backend/arrays';
import { map } from '../../backend/operations';
import { formula } from '../../formula/template';
import { abs2, add, call, mul, sub, type Expr } from '../../formula/tree';
import { atDensities, degreeInDensities } from '../../problem/densities';
import { partsOfG, termsOf } from '../../problem/equation';
import type { IterationOptions } from '../iteration';
import { defineMethod, STEP, TIME, type Setup, type Stepper } from '../method';
import { MIDDLE_TIME } from './field-step';
import {
  DIFFERENCE_BOUNDARIES,
  differenceOptions,
  differenceSpace,
  midpointStepper,
  stencilObjection,
} from './midpoint-step';
import type { DifferenceSpace } from './space';

/** Φ, which stands for |u|², lives in the middles of the steps: each is a straight line on from the last, through |u|². */
export function relaxedStepper(
  setup: Setup<DifferenceSpace>,
  options: IterationOptions,
  solve: 'once' | 'factored',
): Stepper {
  const { problem, space, fields, bind } = setup;
  const relaxed = fields.map((u) => array(`relaxed |${u.name}|^2`, space.shape, 'real'));
  const lastStep = array('last step', SCALAR, 'real');
  const ifBegun = (value: Expr): Expr => formula`select(-${lastStep}, 0, ${value})`;
  const lags = fields.map((u, n) => ifBegun(sub(abs2(u), relaxed[n])));
  const prepare = [
    map(
      ...fields.map(
        (u, n) => [relaxed[n], formula`${abs2(u)} + ${ifBegun(formula`${STEP} / ${lastStep}`)} * ${lags[n]}`] as const,
      ),
    ),
    map([lastStep, STEP]),
  ];
  // Φ dips below zero where u nearly vanishes, which only a polynomial can take.
  const g = problem.equations
    .map(({ phase, gain }) => add(phase, gain))
    .map((each) =>
      atDensities(
        bind(each, MIDDLE_TIME),
        fields,
        relaxed.map((phi) => (degreeInDensities(each) === undefined ? call('max', phi, 0) : phi)),
      ),
    );
  const rest = problem.equations.map((equation) => bind(termsOf(equation, 'source'), MIDDLE_TIME));
  const stepper = midpointStepper(setup, options, solve, () => ({ prepare, g, rest }));

  // For a cubic equation the scheme conserves the energy with Φ before times Φ after in place of |u|⁴.
  const { energy } = problem.invariants;
  const isCubic = problem.equations.every(
    ({ phase, gain }) => (degreeInDensities(add(phase, gain)) ?? 2) <= 1 && gain.kind === 'constant',
  );
  const corrections = problem.equations.map((equation, n) =>
    mul((energy?.weights[n] ?? 0) / 2, lags[n], atDensities(bind(partsOfG(equation).induced, TIME), fields, lags)),
  );
  return {
    ...stepper,
    state: [...stepper.state!, ...relaxed, lastStep],
    potentialEnergy:
      energy && isCubic ? mul(space.weight, add(bind(energy.potential, TIME), ...corrections)) : undefined,
  };
}

/** Besse's relaxation. */
export const relaxation = defineMethod({
  name: 'relaxation',
  summary: 'Finite differences with one linear solve a step; for a cubic g it also conserves a discrete energy',
  order: 2,
  conserves: ['mass', 'energy'],
  accepts: { terms: ['linear', 'phase', 'gain', 'source'], boundaries: [...DIFFERENCE_BOUNDARIES, 'polygon'] },
  objection: (problem) => stencilObjection(problem, false),
  options: differenceOptions,
  space: differenceSpace,
  plan: (setup, options) => relaxedStepper(setup, options, 'once'),
});
