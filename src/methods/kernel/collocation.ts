/** The reproducing kernels of Mohammadi and Mokhtari, and the dense system that they give. */

/** For functions on [0, L] that vanish at both ends, under the norm v′(0)² + ∫(v‴)². */
export function spaceKernel(L: number): Record<'plain' | 'yy' | 'xxyy', (x: number, y: number) => number> {
  const k = (x: number, y: number): number => {
    const [m, M] = [Math.min(x, y), Math.max(x, y)];
    return (m ** 3 * (10 * M * M - 5 * m * M + m * m)) / 120;
  };
  const kyy = (x: number, y: number): number => (x ** 3 - Math.max(x - y, 0) ** 3) / 6;
  const arch = (x: number): number => x - (x * x) / L;
  return {
    plain: (x, y) =>
      arch(x) * arch(y) + k(x, y) - (x * x * k(y, L) + y * y * k(x, L)) / (L * L) + (x * x * y * y * L) / 20,
    yy: (x, y) => (-2 / L) * arch(x) + kyy(x, y) - (x * x * kyy(L, y) + 2 * k(x, L)) / (L * L) + (x * x * L) / 10,
    xxyy: (x, y) => 4 / (L * L) + Math.min(x, y) - (2 * (kyy(L, x) + kyy(L, y))) / (L * L) + L / 5,
  };
}

/** For functions that vanish at t = 0, under the norm v′(0)² + ∫(v″)²; and its derivative in its second argument. */
const r = (t: number, s: number): number => t * s + (Math.min(t, s) ** 2 * (3 * Math.max(t, s) - Math.min(t, s))) / 6;
const rs = (t: number, s: number): number => t + Math.min(t, s) * (t - Math.min(t, s) / 2);

export type Place = readonly [x: number, t: number];

/** The basis of the operator ∂xx + (i/η)∂t, on a grid of places counted from the box's corner. Matrices are (re, im) pairs, by rows. */
export class Collocation {
  readonly places: Place[] = [];
  private readonly R: ReturnType<typeof spaceKernel>;

  constructor(
    length: number,
    duration: number,
    cells: number,
    steps: number,
    private readonly eta: number,
  ) {
    this.R = spaceKernel(length);
    for (let j = 0; j <= steps; j++) {
      // The functions of the first two corners are zero.
      for (let i = Number(j === 0); i <= cells - Number(j === 0); i++)
        this.places.push([(length * i) / cells, (duration * j) / steps]);
    }
  }

  private matrix(
    rows: readonly Place[],
    entry: (x: number, t: number, y: number, s: number) => number[],
  ): Float64Array {
    const values = new Float64Array(2 * rows.length * this.places.length);
    rows.forEach(([x, t], row) =>
      this.places.forEach(([y, s], column) => values.set(entry(x, t, y, s), 2 * (row * this.places.length + column))),
    );
    return values;
  }

  /** Each basis function at each of the places. */
  basisAt(places: readonly Place[]): Float64Array {
    const { R, eta } = this;
    return this.matrix(places, (x, t, y, s) => [R.yy(x, y) * r(t, s), (-R.plain(x, y) * rs(t, s)) / eta]);
  }

  gram(): Float64Array {
    const { R, eta } = this;
    return this.matrix(this.places, (x, t, y, s) => [
      R.xxyy(x, y) * r(t, s) + (R.plain(x, y) * (1 + Math.min(t, s))) / eta ** 2,
      (R.yy(x, y) * rs(s, t) - R.yy(y, x) * rs(t, s)) / eta,
    ]);
  }
}
