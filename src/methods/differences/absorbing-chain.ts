/**
 * The rational absorbing condition of Bruneau, Di Menza and Lehner. For u_t = a·u_nn + ..., a wave leaves if
 *
 *   ∂_n u + c·√Z u = 0,   c = √(|a|/a),   Z = (∂_t − the rest of the linear operator)/|a|,
 *
 * and the root is replaced by  a₀ + Σ a_j Z/(Z + d_j).  That is also a continued fraction,
 * 1/(h₁ + 1/(m₁Z + 1/(h₂ + ...))), which is what a chain of cells with volumes m_j/c and faces c/h_j does
 * beyond the wall. As such a chain the condition keeps lines tridiagonal and the operator symmetric, and
 * where two walls meet, the product of their chains is the exact condition for the corner.
 */
import type { Absorber, RationalRoot } from '../../problem/domain';

/** These reflect nothing at `order` wavenumbers spread geometrically over the band, and little between them. */
function rationalRoot([low, high]: readonly [number, number], order: number): RationalRoot {
  const exact = Array.from({ length: order }, (_, j) => low * (high / low) ** ((j + 0.5) / order));
  const total = (first: number, term: (k: number) => number): number => exact.reduce((sum, k) => sum + term(k), first);
  // The poles are where this angle, which rises with s, passes the multiples of π.
  const angle = (s: number): number => total(Math.atan(s / low), (k) => Math.atan2(Math.SQRT2 * k * s, k * k - s * s));
  const slope = (s: number): number =>
    total(low / (low * low + s * s), (k) => (Math.SQRT2 * k * (k * k + s * s)) / (k ** 4 + s ** 4));
  const poles = exact.map((_, j) => {
    let [below, above] = [low * 1e-6, high * 1e6];
    for (let pass = 0; pass < 64; pass++) {
      const middle = Math.sqrt(below * above);
      if (angle(middle) < (j + 1) * Math.PI) below = middle;
      else above = middle;
    }
    return below;
  });
  return { a0: 1 / slope(0), a: poles.map((s) => 2 / slope(s)), d: poles.map((s) => s * s) };
}

/** From the wall outwards: the 1/h_j, and the m_j between them. The last face leads to a point held at zero. */
export interface Chain {
  readonly faces: readonly number[];
  readonly volumes: readonly number[];
}

const dot = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, each, n) => sum + each * b[n], 0);

/** The chain's matrix has the eigenvalues d_j with the weights a_j·d_j, so Lanczos's process gives it. */
function chainOf({ a0, a, d }: RationalRoot): Chain {
  const faces = [a.reduce((sum, each) => sum + each, a0)];
  const volumes: number[] = [];
  const basis: number[][] = [];
  let next = a.map((each, j) => Math.sqrt(each * d[j]));
  while (basis.length < new Set(d).size) {
    const [length, face] = [Math.sqrt(dot(next, next)), faces.at(-1)!];
    const vector = next.map((each) => each / length);
    basis.push(vector);
    volumes.push(face ** 2 / (length ** 2 * (volumes.at(-1) ?? 1)));
    next = vector.map((each, j) => each * d[j]);
    faces.push(dot(next, vector) * volumes.at(-1)! - face);
    for (const earlier of [...basis, ...basis]) {
      const overlap = dot(next, earlier);
      next = next.map((each, j) => each - overlap * earlier[j]);
    }
  }
  return { faces, volumes };
}

/** By default the band runs from waves six boxes long to those that the grid itself distorts. */
export function chainFor({ coefficients, band, order }: Absorber, length: number, spacing: number): Chain {
  const [low, high] = band ?? [1 / length, 1.5 / spacing];
  return chainOf(
    coefficients ?? rationalRoot([low, high], order ?? Math.ceil(2.5 * Math.log(Math.max(2, high / low)))),
  );
}
