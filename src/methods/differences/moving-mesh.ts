/** A step of the mesh equation, and then one of semi-implicit BDF2 that follows the nodes. After Sangaré. */
import { bisectRight, cumsum } from 'd3-array';
import { z } from 'zod';
import { array, SCALAR } from '../../backend/arrays';
import { map, max, reduce, repeat, tridiagonal, type Rows } from '../../backend/operations';
import { program } from '../../backend/program';
import { shifted } from '../../backend/views';
import { formula } from '../../formula/template';
import { abs2, add, call, div, mul, neg, sub, type Expr, type Operand } from '../../formula/tree';
import { dispersionOf } from '../../problem/equation';
import { coordinatesOf, sampleAt } from '../../problem/grid';
import { choice, positiveNumber } from '../../problem/schema';
import { CLOCK, defineMethod, restarting, STEP, TIME, type Setup, type Stepper } from '../method';
import { arraysLike, assign, increased } from '../stages';
import { stencilObjection } from './midpoint-step';
import { MovingSpace } from './moving-space';
import { lineObjection, localRates } from './newton';

const INITIAL_PASSES = 200;

const options = z.strictObject({
  /** Added under the monitor's root; a larger one keeps the mesh more even. */
  floor: positiveNumber.default(1e-4),
  /** About how many cells the monitor is smoothed over. */
  smoothing: positiveNumber.default(2),
  /** The time in which the mesh follows the field. */
  delay: positiveNumber.default(0.1),
  mesh: choice('moving', 'fixed'),
});

/** Nodes moved half way to where they share the integral of the cells' monitor equally. */
function equidistributed(nodes: Float64Array, monitor: Float64Array): Float64Array {
  const sums = cumsum(nodes, (node, n) => (n === 0 ? 0 : monitor[n - 1] * (node - nodes[n - 1])));
  return nodes.map((node, n) => {
    if (n === 0 || n === nodes.length - 1) return node;
    const level = (sums.at(-1)! * n) / (nodes.length - 1);
    const cell = bisectRight(sums, level) - 1;
    return (node + nodes[cell] + (level - sums[cell]) / monitor[cell]) / 2;
  });
}

function plan(setup: Setup<MovingSpace>, { floor, smoothing, delay, mesh }: z.infer<typeof options>): Stepper {
  const { problem, space, fields, bind } = setup;
  const { position, width, shape } = space;
  const {
    free,
    faces: [face],
  } = space.mesh;
  const [monitor, move] = ['monitor', 'move'].map((name) => array(name, shape, 'complex'));
  const [lastMove, drift] = ['last move', 'drift'].map((name) => array(name, shape, 'real'));
  const [begun, highest, overlap] = ['begun', 'highest monitor', 'overlap'].map((name) => array(name, SCALAR, 'real'));
  const [increments, lastRates, foreseen, rights] = ['increment', 'last rate', 'foreseen', 'right side'].map((name) =>
    arraysLike(fields, name),
  );
  const rowsOf = (back: Expr, ahead: Expr, own: Operand): Rows => ({
    lower: neg(back),
    diagonal: add(own, back, ahead),
    upper: neg(ahead),
  });

  const link = mul(smoothing * (smoothing + 1), face, shifted(face, 0, 1));
  const steepness = add(...fields.map((u) => abs2(div(sub(shifted(u, 0, 1), u), width))));
  const findMonitor = tridiagonal(
    monitor,
    0,
    rowsOf(shifted(link, 0, -1), link, 1),
    formula`${face} * sqrt(${floor} + ${steepness} / 2)`,
  );
  const pace = mul(div((shape[0] - 1) ** 2, problem.formula('method.delay', delay, 1)), STEP, free);
  const share = mul(call('re', monitor), width);
  const moveMesh = [
    findMonitor,
    reduce(max(highest, call('re', monitor))),
    tridiagonal(
      move,
      0,
      rowsOf(mul(pace, highest), mul(pace, highest), 1),
      mul(pace, sub(share, shifted(share, 0, -1))),
    ),
    map([position, add(position, mul(free, call('re', move)))]),
    reduce(max(overlap, neg(width))),
    repeat({ excess: overlap, most: 0, failure: 'two nodes crossed. Lower time.step, or raise method.delay.' }, [
      map([overlap, 0]),
    ]),
  ];

  const lead = formula`1 + ${begun} / 2`;
  const isInner = mul(shifted(free, 0, -1), shifted(free, 0, 1));
  const across = (f: Expr, by: number): Expr => sub(shifted(f, 0, by), shifted(f, 0, -by));
  const difference = (f: Expr): Expr =>
    formula`select(${isInner} - 1, (8 * ${across(f, 1)} - ${across(f, 2)}) / 12, ${across(f, 1)} / 2)`;
  const rates = arraysLike(fields, 'rate');
  const strengths = problem.equations.map((equation) => mul(dispersionOf(equation, 0), STEP, free));
  const right = (n: number): Expr =>
    formula`${strengths[n]} * ${space.stencil(fields[n], [2, 0])} + ${free} * (${begun} * ${increments[n]} / 2 + ${STEP} * (${rates[n]} + ${begun} * (${rates[n]} - ${lastRates[n]})) + ${drift} * ${difference(foreseen[n])} / ${difference(position)})`;
  const step = [
    // The explicit terms belong to the nodes' old places.
    assign(rates, (n) => bind(localRates(problem)[n], TIME)),
    ...(mesh === 'moving' ? moveMesh : [map([move, 0])]),
    map([drift, formula`${lead} * re(${move}) - ${begun} * ${lastMove} / 2`], [lastMove, call('re', move)]),
    assign(foreseen, (n) => add(fields[n], mul(begun, increments[n]))),
    assign(rights, right),
    assign(lastRates, (n) => rates[n]),
    ...increments.map((target, n) => {
      const strength = div(strengths[n], mul(space.weight, space.spacing(0)));
      return tridiagonal(
        target,
        0,
        rowsOf(div(strength, shifted(width, 0, -1)), div(strength, width), lead),
        rights[n],
      );
    }),
    assign(fields, (n) => increased(fields[n], increments[n])),
    map([begun, 1]),
  ];

  const stepper = restarting(program('start', [map([begun, 0])], CLOCK), program('step', step, CLOCK));
  const sensing = program('monitor', [findMonitor]);
  return {
    ...stepper,
    programs: [...stepper.programs, sensing],
    state: [position, lastMove, begun, ...increments, ...lastRates],
    async begin(machine, time, first, memory) {
      let nodes = coordinatesOf(space.tables.grid[0]);
      for (let pass = mesh === 'moving' ? 0 : INITIAL_PASSES; ; pass++) {
        machine.write(position, nodes);
        fields.forEach((u, n) =>
          machine.write(u, sampleAt(problem.initial.formulas[n], [nodes], time).fill(0, 0, 2).fill(0, -2)),
        );
        if (pass === INITIAL_PASSES) break;
        await machine.run(sensing);
        nodes = equidistributed(
          nodes,
          (await machine.read(monitor))[0].filter((_, at) => at % 2 === 0),
        );
      }
      await stepper.begin!(machine, time, first, memory);
    },
  };
}

export const movingMesh = defineMethod({
  name: 'moving-mesh',
  summary: 'Finite differences on nodes that gather where the field is steep; three tridiagonal solves a step',
  order: 2,
  conserves: [],
  accepts: { terms: ['linear', 'phase', 'gain', 'source', 'mixing'], boundaries: ['dirichlet'] },
  objection: (problem) =>
    lineObjection(problem) ?? stencilObjection(problem, false) ?? (problem.initial.groundState && 'a ground state'),
  options,
  space: (problem) => new MovingSpace(problem),
  plan,
});
