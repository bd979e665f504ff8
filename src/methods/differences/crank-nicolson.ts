import { array } from '../../backend/arrays';
import { map, type Operation } from '../../backend/operations';
import { gaussLegendre } from '../../formula/quadrature';
import { formula } from '../../formula/template';
import { ZERO, abs2, add, mul, sub, type Expr } from '../../formula/tree';
import { atDensities, degreeInDensities } from '../../problem/densities';
import { termsOf, type Curvature } from '../../problem/equation';
import { iterationOptions } from '../iteration';
import { defineMethod, TIME, type Setup } from '../method';
import { MIDDLE_TIME, type FieldStep } from './field-step';
import { DIFFERENCE_BOUNDARIES, midpointStepper, stencilObjection, type Scheme } from './midpoint-step';
import { DifferenceSpace } from './space';

/** The points of the mean of a g that is no polynomial. Its error is then of order 12 in a step's change. */
const QUADRATURE_POINTS = 6;

function scheme({ problem, space, fields, bind }: Setup<DifferenceSpace>, steps: readonly FieldStep[]): Scheme {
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
  return {
    g: problem.equations.map(({ phase, gain, curvatures }) =>
      add(mean(add(phase, gain)), ...curvatures.map(curvature)),
    ),
    rest: problem.equations.map((equation) =>
      bind(
        termsOf(equation, 'source', 'mixing'),
        MIDDLE_TIME,
        steps.map((step) => step.middle),
      ),
    ),
    eachPass,
  };
}

/** The energy's terms in (∂F)², on the faces where the scheme conserves them. */
function potentialEnergy({ problem, space, fields, bind }: Setup<DifferenceSpace>): Expr | undefined {
  const { energy } = problem.invariants;
  const slopes = energy?.slopes.map(({ coefficient, of, axis }) => {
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
  return energy && add(mul(space.weight, bind(energy.potential, TIME)), ...slopes!);
}

/** Delfour, Fortin and Payre's scheme, as Bruneau, Di Menza and Lehner extend it. */
export const crankNicolson = defineMethod({
  name: 'crank-nicolson',
  summary: 'Conservative finite differences: the midpoint rule with the mean of g over the step, iterated',
  order: 2,
  conserves: ['mass', 'energy'],
  accepts: {
    terms: ['linear', 'phase', 'gain', 'source', 'mixing', 'curvature'],
    boundaries: [...DIFFERENCE_BOUNDARIES, 'polygon'],
  },
  objection: (problem) => stencilObjection(problem, true),
  options: iterationOptions,
  space: (problem) => new DifferenceSpace(problem),
  plan: (setup, options) => ({
    ...midpointStepper(setup, options, 'iterate', (steps) => scheme(setup, steps)),
    potentialEnergy: potentialEnergy(setup),
  }),
});
