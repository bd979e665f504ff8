import { array, countOf, lineShape, SCALAR, type DeviceArray, type Shape } from '../../backend/arrays';
import { isFinest, modeAngle, modeWeight, WALLS, type Basis } from '../../backend/basis';
import { map, spectral, transform, type Computed, type Operation } from '../../backend/operations';
import { shifted, viewed } from '../../backend/views';
import { InputError } from '../../formula/errors';
import { abs2, add, call, constant, div, I, mul, nodesOf, ONE, pow, sub, ZERO, type Expr } from '../../formula/tree';
import type { Axis } from '../../problem/domain';
import { symbolCoefficient, type FieldEquation, type LinearTerm } from '../../problem/equation';
import type { Problem } from '../../problem/problem';
import { shapeOf, type Gradients, type Space } from '../space';
import { Tables } from '../tables';
import { dampingAlong, paddedLine, wrapsRound, type PaddedLine } from './layers';
import { differenced, orderOfOperator, symbolOf, type Operator } from './operator';

function basisOf(axis: Axis): Basis {
  if (wrapsRound(axis)) return 'fourier';
  const [left, right] = axis.ends.map((end) => end.kind === 'neumann');
  return left === right ? (left ? 'cosine' : 'sine') : left ? 'quarter-cosine' : 'quarter-sine';
}

export function filterWith(
  bases: readonly Basis[],
  source: DeviceArray,
  target: DeviceArray,
  multiplier: Expr,
): Operation[] {
  const rows = { source: target, target, axis: 0, basis: bases[0] };
  if (bases.length === 1) return [spectral({ ...rows, source }, multiplier)];
  return [
    transform({ ...rows, source }, 'forward'),
    spectral({ ...rows, axis: 1, basis: bases[1] }, multiplier),
    transform(rows, 'inverse'),
  ];
}

/** Sines and cosines are not eigenfunctions of an odd derivative, nor do they suit a term with one in it. */
export function oddDerivativeAtWalls({ axes, equations }: Problem): string | undefined {
  const nodes = [...nodesOf(...equations.flatMap(({ terms }) => terms.map(({ value }) => value)))];
  const axis = axes.find(
    (each, n) => !wrapsRound(each) && nodes.some((node) => node.kind === 'derivative' && node.orders[n] % 2 === 1),
  );
  return axis && `an odd derivative along ${axis.name}, which has walls (it can if domain.${axis.name} is periodic)`;
}

export const SPECTRAL_BOUNDARIES = ['periodic', 'dirichlet', 'neumann'] as const;

/** Fourier modes on a periodic axis, and sines or cosines between walls. */
export class SpectralSpace implements Space {
  readonly tables: Tables;
  readonly shape: Shape;
  readonly order: number;
  readonly operator: Operator;
  private readonly keepsFinest: boolean;
  readonly weight = ONE;
  readonly window?: Space['window'];
  readonly inside: Expr = ONE;
  private readonly lines: readonly PaddedLine[];
  readonly bases: readonly Basis[];
  /** Free for any operation to use; nothing in it outlives a program. */
  readonly spectrum: DeviceArray;

  constructor(
    { axes }: Problem,
    { operator = 'spectral', nyquist = 'keep' }: { operator?: Operator; nyquist?: string } = {},
  ) {
    this.operator = operator;
    this.order = orderOfOperator(operator);
    this.keepsFinest = nyquist === 'keep';
    this.lines = axes.map((axis) => paddedLine(axis, axes.length));
    this.tables = new Tables(this.lines);
    this.shape = shapeOf(this.tables.grid);
    this.bases = axes.map(basisOf);
    this.spectrum = { ...array('spectrum', this.shape, 'complex'), scratch: true };
    if (this.lines.every(({ count }, axis) => count === axes[axis].points)) return;
    const window = (this.window = this.lines.map(({ layers }, axis) => ({
      start: layers[0],
      count: axes[axis].points,
    })));
    const within = window.map(({ start, count }, axis) =>
      this.lineTable('inside', axis, () => new Float64Array(this.shape[axis]).fill(1, start, start + count)),
    );
    this.inside = mul(...within);
  }

  /** The rate at which the absorbing layers damp a field. */
  damping(equation: FieldEquation): Expr {
    const rates = this.lines.map((line, axis) =>
      line.layers.some(Boolean)
        ? this.lineTable(`damping of ${equation.field.name}`, axis, () => dampingAlong(line, axis, equation))
        : ZERO,
    );
    return add(...rates);
  }

  /** k^order for each mode along an axis, as the operator has it. */
  wavenumberPowers(axis: number, order: number, operator = this.operator): Float64Array {
    if (order === 0) return new Float64Array(this.shape[axis]).fill(1);
    const { count, spacing } = this.tables.grid[axis];
    const [basis, symbol] = [this.bases[axis], symbolOf(operator, order)];
    const dropsFinest = order % 2 === 1 || (!this.keepsFinest && basis === 'fourier');
    return Float64Array.from({ length: count }, (_, slot) =>
      dropsFinest && isFinest(basis, count, slot) ? 0 : symbol(modeAngle(basis, count, slot)) / spacing ** order,
    );
  }

  /** The symbol of a sum of terms, as (re, im) pairs, over the axes on which `shape` is not 1. */
  symbol(terms: readonly LinearTerm[], [nx, ny]: Shape): Float64Array {
    const values = new Float64Array(2 * nx * ny);
    for (const term of terms) {
      const { re, im } = symbolCoefficient(term);
      const [xs, ys] = term.orders.map((order, axis) => this.wavenumberPowers(axis, order));
      for (let row = 0, at = 0; row < ny; row++) {
        for (let column = 0; column < nx; column++, at += 2) {
          values[at] += re * xs[column] * ys[row];
          values[at + 1] += im * xs[column] * ys[row];
        }
      }
    }
    return values;
  }

  private lineTable(name: string, axis: number, compute: () => Float64Array): DeviceArray {
    return this.tables.add(`${name} along ${'xy'[axis]}`, lineShape(axis, this.shape[axis]), 'real', compute);
  }

  wavenumber(axis: number, order: number, operator = this.operator): Expr {
    return order === 0
      ? ONE
      : this.lineTable(`${operator} k^${order}`, axis, () => this.wavenumberPowers(axis, order, operator));
  }

  /** The symbol of one derivative, as a formula of the wavenumbers. */
  factorOf(orders: LinearTerm['orders']): Expr {
    return mul(pow(I, orders[0] + orders[1]), ...orders.map((order, axis) => this.wavenumber(axis, order)));
  }

  /** The symbol of L, from one table. */
  symbolOf({ field, linear }: FieldEquation): DeviceArray {
    return this.tables.add(`symbol of ${field.name}`, this.shape, 'complex', () => this.symbol(linear, this.shape));
  }

  /** Multiplies the modes of a field by a formula of the wavenumbers. */
  filter(source: DeviceArray, target: DeviceArray, multiplier: Expr): Operation[] {
    return filterWith(this.bases, source, target, multiplier);
  }

  transform(source: DeviceArray, target: DeviceArray, direction: 'forward' | 'inverse'): Operation[] {
    return this.bases.map((basis, axis) =>
      transform({ source: axis === 0 ? source : target, target, axis, basis }, direction),
    );
  }

  /** The symbol of L's derivatives, as a formula of the wavenumbers. */
  private multiplierOf({ linear }: FieldEquation): Expr {
    const terms = linear
      .filter(({ orders: [x, y] }) => x + y > 0)
      .map((term) => {
        const { re, im } = symbolCoefficient(term);
        return mul(constant(re, im), ...term.orders.map((order, axis) => this.wavenumber(axis, order)));
      });
    return add(...terms);
  }

  linear(field: DeviceArray, equation: FieldEquation): Computed {
    return { operations: this.filter(field, this.spectrum, this.multiplierOf(equation)), value: this.spectrum };
  }

  resolve(target: DeviceArray, source: Expr, equation: FieldEquation, duration: Expr): Operation[] {
    return [
      map([target, source]),
      ...this.filter(target, target, div(1, add(1, call('abs', mul(duration, this.multiplierOf(equation)))))),
    ];
  }

  gradients(field: DeviceArray, equation: FieldEquation): Gradients {
    const { spectrum, bases, shape } = this;
    const perMode = (name: string, axis: number, value: (slot: number) => number): Expr =>
      this.lineTable(name, axis, () => Float64Array.from({ length: shape[axis] }, (_, slot) => value(slot)));
    const weights = bases.map((basis, axis) =>
      basis === 'fourier' ? ONE : perMode('weight', axis, (slot) => modeWeight(basis, slot)),
    );
    const isFine = bases.map((basis, axis) =>
      perMode('fine', axis, (slot) => Number(Math.abs(modeAngle(basis, shape[axis], slot)) > (2 * Math.PI) / 3 + 1e-9)),
    );
    const power = mul(abs2(spectrum), ...weights);
    const frequency = call('re', mul(I, this.multiplierOf(equation)));
    return {
      operations: this.transform(field, spectrum, 'forward'),
      scale: countOf(shape),
      kinetic: mul(frequency, power),
      momentum: (axis) => mul(this.wavenumber(axis, 1), power),
      fine: mul(call('max', isFine[0], isFine[1] ?? ZERO), power),
    };
  }

  /** The field `by` cells along an axis. Beyond a wall it is its own mirror image. */
  private neighbour(field: Expr, axis: number, by: number): Expr {
    const [basis, count] = [this.bases[axis], this.shape[axis]];
    if (basis === 'fourier' || by === 0) return shifted(field, axis, by);
    const index = this.lineTable('index', axis, () => new Float64Array(count).map((_, n) => n));
    const mirrored = mul(WALLS[basis][by < 0 ? 'left' : 'right'], viewed(field, axis, -1 - by, count, -1));
    return call('select', by < 0 ? add(index, by) : sub(count - 1 - by, index), shifted(field, axis, by), mirrored);
  }

  /** A first or second derivative by centred differences. The field may be real. */
  differenced(field: DeviceArray, axis: number, order: 1 | 2, operator: number): Expr {
    const scale = this.tables.add(`h^-${order} along ${axis}`, SCALAR, 'real', () =>
      Float64Array.of(this.tables.grid[axis].spacing ** -order),
    );
    if (operator / 2 <= this.shape[axis])
      return mul(
        scale,
        differenced(operator, order, (by) => this.neighbour(field, axis, by)),
      );
    throw new InputError(`method.operator: differences of order ${operator} need more points. Lower it.`);
  }

  /** An odd derivative turns cosines into sines and back, so between walls it changes the basis. */
  derivative(
    field: DeviceArray,
    orders: readonly [x: number, y: number],
    spare: () => DeviceArray,
    operator = this.operator,
  ): Computed {
    const total = orders[0] + orders[1];
    if (typeof operator === 'number' && (total === 1 || total === 2) && orders.includes(0))
      return { operations: [], value: this.differenced(field, orders.indexOf(total), total, operator) };
    const target = spare();
    const operations: Operation[] = [];
    orders.forEach((order, axis) => {
      if (order === 0) return;
      const basis = this.bases[axis];
      const along = { source: operations.length === 0 ? field : target, target, axis, basis };
      const k = this.wavenumber(axis, order, operator);
      if (basis === 'fourier' || order % 2 === 0) {
        operations.push(spectral(along, mul(pow(I, order), k)));
      } else {
        const sign = -WALLS[basis].left * (-1) ** ((order - 1) / 2);
        const back = { ...along, source: target, basis: WALLS[basis].derivative };
        operations.push(transform(along, 'forward'), map([target, mul(sign, k, target)]), transform(back, 'inverse'));
      }
    });
    return { operations, value: target };
  }
}
