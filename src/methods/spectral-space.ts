import { array, countOf, lineShape, type DeviceArray, type Shape } from '../backend/arrays';
import { isFinest, isSmooth, modeAngle, modeWeight, smoothNeighbours, WALLS, type Basis } from '../backend/basis';
import { map, spectral, transform, type Operation } from '../backend/operations';
import { InputError } from '../formula/errors';
import { I, ONE, ZERO, abs2, add, call, mul, pow, type Expr } from '../formula/tree';
import { isPeriodic, type Axis } from '../problem/domain';
import { symbolCoefficient, type FieldEquation, type LinearTerm } from '../problem/equation';
import { cellLine } from '../problem/grid';
import type { Problem } from '../problem/problem';
import { shapeOf, type Computed, type Gradients, type Space } from './space';
import { Tables } from './tables';

function basisOf(axis: Axis): Basis {
  if (isPeriodic(axis)) return 'fourier';
  const [left, right] = axis.ends.map((end) => end.kind === 'neumann');
  return left === right ? (left ? 'cosine' : 'sine') : left ? 'quarter-cosine' : 'quarter-sine';
}

/** Fourier modes on a periodic axis, and sines or cosines between walls. */
export class SpectralSpace implements Space {
  readonly tables: Tables;
  readonly shape: Shape;
  readonly weight = ONE;
  readonly bases: readonly Basis[];
  /** Free for any operation to use; nothing in it outlives a program. */
  readonly spectrum: DeviceArray;

  constructor({ axes }: Problem) {
    for (const { name, points } of axes.filter((axis) => !isSmooth(axis.points))) {
      const advice = `The nearest good sizes are ${smoothNeighbours(points).join(' and ')}.`;
      throw new InputError(
        `domain.${name}.points: the transforms take sizes with factors 2, 3, 5 and 7, and ${points} has others. ${advice}`,
      );
    }
    this.tables = new Tables(axes.map(cellLine));
    this.shape = shapeOf(this.tables.grid);
    this.bases = axes.map(basisOf);
    this.spectrum = array('spectrum', this.shape, 'complex');
  }

  /** k^order for each mode along an axis. */
  wavenumberPowers(axis: number, order: number): Float64Array {
    if (order === 0) return new Float64Array(this.shape[axis]).fill(1);
    const { count, spacing } = this.tables.grid[axis];
    const basis = this.bases[axis];
    return Float64Array.from({ length: count }, (_, slot) =>
      order % 2 === 1 && isFinest(basis, count, slot) ? 0 : (modeAngle(basis, count, slot) / spacing) ** order,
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

  private modeTable(name: string, axis: number, compute: () => Float64Array): DeviceArray {
    return this.tables.add(`${name} along ${'xy'[axis]}`, lineShape(axis, this.shape[axis]), 'real', compute);
  }

  private wavenumber(axis: number, order: number): Expr {
    return order === 0 ? ONE : this.modeTable(`k^${order}`, axis, () => this.wavenumberPowers(axis, order));
  }

  gradients(field: DeviceArray, { linear }: FieldEquation): Gradients {
    const { spectrum, bases, shape } = this;
    const perMode = (name: string, axis: number, value: (slot: number) => number): Expr =>
      this.modeTable(name, axis, () => Float64Array.from({ length: shape[axis] }, (_, slot) => value(slot)));
    const weights = bases.map((basis, axis) =>
      basis === 'fourier' ? ONE : perMode('weight', axis, (slot) => modeWeight(basis, slot)),
    );
    const isFine = bases.map((basis, axis) =>
      perMode('fine', axis, (slot) => Number(Math.abs(modeAngle(basis, shape[axis], slot)) > (2 * Math.PI) / 3 + 1e-9)),
    );
    const power = mul(abs2(spectrum), ...weights);
    const frequency = add(
      ...linear.map((term) =>
        mul(-symbolCoefficient(term).im, ...term.orders.map((order, axis) => this.wavenumber(axis, order))),
      ),
    );
    return {
      operations: bases.map((basis, axis) =>
        transform({ source: axis === 0 ? field : spectrum, target: spectrum, axis, basis }, 'forward'),
      ),
      scale: countOf(shape),
      kinetic: mul(frequency, power),
      momentum: (axis) => mul(this.wavenumber(axis, 1), power),
      fine: mul(call('max', isFine[0], isFine[1] ?? ZERO), power),
    };
  }

  /** An odd derivative turns cosines into sines and back, so between walls it changes the basis. */
  derivative(field: DeviceArray, orders: readonly [x: number, y: number]): Computed {
    const target = array(`${field.name}_${'x'.repeat(orders[0])}${'y'.repeat(orders[1])}`, this.shape, 'complex');
    const operations: Operation[] = [];
    orders.forEach((order, axis) => {
      if (order === 0) return;
      const basis = this.bases[axis];
      const along = { source: operations.length === 0 ? field : target, target, axis, basis };
      const k = this.wavenumber(axis, order);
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
