/**
 * Ground states, by preconditioned conjugate gradients. At given masses they descend the energy. At a given
 * frequency they descend the action, each trial scaled to where the action is stationary along its ray
 * (Nehari's constraint), which finds unstable states such as Townes's too.
 */
import { InputError } from '../formula/errors';
import { gaussLegendre } from '../formula/quadrature';
import { formula } from '../formula/template';
import { X, Y, add, dependsOn, type Expr } from '../formula/tree';
import { sample } from '../problem/grid';
import type { GroundState } from '../problem/initial';
import type { Problem } from '../problem/problem';
import type { Space } from './space';
import { Hamiltonian, type Fields } from './stationary';

const KEY = 'initial.ground-state';
const TOLERANCE = 1e-10;
const MOST_ITERATIONS = 2000;
/** A state with more of its mass than this on one point has collapsed onto the grid. */
const COLLAPSED = 0.2;
/** A state that is nowhere below this share of its peak is held by the box. */
const SPREAD = 0.05;

/** a + factor·b. */
function plus(a: Float64Array, factor: number, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let at = 0; at < a.length; at++) result[at] = a[at] + factor * b[at];
  return result;
}

const times = (factor: number, values: Float64Array): Float64Array =>
  plus(new Float64Array(values.length), factor, values);

/** A state that meets the constraint. */
interface Trial {
  readonly u: Fields;
  readonly gradient: Fields;
  /** The size of H, by which the gradient is judged and the preconditioner shifted. */
  readonly rate: number;
}

class Descent {
  constructor(
    private readonly h: Hamiltonian,
    private readonly problem: Problem,
    private readonly wanted: GroundState,
  ) {}

  private product(a: Fields, b: Fields): number {
    return a.reduce((total, values, n) => total + this.h.product(values, b[n]), 0);
  }

  private get frequency(): number {
    return this.h.signs[0] * (this.wanted.frequency ?? 0);
  }

  /** ∫ |a||∇u|². */
  private async kinetic(u: Fields): Promise<number> {
    return this.product(u, await this.h.apply(u)) + (await this.h.attractionAt(u, 1));
  }

  /** The least multiple of |u|² at which u·(H + ω)u vanishes. */
  private async nehariScale(u: Fields): Promise<number | undefined> {
    const linear = (await this.kinetic(u)) + this.frequency * this.product(u, u);
    const excess = async (scale: number): Promise<number> => linear - (await this.h.attractionAt(u, scale));
    const faint = Math.sign(await excess(0));
    let [a, fa] = [1, await excess(1)];
    const direction = Math.sign(fa) === faint ? 1 : -1;
    let [b, fb] = [a, fa];
    for (let tries = 0; !(fa * fb <= 0); tries++) {
      if (tries === 60) return undefined;
      [a, fa] = [b, fb];
      b *= Math.min(1.02 ** (2 ** tries), tries < 20 ? 2 : 16) ** direction;
      fb = await excess(b);
    }
    // False position, with the Illinois rule.
    for (let pass = 0; pass < 60 && Math.abs(b - a) > 1e-14 * b && fb !== 0; pass++) {
      const c = b - (fb * (b - a)) / (fb - fa);
      const fc = await excess(c);
      [a, fa, b, fb] = fc * fb < 0 ? [b, fb, c, fc] : [a, fa / 2, c, fc];
    }
    return b;
  }

  private async trial(rough: Fields): Promise<Trial | undefined> {
    const { h, wanted } = this;
    const scales = wanted.masses?.map((mass, n) => mass / h.product(rough[n], rough[n])) ?? [
      await this.nehariScale(rough),
    ];
    if (!scales.every((scale) => Number.isFinite(scale))) return undefined;
    const u = rough.map((values, n) => times(Math.sqrt(scales[n]!), values));
    const images = await h.apply(u);
    const eigenvalues = u.map((values, n) => h.product(values, images[n]) / h.product(values, values));
    const kinetic = this.product(u, images) + (await h.attractionAt(u, 1));
    const rate = Math.max(...eigenvalues.map(Math.abs), kinetic / this.product(u, u));
    return { u, gradient: images.map((image, n) => plus(image, -eigenvalues[n], u[n])), rate };
  }

  /** The energy, or the action. */
  private async level({ u }: Trial): Promise<number> {
    let level = (await this.kinetic(u)) + this.frequency * this.product(u, u);
    for (const { at, weight } of gaussLegendre(6)) level -= weight * (await this.h.attractionAt(u, at));
    return level;
  }

  private fieldsOf(guess: Expr): Fields {
    const { space } = this.h;
    const values = sample(guess, space.tables.grid, this.problem.time.start);
    space.constrain?.(values, this.problem.time.start);
    return this.problem.fields.map(() => values);
  }

  /** Gaussians in the middle of the box, narrowed until the level rises. */
  async firstTrial(): Promise<Trial | undefined> {
    const { axes } = this.problem;
    if (this.wanted.guess) return this.trial(this.fieldsOf(this.wanted.guess));
    const distance = add(...axes.map(({ from, to }, n) => formula`(${[X, Y][n]} - ${(from + to) / 2})^2`));
    const finest = 4 * Math.max(...this.h.space.tables.grid.map((line) => line.spacing));
    let best: { trial: Trial; level: number } | undefined;
    let width = Math.max(...axes.map(({ from, to }) => to - from)) / 6;
    do {
      const trial = await this.trial(this.fieldsOf(formula`exp(-${distance} / ${width * width})`));
      const level = trial ? await this.level(trial) : Infinity;
      if (best && level > best.level) break;
      if (trial) best = { trial, level };
    } while ((width /= 1.6) > finest);
    return best?.trial;
  }

  /** Moves along `direction` to near where the slope vanishes, by secants. */
  private async search(
    from: Trial,
    direction: Fields,
    first: number,
  ): Promise<{ trial: Trial; length: number } | undefined> {
    const start = this.product(from.gradient, direction);
    const longest = 0.5 * Math.sqrt(this.product(from.u, from.u) / this.product(direction, direction));
    let length = Math.min(first, longest);
    for (let tries = 0; tries < 20; tries++) {
      const trial = await this.trial(from.u.map((values, n) => plus(values, length, direction[n])));
      const share = trial ? this.product(trial.gradient, direction) / start : -1;
      if (trial && (Math.abs(share) < 0.2 || (share > 0 && length === longest) || tries >= 3)) return { trial, length };
      length = Math.min(longest, length / Math.max(1 - share, 0.1));
    }
    return undefined;
  }

  async descend(first: Trial): Promise<{ u: Fields; converged: boolean }> {
    let trial = first;
    let last: { gradient: Fields; direction: Fields; size: number; length: number } | undefined;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const { u, gradient, rate } = trial;
      if (this.product(gradient, gradient) <= (TOLERANCE * rate) ** 2 * this.product(u, u))
        return { u, converged: true };
      const smoothed = await this.h.smooth(gradient, rate);
      const size = this.product(smoothed, gradient);
      // On a fine grid rounding keeps the gradient above the tolerance, but not its smoothed form.
      if (size <= TOLERANCE ** 2 * rate * this.product(u, u) * 1e-2) return { u, converged: true };
      const beta = last ? Math.max(0, (size - this.product(smoothed, last.gradient)) / last.size) : 0;
      const along = (weight: number): Fields =>
        smoothed.map((values, n) => {
          const free = plus(times(-1, values), weight, last?.direction[n] ?? values);
          return plus(free, -this.h.product(u[n], free) / this.h.product(u[n], u[n]), u[n]);
        });
      const direction = [along(beta)].find((each) => this.product(gradient, each) < 0) ?? along(0);
      const found = await this.search(trial, direction, last?.length ?? 1);
      if (!found) break;
      last = { gradient, direction, size, length: found.length };
      trial = found.trial;
    }
    return { u: trial.u, converged: false };
  }
}

/** Why a state is an artefact of the grid or the box, if it is. */
function artefact(values: Float64Array, { equations, axes, polygon }: Problem, byMass: boolean): string | undefined {
  let [total, least, most] = [0, Infinity, 0];
  for (let at = 0; at < values.length; at += 2) {
    const density = values[at] ** 2 + values[at + 1] ** 2;
    [total, least, most] = [total + density, Math.min(least, density), Math.max(most, density)];
  }
  if (most > COLLAPSED * total) {
    return `the state collapses onto the grid. ${byMass ? 'Lower the mass, or give a frequency. If it is only narrow, raise' : 'Raise'} ${axes.map(({ name }) => `domain.${name}.points`).join(' and ')}.`;
  }
  const isHeld = polygon || equations.some(({ phase }) => dependsOn(phase, X, Y));
  if (isHeld || least < SPREAD ** 2 * most) return undefined;
  return `the state spreads over the whole box. Add a trap or widen the box${byMass ? ', raise the mass, or give a frequency' : ''}.`;
}

/** The fields of the scenario's ground state on `space`, which must be one that no machine has used. */
export async function groundState(problem: Problem, wanted: GroundState, space: Space): Promise<Fields> {
  const what = wanted.masses ? `mass ${wanted.masses.join(' and ')}` : `frequency ${wanted.frequency}`;
  const none = (why: string): InputError => new InputError(`${KEY}: there is no ground state of ${what}: ${why}`);
  const hamiltonian = await Hamiltonian.load(problem, space);
  try {
    const descent = new Descent(hamiltonian, problem, wanted);
    const first = await descent.firstTrial();
    if (!first) {
      throw none(
        'no amplitude balances the equation. A state turns as exp(i·frequency·t), so in a trap the frequency is minus the chemical potential. Try another, or give a mass.',
      );
    }
    const { u, converged } = await descent.descend(first);
    const fault = u.map((values) => artefact(values, problem, wanted.masses !== undefined)).find(Boolean);
    if (fault) throw none(fault);
    if (!converged)
      throw new InputError(`${KEY}: the search for a state of ${what} did not settle. Give a "guess" nearer to it.`);
    return u;
  } finally {
    hamiltonian.dispose();
  }
}
