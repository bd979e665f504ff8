import { z } from 'zod';
import { array, countOf, SCALAR, type DeviceArray } from '../../backend/arrays';
import { map, reduce, sum, type Operation } from '../../backend/operations';
import { derive } from '../../formula/differentiate';
import { InputError } from '../../formula/errors';
import { formula } from '../../formula/template';
import { abs2, add, call, mul, sub, ZERO, type Expr } from '../../formula/tree';
import { dispersionOf, remainderOf } from '../../problem/equation';
import { choice } from '../../problem/schema';
import { defineMethod, STEP, TIME, timeAt, type Setup } from '../method';
import { arraysLike, assign, increased, Stages, trialStepper } from '../stages';
import { errorWeights, nodesOfTableau, tableauNamed } from '../tableaux';
import { Terms } from '../terms';
import { spaceOptions } from './operator';
import { oddDerivativeAtWalls, SPECTRAL_BOUNDARIES, SpectralSpace } from './space';

/** The terms that a method can leave to explicit stages, while it treats L by its modes. */
export const EXPLICIT_TERMS = [
  'linear',
  'phase',
  'gain',
  'source',
  'mixing',
  'derivative coupling',
  'derivative nonlinearity',
  'nonlocal',
] as const;

/** Sets the constant C by which the step moves iC from the remainder into L. `rates` are the remainder's values. */
function gaugeOperations(
  setup: Setup<SpectralSpace>,
  kind: 'mean' | 'optimal',
  rates: readonly Expr[],
  gauge: DeviceArray,
): Operation[] {
  const { problem, fields } = setup;
  const [mass, turn, second, excess] = ['mass', 'turn', 'second moment', 'excess'].map((name) =>
    array(name, SCALAR, 'real'),
  );
  const mean = [
    reduce(
      sum(mass, add(...fields.map(abs2))),
      sum(turn, add(...fields.map((u, n) => formula`im(conj(${u}) * ${rates[n]})`))),
    ),
    map([gauge, formula`${turn} / max(${mass}, 1e-30)`]),
  ];
  if (kind === 'mean') return mean;
  // Heun's error is least where Σ|u|²(C − g)³ = a·Σ|u|²|∇g|², a cubic with one real root.
  const [equation] = problem.equations;
  const g = add(equation.phase, ...equation.terms.map(({ rate }) => rate ?? ZERO));
  const slopes = problem.axes.map((_, axis) =>
    mul(dispersionOf(equation, axis).im, abs2(derive(g, [1 - axis, axis, 0]))),
  );
  const {
    operations,
    values: [level, steepness],
  } = new Terms(setup).at([g, add(...slopes)], TIME);
  const [density, gap] = [abs2(fields[0]), sub(gauge, level)];
  const spread = formula`sqrt(max(${second} / ${mass}, 1e-20))`;
  return [
    ...mean,
    ...operations,
    reduce(sum(second, formula`${density} * ${gap}^2`), sum(excess, formula`${density} * (${steepness} - ${gap}^3)`)),
    map([gauge, formula`${gauge} + 2 * ${spread} * sinh(asinh(${excess} / (2 * ${mass} * ${spread}^3)) / 3)`]),
  ];
}

/** Lawson's method, with the gauge of Lovisetto, Clamond and Marcos. The slopes are kept as modes. */
export const integratingFactor = defineMethod({
  name: 'integrating-factor',
  summary: 'Exact in the linear part and Dormand-Prince in the rest, with a gauge that lengthens the steps',
  order: 5,
  conserves: [],
  accepts: { terms: EXPLICIT_TERMS, boundaries: SPECTRAL_BOUNDARIES, tolerance: true },
  objection: oddDerivativeAtWalls,
  options: z.strictObject({
    ...spaceOptions,
    tableau: choice('dormand-prince', 'classical', 'heun'),
    gauge: choice('mean', 'none', 'optimal'),
  }),
  space: (problem, options) => new SpectralSpace(problem, options),
  plan(setup, options) {
    const { problem, space, fields } = setup;
    const { tolerance } = problem.time;
    const tableau = tableauNamed(options.tableau, problem);
    if (options.gauge === 'optimal' && (options.tableau !== 'heun' || fields.length > 1))
      throw new InputError('method.gauge: "optimal" is for one field and the tableau heun. Use "mean".');
    const [stages, terms, nodes] = [
      new Stages(fields, tableau, tolerance !== undefined),
      new Terms(setup),
      [...nodesOfTableau(tableau)],
    ];
    const constant = array('gauge', SCALAR, 'real');
    const gauge = options.gauge === 'none' ? ZERO : constant;
    const modes = arraysLike(fields, 'modes');
    const exponent = (n: number, share: number): Expr =>
      formula`(${space.symbolOf(problem.equations[n])} + i * ${gauge}) * (${share} * ${STEP})`;

    // The nodes never fall, so all factors carry forwards, and a damped mode cannot overflow.
    const gaps = nodes.map((node, stage) => (nodes[stage + 1] ?? 1) - node);
    const factors = gaps.map((gap, stage) => (gap > 1e-12 ? arraysLike(fields, `factor ${stage + 1}`) : undefined));
    const carried = (weights: readonly number[], n: number, start: Expr, count = stages.slopes.length): Expr =>
      factors
        .slice(0, count)
        .reduce(
          (held, factor, stage) =>
            mul(factor?.[n] ?? 1, add(held, mul(mul(weights[stage], STEP), stages.slopes[stage][n]))),
          start,
        );

    const trial = stages.operations({
      enter: (stage, _, values) => [
        assign(values, (n) => carried(tableau.a[stage - 1], n, modes[n], stage)),
        ...values.flatMap((each) => space.transform(each, each, 'inverse')),
      ],
      slope(stage, values, slopes) {
        const { operations, values: rates } = terms.at(
          problem.equations.map(remainderOf),
          timeAt(problem, nodes[stage]),
          values,
        );
        const opening = (): Operation[] => [
          ...(options.gauge === 'none' ? [] : gaugeOperations(setup, options.gauge, rates, constant)),
          ...fields.flatMap((u, n) => space.transform(u, modes[n], 'forward')),
          ...factors.flatMap((factor, gap) =>
            factor ? [assign(factor, (n) => call('exp', exponent(n, gaps[gap])))] : [],
          ),
        ];
        return [
          ...operations,
          ...(stage === 0 ? opening() : []),
          assign(slopes, (n) => formula`${rates[n]} - i * ${gauge} * ${values[n]}`),
          ...slopes.flatMap((each) => space.transform(each, each, 'forward')),
        ];
      },
    });
    const { values: changes } = stages;
    trial.push(assign(changes, (n) => add(mul(call('expm1', exponent(n, 1)), modes[n]), carried(tableau.b, n, ZERO))));
    const commit = [
      ...changes.flatMap((each) => space.transform(each, each, 'inverse')),
      assign(fields, (n) => increased(fields[n], changes[n])),
    ];
    const stepper = trialStepper(problem, { trial, commit }, () => {
      const points = countOf(space.shape);
      const squares = fields.map((_, n) => {
        const [miss, next] = [carried(errorWeights(tableau), n, ZERO), add(modes[n], changes[n])];
        return formula`${abs2(miss)} / (${1 / points} + max(|${next}|, |${next} + ${miss}|))^2`;
      });
      return {
        estimate: sum(array('error', SCALAR, 'real'), add(...squares)),
        error: (square) => Math.sqrt(square / points / fields.length) / tolerance!,
        rule: {
          exponent: 0.7 / tableau.order,
          memory: 0.4 / tableau.order,
          rejected: 1 / tableau.order,
          bounds: [0.2, 5],
        },
      };
    });
    return {
      ...stepper,
      order: tableau.order,
      splits: true,
      state: [constant],
      columns: options.gauge === 'none' ? undefined : { gauge: { value: gauge, power: -1, isScalar: true } },
    };
  },
});
