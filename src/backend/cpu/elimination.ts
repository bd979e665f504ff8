/** Tridiagonal systems by plain elimination, with no exchange of rows. */
import { ROUNDINGS, Breakdown } from '../backend';
import { smallestPivot, ZERO_PIVOT } from '../operations';

/**
 * The first unknown is set aside, as the others' second right side. That solves a periodic system,
 * whose corners then fall into that side, as it solves a plain one.
 */
export class Elimination {
  /** For each row, (re, im) of its lower, diagonal and upper entry and of its right side. */
  readonly rows: Float64Array;
  private readonly threshold: number;

  constructor(private readonly length: number) {
    this.rows = new Float64Array(8 * length);
    this.threshold = smallestPivot(ROUNDINGS.cpu, length);
  }

  /** 1/|pivot|², for a pivot that is sound beside the row at `at`. */
  private inverseNorm(re: number, im: number, at: number): number {
    const { rows } = this;
    let size = 0;
    for (let entry = at; entry < at + 6; entry++) size += Math.abs(rows[entry]);
    if (!(Math.abs(re) + Math.abs(im) > this.threshold * size)) throw new Breakdown(ZERO_PIVOT);
    return 1 / (re * re + im * im);
  }

  /** Uses `rows` up. `start` and `stride` count reals. */
  solve(target: Float64Array, start: number, stride: number): void {
    const { rows, length } = this;
    const last = 8 * (length - 1);
    // Each row becomes  x + c·x_next = y + z·x_first,  with c, y and z in place of upper, right and lower.
    let [cr, ci, yr, yi, zr, zi] = [0, 0, 0, 0, 1, 0];
    for (let at = 8; at <= last; at += 8) {
      const lr = rows[at];
      const li = rows[at + 1];
      const pr = rows[at + 2] - (lr * cr - li * ci);
      const pi = rows[at + 3] - (lr * ci + li * cr);
      const scale = this.inverseNorm(pr, pi, at);
      const qr = pr * scale;
      const qi = -pi * scale;
      const sr = rows[at + 6] - (lr * yr - li * yi);
      const si = rows[at + 7] - (lr * yi + li * yr);
      const tr = li * zi - lr * zr;
      const ti = -lr * zi - li * zr;
      cr = rows[at + 4] * qr - rows[at + 5] * qi;
      ci = rows[at + 4] * qi + rows[at + 5] * qr;
      rows[at + 4] = cr;
      rows[at + 5] = ci;
      rows[at + 6] = yr = sr * qr - si * qi;
      rows[at + 7] = yi = sr * qi + si * qr;
      rows[at] = zr = tr * qr - ti * qi;
      rows[at + 1] = zi = tr * qi + ti * qr;
      // z decays along the line, and arithmetic on subnormal numbers is slow.
      if (Math.abs(zr) + Math.abs(zi) < 1e-100) zr = zi = 0;
    }
    // Back again, to  x = y + z·x_first.  The unknown after the last is the first.
    [yr, yi, zr, zi] = [0, 0, 1, 0];
    for (let at = last; at > 0; at -= 8) {
      cr = rows[at + 4];
      ci = rows[at + 5];
      rows[at + 6] -= cr * yr - ci * yi;
      rows[at + 7] -= cr * yi + ci * yr;
      rows[at] -= cr * zr - ci * zi;
      rows[at + 1] -= cr * zi + ci * zr;
      yr = rows[at + 6];
      yi = rows[at + 7];
      zr = rows[at];
      zi = rows[at + 1];
      if (Math.abs(zr) + Math.abs(zi) < 1e-100) zr = zi = 0;
    }
    const [lr, li, dr, di, ur, ui, rr, ri] = rows.subarray(0, 8);
    const pr = dr + (ur * zr - ui * zi) + (lr * rows[last] - li * rows[last + 1]);
    const pi = di + (ur * zi + ui * zr) + (lr * rows[last + 1] + li * rows[last]);
    const sr = rr - (ur * yr - ui * yi) - (lr * rows[last + 6] - li * rows[last + 7]);
    const si = ri - (ur * yi + ui * yr) - (lr * rows[last + 7] + li * rows[last + 6]);
    const scale = this.inverseNorm(pr, pi, 0);
    const xr = (target[start] = (sr * pr + si * pi) * scale);
    const xi = (target[start + 1] = (si * pr - sr * pi) * scale);
    for (let at = 8, to = start + stride; at <= last; at += 8, to += stride) {
      target[to] = rows[at + 6] + rows[at] * xr - rows[at + 1] * xi;
      target[to + 1] = rows[at + 7] + rows[at] * xi + rows[at + 1] * xr;
    }
  }
}
