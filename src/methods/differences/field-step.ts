/**
 * One field's part in a midpoint step. The unknown is the increment δ, and the step solves
 *
 *   δ = k·(L V + i g V + R),   V = u + δ/2,
 *
 * by corrections: the residual of this is formed exactly, and a system close to its Jacobian is solved.
 */
import { array, type DeviceArray } from '../../backend/arrays';
import { map, type Operation } from '../../backend/operations';
import { onLine, withExtent } from '../../backend/views';
import { formula } from '../../formula/template';
import { ZERO, add, div, equals, mul, sub, type Expr } from '../../formula/tree';
import { coefficientOf, dispersionOf, partsOfG } from '../../problem/equation';
import { STEP, TIME, type Setup } from '../method';
import { boxInverse } from './box-inverse';
import { cocg, type Krylov } from './cocg';
import { rowsAlong, strengthOf, sweeps, timesRows, type System } from './lines';
import { crossSection } from './mesh';
import type { DifferenceSpace, Wall } from './space';

export const MIDDLE_TIME = formula`${TIME} + ${STEP} / 2`;

/** Above this step·|a|/h², sweeps are a poor preconditioner. */
const STIFF = 1;

export class FieldStep {
  readonly increment: DeviceArray;
  readonly correction: DeviceArray;
  readonly middle: Expr;
  /** For each absorbing wall, the mass that has left through its points, in cells. */
  readonly losses: readonly { readonly wall: Wall; readonly lost: DeviceArray }[];
  private readonly u: DeviceArray;
  private readonly g: DeviceArray;
  private readonly residual: DeviceArray;
  private readonly system: System;

  constructor(
    private readonly setup: Setup<DifferenceSpace>,
    number: number,
  ) {
    const { problem, space, fields } = setup;
    const [u, equation] = [fields[number], problem.equations[number]];
    this.u = u;
    [this.increment, this.correction, this.residual] = ['increment', 'correction', 'residual'].map((name) =>
      array(`${name} of ${u.name}`, space.shape, 'complex'),
    );
    this.g = array(`g of ${u.name}`, space.shape, equals(equation.gain, 0) ? 'real' : 'complex');
    this.middle = formula`${u} + ${this.increment} / 2`;
    const rate = formula`${coefficientOf(equation, 0, 0)} + i * ${this.g}`;
    this.system = {
      space,
      equation,
      rate,
      duration: div(STEP, 2),
      intake: space.axes.map((_, axis) => space.robin(axis)),
    };
    const open = space.walls.filter(({ kind }) => kind === 'absorbing');
    this.losses = open.map((wall) => ({
      wall,
      lost: array('absorbed', withExtent(space.shape, wall.axis, 1), 'real'),
    }));
  }

  /** Sets the increment where walls prescribe it, and to zero elsewhere. */
  get begin(): Operation {
    const { space, bind } = this.setup;
    const prescribed = space.walls
      .filter(({ kind }) => kind === 'dirichlet data')
      .reduce<Expr>(
        (others, { mark, value }) =>
          formula`select(${mark} - 1, ${bind(value, add(TIME, STEP))} - ${this.u}, ${others})`,
        ZERO,
      );
    return map([this.increment, mul(space.inside, prescribed)]);
  }

  private overAxes(term: (axis: number) => Expr): Expr {
    return add(...this.system.space.axes.map((_, axis) => mul(strengthOf(this.system, axis), term(axis))));
  }

  /** Sets g, and forms the residual with the remainder `rest`. Beyond an absorbing wall the equation is linear. */
  assemble(g: Expr, rest: Expr): Operation[] {
    const { u, increment, middle, system } = this;
    const { space, equation } = system;
    const { mesh, inside } = space;
    const beyond = this.setup.bind(space.heldAtWalls(partsOfG(equation).given), MIDDLE_TIME);
    // u and δ are differenced apart, as their sum would round δ away.
    const flux = this.overAxes(
      (axis) => formula`2 * ${space.fieldFlux(axis, u, mesh)} + ${space.fieldFlux(axis, increment, mesh)}`,
    );
    const local = formula`${system.rate!} * ${middle} + ${inside} * (${space.otherLinear(middle, equation)} + ${rest})`;
    return [
      map([this.g, space.window ? formula`select(${inside} - 1, ${g}, ${beyond})` : g]),
      map([this.residual, formula`${mesh.free} * (${flux} + ${mesh.volume} * (${STEP} * ${local} - ${increment}))`]),
    ];
  }

  /** The correction, by cyclic reduction in 1D and by COCG in 2D. */
  solve(krylov: Pick<Krylov, 'tolerance' | 'iterations' | 'counter'>): Operation[] {
    const { system, correction, residual } = this;
    const { space, equation, duration, rate } = system;
    if (space.axes.length === 1) return sweeps(system, correction, residual);
    const { step } = this.setup.problem.time;
    const isStiff = space.axes.some((_, axis) => {
      const { re, im } = dispersionOf(equation, axis);
      return step.kind !== 'constant' || step.re * Math.hypot(re, im) > STIFF * space.spacing(axis) ** 2;
    });
    const multiply = (x: Expr): Expr => {
      const flux = this.overAxes((axis) => space.fieldFlux(axis, x, space.mesh));
      return formula`${space.mesh.free} * (${space.mesh.volume} * (1 - ${duration} * ${rate!}) * ${x} - ${flux})`;
    };
    return cocg(
      { ...krylov, multiply, precondition: (right) => boxInverse(system, right, isStiff) },
      correction,
      residual,
    );
  }

  /** The correction of the factored system (1 + X)(1 + Y). */
  sweep(): Operation[] {
    return [...this.crossTerm(), ...sweeps(this.system, this.correction, this.residual)];
  }

  /** Increments that walls prescribe meet the term XY too; without it the order falls beside them. */
  private crossTerm(): Operation[] {
    const { system, correction, residual, increment } = this;
    const { space, duration, rate } = system;
    if (space.axes.length === 1 || space.walls.every(({ kind }) => kind !== 'dirichlet data')) return [];
    const part = (axis: number, extra: Expr, x: Expr): Expr =>
      sub(timesRows(rowsAlong(system, axis, extra), axis, x), x);
    const cross = part(0, formula`-${duration} * ${rate!}`, correction);
    return [
      map([correction, part(1, ZERO, increment)]),
      map([residual, formula`${residual} - ${space.mesh.free} * ${space.mesh.volume} * ${cross}`]),
    ];
  }

  get correct(): Operation {
    return map([this.increment, add(this.increment, this.correction)]);
  }

  /** Counts what flows out through the absorbing walls, and adds the increment. */
  get commit(): Operation[] {
    const { system, middle } = this;
    const { lines } = system.space;
    const counts = this.losses.map(({ wall: { axis, side, index }, lost }) => {
      const [here, beyond] = [index, index + 2 * side - 1].map((at) => onLine(middle, axis, at));
      const face = mul(
        onLine(lines[axis].face, axis, index + side - 1),
        crossSection(
          lines.map((line) => line.box),
          axis,
        ),
      );
      return map([
        lost,
        formula`${lost} + 4 * re(conj(${here}) * ${strengthOf(system, axis)} * ${face} * (${here} - ${beyond}))`,
      ]);
    });
    return [...counts, map([this.u, add(this.u, this.increment)])];
  }
}
