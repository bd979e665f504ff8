/**
 * One field's part in a midpoint step. The unknown is the increment δ, and the step solves
 *
 *   δ = k·(L V + i g V + R),   V = u + θδ,  θ = ½ as a rule,
 *
 * by corrections: the residual of this is formed exactly, and a system close to its Jacobian is solved.
 */
import { array, type DeviceArray } from '../../backend/arrays';
import { map, type Operation } from '../../backend/operations';
import { onLine, withExtent } from '../../backend/views';
import { formula } from '../../formula/template';
import { add, call, div, equals, I, mul, sub, substitute, X, Y, ZERO, type Expr } from '../../formula/tree';
import { coefficientOf, dispersionOf, partsOfG } from '../../problem/equation';
import type { Problem } from '../../problem/problem';
import { STEP, TIME, type Setup } from '../method';
import { boxInverse } from './box-inverse';
import { cocg, type Krylov } from './cocg';
import { spreadOf } from './coefficients';
import { rowsAlong, strengthOf, sweeps, timesRows, type System } from './lines';
import { crossSection } from './mesh';
import type { DifferenceSpace, Wall } from './space';
import { TransparentEnds } from './transparent';

export const MIDDLE_TIME = formula`${TIME} + ${STEP} / 2`;

/** Whether step·|a|/h² may be above the limit. Above 1, sweeps are a poor preconditioner. */
export function isStiffStep(
  { time: { step }, equations }: Problem,
  space: DifferenceSpace,
  among = equations,
  limit = 1,
): boolean {
  return among.some((equation) =>
    space.axes.some((_, axis) => {
      const { re, im } = dispersionOf(equation, axis);
      return step.kind !== 'constant' || step.re * Math.hypot(re, im) > limit * space.spacing(axis) ** 2;
    }),
  );
}

/** How a step differs from the midpoint rule's. */
export interface Blend {
  /** The arrays that are advanced, and over how long: by default the fields, over STEP. They end at TIME + STEP. */
  readonly bases?: readonly DeviceArray[];
  readonly length?: Expr;
  readonly theta?: number;
  /** Added to each V. */
  readonly offsets?: readonly Expr[];
  /** At which coefficients and fluxes are taken. */
  readonly time?: Expr;
  /** For each field, a rate of growth that is left out of the equation, and a factor that wall values are divided by. */
  readonly scaling?: readonly { readonly rate: Expr; readonly factor: Expr }[];
  /** The increments at one-way ends, if the space holds those. */
  readonly held?: readonly Expr[];
  readonly free?: Expr;
}

export class FieldStep {
  readonly increment: DeviceArray;
  readonly correction: DeviceArray;
  readonly middle: Expr;
  /** For each absorbing wall, the mass that has left through its points, in cells. */
  readonly losses: readonly { readonly wall: Wall; readonly lost: DeviceArray }[];
  readonly transparent: TransparentEnds;
  readonly u: DeviceArray;
  readonly residual: DeviceArray;
  readonly system: System;
  private readonly g: DeviceArray;
  /** V, but for the increment. */
  private readonly known: readonly Expr[];

  constructor(
    private readonly setup: Setup<DifferenceSpace>,
    private readonly number: number,
    private readonly blend: Blend = {},
  ) {
    const { problem, space, fields, bind } = setup;
    const { bases = fields, length = STEP, theta = 0.5, time = MIDDLE_TIME, free } = blend;
    const [u, equation] = [bases[number], problem.equations[number]];
    this.u = u;
    [this.increment, this.correction, this.residual] = ['increment', 'correction', 'residual'].map((name) =>
      array(`${name} of ${u.name}`, space.shape, 'complex'),
    );
    this.g = array(`g of ${u.name}`, space.shape, equals(equation.gain, 0) && !blend.scaling ? 'real' : 'complex');
    this.known = [u, ...(blend.offsets?.slice(number, number + 1) ?? [])];
    this.middle = add(...this.known, mul(theta, this.increment));
    this.transparent = new TransparentEnds(setup, equation);
    const spreads = space.axes.map((_, axis) => spreadOf(equation, axis));
    const onFaces = (inner: Expr, axis: number): Expr =>
      substitute(inner, [[[X, Y][axis], add([X, Y][axis], space.spacing(axis) / 2)]]);
    this.system = {
      space,
      equation,
      free,
      rate: formula`${coefficientOf(equation, 0, 0)} + i * ${this.g}`,
      duration: mul(theta, length),
      intake: space.axes.map((_, axis) => add(space.robin(axis), this.transparent.intake)),
      spreads: spreads.some(({ terms }) => terms.length > 0)
        ? spreads.map(({ outer, inner }, axis) => ({
            outer: bind(outer, time),
            inner: bind(onFaces(inner, axis), time),
          }))
        : undefined,
    };
    const open = space.walls.filter(({ kind }) => kind === 'absorbing');
    this.losses = open.map((wall) => ({
      wall,
      lost: array('absorbed', withExtent(space.shape, wall.axis, 1), 'real'),
    }));
  }

  /** The increment where walls prescribe it, and zero elsewhere. */
  get prescribed(): Expr {
    const {
      setup: { space, bind },
      number,
      blend,
    } = this;
    const increment = ({ kind, data }: Wall): Expr | undefined =>
      kind === 'one-way'
        ? blend.held?.[number]
        : kind === 'dirichlet data'
          ? sub(div(bind(data![number], add(TIME, STEP)), blend.scaling?.[number].factor ?? 1), this.u)
          : undefined;
    return mul(
      space.inside,
      space.walls.reduce<Expr>(
        (others, wall) => (increment(wall) ? call('select', sub(wall.mark, 1), increment(wall)!, others) : others),
        ZERO,
      ),
    );
  }

  get begin(): Operation[] {
    return [...this.transparent.recall, map([this.increment, this.prescribed])];
  }

  /** What the second derivatives add to the residual. The parts of V are differenced apart, as their sum would round δ away. */
  get flux(): Expr {
    const {
      system,
      transparent,
      number,
      blend: { theta = 0.5, time = MIDDLE_TIME },
    } = this;
    const { space } = system;
    return this.overAxes((axis) => {
      const mesh = system.spreads
        ? { ...space.mesh, faces: space.mesh.faces.map((face) => mul(face, system.spreads![axis].inner)) }
        : space.mesh;
      const through = (f: Expr): Expr =>
        add(space.flux(axis, f, mesh), mul(system.intake![axis], space.wholeFace(axis, space.mesh), f));
      const given = space.walls
        .filter((wall) => wall.axis === axis && wall.kind === 'neumann data')
        .map(({ mark, data }) => mul(mark, space.spacing(axis), this.setup.bind(data![number], time)));
      const inflow = mul(add(transparent.inflow, ...given), space.wholeFace(axis, space.mesh));
      return add(div(add(...this.known.map(through), inflow), theta), through(this.increment));
    });
  }

  private overAxes(term: (axis: number) => Expr): Expr {
    return add(...this.system.space.axes.map((_, axis) => mul(strengthOf(this.system, axis), term(axis))));
  }

  /** Sets g, and forms the residual with the remainder `rest`. Beyond an absorbing wall the equation is linear. */
  assemble(given: Expr, rest: Expr): Operation[] {
    const g = add(given, mul(I, this.blend.scaling?.[this.number].rate ?? 0));
    const { increment, middle, system, flux, blend } = this;
    const { space, equation } = system;
    const { mesh, inside } = space;
    const beyond = this.setup.bind(space.heldAtWalls(partsOfG(equation).given), MIDDLE_TIME);
    const local = formula`${system.rate!} * ${middle} + ${inside} * (${space.otherLinear(middle, equation)} + ${rest})`;
    return [
      map([this.g, space.window ? formula`select(${inside} - 1, ${g}, ${beyond})` : g]),
      map([
        this.residual,
        formula`${blend.free ?? mesh.free} * (${flux} + ${mesh.volume} * (${blend.length ?? STEP} * ${local} - ${increment}))`,
      ]),
    ];
  }

  /** The correction, by cyclic reduction in 1D and by COCG in 2D. If the dispersion varies, sweeps give it roughly. */
  solve(krylov: Pick<Krylov, 'tolerance' | 'iterations' | 'counter'>): Operation[] {
    const { system, correction, residual } = this;
    const { space, equation, duration, rate } = system;
    if (space.axes.length === 1 || system.spreads) return sweeps(system, correction, residual);
    const isStiff = isStiffStep(this.setup.problem, space, [equation]);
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
    return [...counts, ...this.transparent.remember(middle), map([this.u, add(this.u, this.increment)])];
  }
}
