/** The Townes profile: the positive solution of  Q″ + Q′/r − Q + Q³ = 0  that decays. */

const PIECE = 1 / 8;
const TERMS = 24;
/** Shooting is unstable, so from here on Q is the solution of the linear equation, a multiple of K₀(r). */
const FAR = 10;

/** Q's Taylor coefficients about `r`, from its value and slope there. */
function taylor(r: number, value: number, slope: number): number[] {
  const [q, squares, sources]: number[][] = [[value, slope], [], []];
  const product = (a: readonly number[], n: number): number => a.reduce((sum, each, k) => sum + each * q[n - k], 0);
  for (let n = 0; q.length < TERMS; n++) {
    squares.push(product(q.slice(0, n + 1), n));
    sources.push(q[n] - product(squares, n));
    // The power n of  (r Q′)′ = r (Q − Q³).
    const shifted = (sources[n - 1] ?? 0) - (n + 1) ** 2 * q[n + 1];
    q.push(r === 0 ? sources[n] / (n + 2) ** 2 : (sources[n] + shifted / r) / ((n + 1) * (n + 2)));
  }
  return q;
}

const valueOf = (q: readonly number[], s: number): number => q.reduceRight((sum, each) => sum * s + each, 0);
const slopeOf = (q: readonly number[], s: number): number =>
  q.reduceRight((sum, each, n) => (n > 0 ? sum * s + n * each : sum), 0);

/** Follows Q outwards until it crosses zero, which is too high a start, or turns back. */
function shoot(height: number): { pieces: number[][]; isHigh: boolean } {
  const pieces: number[][] = [];
  let [value, slope] = [height, 0];
  while (value > 0 && slope <= 0 && pieces.length * PIECE < 4 * FAR) {
    const piece = taylor(pieces.length * PIECE, value, slope);
    pieces.push(piece);
    [value, slope] = [valueOf(piece, PIECE), slopeOf(piece, PIECE)];
  }
  return { pieces, isHigh: value <= 0 };
}

/** K_order(r), but for a constant factor, from its asymptotic series. */
function bessel(order: number, r: number): number {
  let [term, sum] = [1, 1];
  for (let n = 1; n < 2 * FAR; n++) sum += term *= (4 * order * order - (2 * n - 1) ** 2) / (8 * n * r);
  return (sum * Math.exp(-r)) / Math.sqrt(r);
}

let table: number[][] | undefined;

function pieces(): number[][] {
  if (table) return table;
  let [low, high] = [2, 2.5];
  while (high - low > 1e-15) {
    if (shoot((low + high) / 2).isHigh) high = (low + high) / 2;
    else low = (low + high) / 2;
  }
  return (table = shoot(low).pieces);
}

function evaluate(r: number, near: typeof valueOf, order: 0 | 1): number {
  if (r < FAR) return near(pieces()[Math.floor(r / PIECE)], r % PIECE);
  return ((1 - 2 * order) * pieces()[FAR / PIECE][0] * bessel(order, r)) / bessel(0, FAR);
}

export const townes = (r: number): number => evaluate(Math.abs(r), valueOf, 0);
export const townesSlope = (r: number): number => Math.sign(r) * evaluate(Math.abs(r), slopeOf, 1);
