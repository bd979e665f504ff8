import { array, SCALAR } from '../../backend/arrays';
import { map } from '../../backend/operations';
import { program } from '../../backend/program';
import { derive } from '../../formula/differentiate';
import { isOfModuli } from '../../formula/expand';
import { formula } from '../../formula/template';
import { add, div, mul, sub, type Expr } from '../../formula/tree';
import type { FieldEquation, Term } from '../../problem/equation';
import { parted } from '../differences/coefficients';
import { iterationOptions, untilSettled } from '../iteration';
import { CLOCK, defineMethod, repeating, STEP, timeAt } from '../method';
import { arraysLike, assign, increased } from '../stages';
import { Terms } from '../terms';
import { EXPLICIT_TERMS } from './integrating-factor';
import { operatorOption, spaceOptions } from './operator';
import { SpectralSpace } from './space';

/** A term with its transport written in the split form that keeps the mass on a grid: ρu_x as (ρu_x + (ρu)_x − ρ_x u)/2. */
function skewed({ field }: FieldEquation, { kind, value }: Term): Expr {
  const outer = kind === 'derivative nonlinearity' ? parted(value, (base) => base.kind === 'derivative') : undefined;
  if (outer?.base.kind !== 'derivative' || outer.base.orders[0] + outer.base.orders[1] !== 1) return value;
  const { of, orders } = outer.base;
  const isInside = of !== field;
  const speed = isInside
    ? outer.others.kind === 'constant' && parted(of, (base) => base === field)?.others
    : outer.others;
  if (!speed || !isOfModuli(speed)) return value;
  const slope = (f: Expr): Expr => derive(f, orders);
  const split = div(
    add(mul(speed, slope(field)), slope(mul(speed, field)), mul(isInside ? 1 : -1, slope(speed), field)),
    2,
  );
  return mul(isInside ? outer.others : 1, split);
}

/** The implicit midpoint rule of Cavalcanti, Corrêa, Sepúlveda and Véjar Asem. Each pass inverts L by its modes. */
export const midpoint = defineMethod({
  name: 'midpoint',
  summary: 'The implicit midpoint rule, for third-order dispersion and derivative nonlinearities',
  order: 2,
  conserves: ['mass'],
  accepts: { terms: EXPLICIT_TERMS, boundaries: ['periodic'] },
  options: iterationOptions.extend({ ...spaceOptions, operator: operatorOption.default(2) }),
  space: (problem, options) => new SpectralSpace(problem, options),
  plan(setup, options) {
    const { problem, space, fields } = setup;
    const [free, increments, corrections, middles, forces] = [
      'linear increment',
      'increment',
      'correction',
      'middle',
      'force',
    ].map((name) => arraysLike(fields, name));
    const halves = problem.equations.map((equation) => formula`${STEP} / 2 * ${space.symbolOf(equation)}`);
    const rates = problem.equations.map((equation) =>
      add(...equation.terms.filter(({ kind }) => kind !== 'linear').map((term) => skewed(equation, term))),
    );
    const { operations, values } = new Terms(setup).at(rates, timeAt(problem, 0.5), middles);
    const pass = [
      assign(middles, (n) => add(fields[n], div(increments[n], 2))),
      ...operations,
      assign(forces, (n) => values[n]),
      ...forces.flatMap((force, n) => space.filter(force, force, formula`${STEP} / (1 - ${halves[n]})`)),
      map(
        ...fields.flatMap((_, n) => [
          [corrections[n], sub(add(free[n], forces[n]), increments[n])] as const,
          [increments[n], add(free[n], forces[n])] as const,
        ]),
      ),
    ];
    const nonlinear = array('passes', SCALAR, 'real');
    const step = [
      ...fields.flatMap((u, n) => space.filter(u, free[n], formula`2 * ${halves[n]} / (1 - ${halves[n]})`)),
      assign(increments, () => 0),
      ...untilSettled(options, nonlinear, pass, { corrections, increments, fields }),
      assign(fields, (n) => increased(fields[n], increments[n])),
    ];
    return { ...repeating(program('step', step, CLOCK)), counters: { nonlinear } };
  },
});
