import { array, type DeviceArray } from '../../backend/arrays';
import { shifted } from '../../backend/views';
import { formula } from '../../formula/template';
import { call, div, mul, sub, type Expr } from '../../formula/tree';
import type { Problem } from '../../problem/problem';
import { DifferenceSpace } from './space';

/** Nodes that move between two Dirichlet walls. Cell j lies between nodes j and j + 1. */
export class MovingSpace extends DifferenceSpace {
  readonly position: DeviceArray;
  /** Each cell's width. The place after the last wraps round, and has that of a uniform cell. */
  readonly width: Expr;
  override readonly weight: Expr;

  constructor(problem: Problem) {
    super(problem);
    const [face] = this.mesh.faces;
    this.position = array('x', this.shape, 'real');
    this.width = call('select', sub(face, 1), sub(shifted(this.position, 0, 1), this.position), this.spacing(0));
    this.weight = formula`(${face} * ${this.width} + ${shifted(mul(face, this.width), 0, -1)}) / ${2 * this.spacing(0)}`;
  }

  override slopeSquared(axis: number, f: Expr): Expr {
    return formula`${super.slopeSquared(axis, f)} * ${this.spacing(0)} / ${this.width}`;
  }

  override slope(axis: number, f: Expr): Expr {
    return div(super.slope(axis, f), super.slope(axis, this.position));
  }

  override flux(_: number, f: Expr): Expr {
    const current = formula`${this.mesh.faces[0]} * fence(${shifted(f, 0, 1)} - ${f}) / ${this.width}`;
    return mul(this.spacing(0), sub(current, shifted(current, 0, -1)));
  }

  override perVolume(total: Expr): Expr {
    return div(total, this.weight);
  }
}
