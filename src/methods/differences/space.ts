import { array, type DeviceArray, type Shape } from '../../backend/arrays';
import { map, type Computed, type Operation } from '../../backend/operations';
import { shifted } from '../../backend/views';
import { formula } from '../../formula/template';
import {
  abs2,
  add,
  call,
  constant,
  div,
  mul,
  ONE,
  pow,
  sub,
  substitute,
  substituter,
  X,
  Y,
  ZERO,
  type Constant,
  type Expr,
} from '../../formula/tree';
import type { Axis, Boundary } from '../../problem/domain';
import { dispersionOf, type FieldEquation } from '../../problem/equation';
import { pointsOf, sample } from '../../problem/grid';
import type { Problem } from '../../problem/problem';
import { shapeOf, type Gradients, type Space } from '../space';
import { Tables } from '../tables';
import { axisMesh, isFixed, lineOf, oneWayVolume, shareAt, type AxisMesh } from './axis-mesh';
import { boxInverse } from './box-inverse';
import { centralDispersion } from './coefficients';
import { boxMesh, crossSection, polygonMesh, type Mesh } from './mesh';

/** One end of an axis. */
export interface Wall extends Boundary {
  readonly axis: number;
  readonly side: number;
  readonly index: number;
  /** 1 on the wall, and 0 elsewhere. */
  readonly mark: Expr;
}

/** Second-order finite volumes on a box, or on the cells that a polygon cuts. The operator is symmetric. */
export class DifferenceSpace implements Space {
  readonly tables: Tables;
  readonly shape: Shape;
  readonly order: number;
  private readonly dispersions: readonly Constant[];
  readonly weight: Expr;
  readonly inside: Expr;
  readonly window?: Space['window'];
  readonly axes: readonly Axis[];
  /** Of the box, also when there is a polygon. */
  readonly lines: readonly AxisMesh[];
  /** The operator's, with the chains of absorbing walls, and the domain's own. */
  readonly mesh: Mesh;
  readonly domain: Mesh;
  /** Their values depend on the coordinate along the wall, and not on that across it. */
  readonly walls: readonly Wall[];
  readonly isCut: boolean;
  readonly shares: () => Float64Array;

  /** `nodes` puts points on Neumann walls too. `holdsOneWay` leaves the values at one-way ends to the method. */
  constructor(problem: Problem, { nodes = false, holdsOneWay = false, order = 2 } = {}) {
    const { polygon, fields } = problem;
    const onNodes = (end: Boundary): Boundary =>
      nodes && !polygon && end.kind === 'neumann'
        ? { ...end, kind: 'neumann data', data: fields.map(() => ZERO) }
        : end;
    const axes = problem.axes.map((axis): Axis => ({ ...axis, ends: [onNodes(axis.ends[0]), onNodes(axis.ends[1])] }));
    this.order = order;
    this.dispersions = axes.map((_, n) => centralDispersion(problem, n));
    const grid = axes.map(lineOf);
    this.axes = axes;
    this.tables = new Tables(grid);
    this.shape = shapeOf(grid);
    this.lines = axes.map((axis, n) => axisMesh(axis, grid[n], this.dispersions[n], this.tables, holdsOneWay));
    this.inside = mul(...this.lines.map((line) => line.inside));
    if (this.inside !== ONE) this.window = grid.map(({ ends }) => ({ start: ends[0], count: ends[1] - ends[0] + 1 }));
    const free = mul(...this.lines.map((line) => line.free));
    const cut = polygon && polygonMesh(polygon, this.tables);
    this.mesh = cut ?? boxMesh(this.lines, free);
    this.domain =
      cut ??
      boxMesh(
        this.lines.map((line) => line.box),
        mul(free, this.inside),
      );
    this.isCut = cut !== undefined;
    this.weight = this.domain.volume;
    this.walls = axes.flatMap(({ ends, from, to }, axis) =>
      ends.map((end, side) => {
        const there = substituter([[[X, Y][axis], [from, to][side]]]);
        return {
          ...end,
          axis,
          side,
          value: there(end.value),
          data: end.data?.map(there),
          index: grid[axis].ends[side],
          mark: this.lines[axis].marks[side],
        };
      }),
    );
    const share = (point: number): number =>
      axes.reduce((product, axis, n) => product * shareAt(axis, grid[n], this.indexAlong(n, point)), 1);
    this.shares = (): Float64Array =>
      cut?.cells().volume ?? Float64Array.from({ length: pointsOf(grid) }, (_, point) => share(point));
  }

  /** A formula of position that goes on unchanged beyond the box. */
  heldAtWalls(expr: Expr): Expr {
    return substitute(
      expr,
      this.axes.map(({ from, to }, n) => [[X, Y][n], call('max', from, call('min', to, [X, Y][n]))] as const),
    );
  }

  private indexAlong(axis: number, point: number): number {
    return axis === 0 ? point % this.shape[0] : Math.floor(point / this.shape[0]);
  }

  spacing(axis: number): number {
    return this.tables.grid[axis].spacing;
  }

  constrain(values: Float64Array, time: number, field = 0): void {
    const { grid } = this.tables;
    for (const { axis, index, data: given } of this.walls.filter(isFixed)) {
      const data = sample(
        given?.[field] ?? ZERO,
        grid.map((line, n) => (n === axis ? { ...line, count: 1 } : line)),
        time,
      );
      for (let across = 0; 2 * across < data.length; across++) {
        const point = axis === 0 ? across * this.shape[0] + index : index * this.shape[0] + across;
        values.set(data.subarray(2 * across, 2 * across + 2), 2 * point);
      }
    }
    this.shares().forEach((share, point) => share === 0 && values.fill(0, 2 * point, 2 * point + 2));
  }

  /** What flows into a cell through its two faces along an axis: volume·h²·∂²f. It is formed from differences. */
  flux(axis: number, f: Expr, { faces, walls } = this.domain): Expr {
    const face = faces[axis];
    const [back, ahead] = [-1, 1].map((by) => call('fence', sub(shifted(f, axis, by), f)));
    return formula`${face} * ${ahead} + ${shifted(face, axis, -1)} * ${back} - ${walls[axis]} * ${f}`;
  }

  /** volume·|∂f|², with the sum that `flux` conserves. */
  slopeSquared(axis: number, f: Expr): Expr {
    const { faces, walls } = this.domain;
    return formula`(${faces[axis]} * ${abs2(sub(shifted(f, axis, 1), f))} + ${walls[axis]} * ${abs2(f)}) / ${this.spacing(axis) ** 2}`;
  }

  /** h·c on the Robin walls of an axis, and likewise on one-way ends: they let in this times the field, through a whole face. */
  robin(axis: number): Expr {
    const h = this.spacing(axis);
    const intake = ({ kind, value }: Wall): Expr =>
      kind === 'robin'
        ? this.tables.place(mul(h, value))
        : kind === 'one-way'
          ? mul(oneWayVolume(value, this.dispersions[axis], h), pow(mul(value, h), 2))
          : ZERO;
    return add(...this.walls.filter((wall) => wall.axis === axis).map((wall) => mul(wall.mark, intake(wall))));
  }

  /** volume·h²·∂²u for a field, which obeys the Robin walls. */
  fieldFlux(axis: number, u: Expr, mesh = this.domain): Expr {
    return add(this.flux(axis, u, mesh), mul(this.robin(axis), this.wholeFace(axis, mesh), u));
  }

  wholeFace(axis: number, mesh = this.domain): Expr {
    return crossSection(
      this.lines.map((line) => (mesh === this.mesh ? line : line.box)),
      axis,
    );
  }

  /** A quantity of whole cells, per unit of volume; zero where there is no cell. */
  perVolume(total: Expr): Expr {
    return div(total, add(this.domain.volume, sub(1, this.isCut ? this.domain.free : this.inside)));
  }

  /** Centred, and one-sided at a wall. */
  slope(axis: number, f: Expr): Expr {
    const ahead = this.domain.faces[axis];
    const back = shifted(ahead, axis, -1);
    const rise = formula`${ahead} * (${shifted(f, axis, 1)} - ${f}) + ${back} * (${f} - ${shifted(f, axis, -1)})`;
    return formula`${rise} / (max(${ahead} + ${back}, 1e-20) * ${this.spacing(axis)})`;
  }

  /** A derivative as a formula of neighbours. */
  stencil(f: Expr, orders: readonly [x: number, y: number]): Expr {
    return orders.reduce<Expr>((inner, order, axis) => {
      let result = inner;
      for (let left = order; left >= 2; left -= 2)
        result = div(this.perVolume(this.fieldFlux(axis, result)), this.spacing(axis) ** 2);
      if (order !== 1) return order % 2 === 1 ? this.slope(axis, result) : result;
      const robins = this.walls.filter((wall) => wall.axis === axis && wall.kind === 'robin');
      return robins.reduce(
        (others, { mark, side, value }) =>
          call('select', sub(mark, 1), mul(2 * side - 1, this.tables.place(value), inner), others),
        this.slope(axis, inner),
      );
    }, f);
  }

  derivative(field: DeviceArray, orders: readonly [x: number, y: number]): Computed {
    return { operations: [], value: this.stencil(field, orders) };
  }

  /** The terms of L that `flux` and the diagonal do not cover: odd and mixed derivatives. */
  otherLinear(u: Expr, { linear }: FieldEquation): Expr {
    const others = linear.filter(({ orders: [x, y] }) => x % 2 === 1 || y % 2 === 1);
    return add(...others.map(({ coefficient: { re, im }, orders }) => mul(constant(re, im), this.stencil(u, orders))));
  }

  linear(u: DeviceArray, equation: FieldEquation): Computed {
    const terms = equation.linear
      .filter(({ orders: [x, y] }) => x + y > 0)
      .map(({ coefficient: { re, im }, orders }) => mul(constant(re, im), this.stencil(u, orders)));
    return { operations: [], value: mul(this.domain.free, add(...terms)) };
  }

  resolve(target: DeviceArray, source: Expr, equation: FieldEquation, duration: Expr): Operation[] {
    const right = array('right side', this.shape, 'complex');
    const { operations, value } = boxInverse({ space: this, equation, duration }, right, true);
    return [
      map([right, mul(this.domain.volume, this.domain.free, source)]),
      ...operations,
      map([target, mul(this.inside, value)]),
    ];
  }

  /** With no modes to count, the tail is the field through the filter sin⁴(θ/2), away from walls. */
  private fine(axis: number, u: Expr): Expr {
    const differences = add(...[1, -4, 6, -4, 1].map((weight, n) => mul(weight / 16, shifted(u, axis, n - 2))));
    const isClear = call(
      'step',
      sub(mul(...[-2, -1, 0, 1].map((by) => shifted(this.domain.faces[axis], axis, by))), 0.999),
    );
    return mul(isClear, abs2(differences));
  }

  gradients(u: DeviceArray, equation: FieldEquation): Gradients {
    const overAxes = (term: (axis: number) => Expr): Expr => add(...this.axes.map((_, axis) => term(axis)));
    const stiffness = (axis: number): Expr =>
      sub(
        this.slopeSquared(axis, u),
        mul(call('re', this.robin(axis)), this.wholeFace(axis), this.spacing(axis) ** -2, abs2(u)),
      );
    const others = formula`${this.weight} * re(conj(${u}) * i * ${this.otherLinear(u, equation)})`;
    return {
      operations: [],
      scale: 1,
      kinetic: add(
        overAxes((axis) => mul(dispersionOf(equation, axis).im, stiffness(axis))),
        others,
      ),
      momentum: (axis) => formula`${this.weight} * im(conj(${u}) * ${this.slope(axis, u)})`,
      fine: overAxes((axis) => (this.shape[axis] < 5 ? ZERO : this.fine(axis, u))),
    };
  }
}
