/**
 * Derives mass, energy and momentum from the normal form. With u_t = L u + i P and P pointwise, the
 * energy is Σ w ∫ conj(u) (iL) u − ∫ G, where ∂G/∂conj(u) = w P for each field and its weight w.
 * Whether such a G exists is tested on the exact Jacobian of P, at a few generic points.
 */
import { derive, differentiate } from '../formula/differentiate';
import { expand, productOf, type Monomial } from '../formula/expand';
import { gaussLegendre } from '../formula/quadrature';
import { formula } from '../formula/template';
import {
  abs2,
  add,
  call,
  conj,
  constant,
  dependsOn,
  div,
  equals,
  evaluate,
  I,
  isCall,
  isNonlocal,
  mul,
  nodesOf,
  ONE,
  rewriter,
  substitute,
  substituter,
  T,
  variable,
  X,
  Y,
  ZERO,
  type Bindings,
  type Expr,
  type Variable,
} from '../formula/tree';
import { atDensities } from './densities';
import { isPeriodic, type Axis, type Boundary } from './domain';
import { symbolCoefficient, termsOf, type FieldEquation, type Term, type TermKind } from './equation';
import { cellLine, sample } from './grid';

export interface Energy {
  /** Each field's weight in the energy and the momentum; 1 for the first. */
  readonly weights: readonly number[];
  /** −G, and the energy of the terms that are not in L and not pointwise. Those hold derivatives. */
  readonly potential: Expr;
  /** The terms  coefficient·(∂ of)²,  which curvatures add. */
  readonly slopes: readonly { readonly coefficient: number; readonly of: Expr; readonly axis: number }[];
  readonly conserved: boolean;
}

export interface Invariants {
  /** With what absorbing boundaries have taken counted in. */
  readonly massConserved: boolean;
  /** Missing when the equation has no energy of this form. */
  readonly energy?: Energy;
  /** Along each periodic axis. */
  readonly momenta: readonly { readonly axis: number; readonly conserved: boolean }[];
}

const POINTWISE: TermKind[] = ['phase', 'gain', 'source', 'mixing'];
const AGREEMENT = 1e-9;

/** Generic values for the variables, from a sequence with no simple relations. */
export function probes(variables: readonly Variable[], axes: readonly Axis[]): Bindings[] {
  let state = 0;
  const next = (): number => (state = (state + Math.SQRT2 + state * state) % 1);
  return Array.from({ length: 12 }, () => [
    ...variables.map((each) => [each, each.real ? 0.2 + next() : constant(next() - 0.4, 0.2 + next())] as const),
    ...axes.map((axis, n) => [[X, Y][n], axis.from + (0.25 + next() / 2) * (axis.to - axis.from)] as const),
    [T, next()] as const,
  ]);
}

function gradientWeights(
  forces: readonly Expr[],
  fields: readonly Variable[],
  axes: readonly Axis[],
): number[] | undefined {
  const parts = fields.flatMap(() => [variable('re'), variable('im')]);
  const inParts = substituter(fields.map((field, n) => [field, add(parts[2 * n], mul(I, parts[2 * n + 1]))]));
  const components = forces.map(inParts).flatMap((force) => [call('re', force), call('im', force)]);
  const slopes = components.map((component) => parts.map((part) => differentiate(component, part)));
  const pairs = probes(parts, axes).flatMap((probe) => {
    const at = slopes.map((row) => row.map((slope) => evaluate(slope, probe).re));
    return at.flatMap((row, a) =>
      row.map((ab, b) => ({ a: a >> 1, b: b >> 1, ab, ba: at[b][a], noise: 1e-13 * Math.hypot(...row) })),
    );
  });
  const weights: number[] = [];
  while (fields.some((_, n) => weights[n] === undefined)) {
    const link = pairs.find(
      ({ a, b, ab, ba, noise }) => a in weights && !(b in weights) && Math.abs(ab) > noise && Math.abs(ba) > 0,
    );
    if (link) weights[link.b] = Number(((weights[link.a] * link.ab) / link.ba).toPrecision(13));
    else weights[fields.findIndex((_, n) => weights[n] === undefined)] = 1;
  }
  const differs = ({ a, b, ab, ba, noise }: (typeof pairs)[number]): boolean =>
    Math.abs(weights[a] * ab - weights[b] * ba) > Math.abs(weights[a]) * (AGREEMENT * Math.abs(ab) + noise);
  return pairs.some(differs) ? undefined : weights;
}

/** The power of the amplitudes in a monomial, if it is homogeneous in them. */
export function degreeOf({ factors }: Monomial): number | undefined {
  let degree = 0;
  for (const { base, power } of factors.filter((factor) => factor.base.hasField)) {
    const bare = isCall(base, 'abs2') || isCall(base, 'conj') ? base.args[0] : base;
    if (bare.kind !== 'variable') return undefined;
    degree += power * (isCall(base, 'abs2') ? 2 : 1);
  }
  return degree;
}

/** G(u) = ∫₀¹ 2 Re Σ w conj(u) P(s u) ds: in closed form for powers, and by quadrature for the rest. */
function potentialOf(forces: readonly Expr[], fields: readonly Variable[], weights: readonly number[]): Expr {
  const terms = expand(add(...forces.map((force, n) => mul(2 * weights[n], conj(fields[n]), force))));
  const isPower = (term: Monomial): boolean => (degreeOf(term) ?? 0) > 0;
  const powers = expand(add(...terms.filter(isPower).map((term) => div(productOf(term), degreeOf(term)!))));
  const others = add(...terms.filter((term) => !isPower(term)).map(productOf));
  // s = σ² crowds the points towards zero, where a saturable or logarithmic g changes fastest.
  const quadrature = gaussLegendre(24).map(({ at, weight }) => {
    const moduli = fields.map((field) => [field, mul(at * at, field)] as const);
    return mul((2 * weight) / at, substitute(others, moduli));
  });
  return call(
    're',
    add(
      ...powers.map((term) =>
        productOf({ ...term, coefficient: constant(-term.coefficient.re, -term.coefficient.im) }),
      ),
      mul(-1, add(...quadrature)),
    ),
  );
}

export function keepsMass(equations: readonly FieldEquation[], axes: readonly Axis[]): boolean {
  const rates = equations.map((equation) => mul(conj(equation.field), termsOf(equation, 'mixing')));
  const fields = equations.map((equation) => equation.field);
  return probes(fields, axes).every((probe) => {
    const values = rates.map((rate) => evaluate(rate, probe));
    const size = values.reduce((sum, value) => sum + Math.sqrt(evaluate(abs2(value)).re), 0);
    return Math.abs(values.reduce((sum, value) => sum + value.re, 0)) <= AGREEMENT * size;
  });
}

/** c·F′(|u|²)·∂²F is the gradient of −(c/2)(∂F)². Any other curvature has no energy. */
function slopesOf(equations: readonly FieldEquation[], axes: readonly Axis[]): Energy['slopes'] | undefined {
  const density = variable('density');
  const slopes = equations.flatMap(({ field, curvatures }) =>
    curvatures.map(({ factor, of, axis }) => {
      const [outer, inner] = [factor, of].map((part) => atDensities(part, [field], [density]));
      const ratio = div(outer, differentiate(inner, density));
      const isAlone = equations.length === 1 && !dependsOn(ratio, X, Y, T) && !dependsOn(inner, X, Y, T);
      const [first, ...others] = isAlone ? probes([density], axes).map((probe) => evaluate(ratio, probe).re) : [NaN];
      const isConstant = others.every((value) => Math.abs(value - first) <= AGREEMENT * Math.abs(first));
      return { coefficient: isConstant ? Number((first / 2).toPrecision(14)) : NaN, of, axis };
    }),
  );
  return slopes.every(({ coefficient }) => Number.isFinite(coefficient)) ? slopes : undefined;
}

/** Whether terms with derivatives leave ∫|u|² alone: their rate is integrated over a smooth pulse in the box. */
function fluxKeepsMass(equations: readonly FieldEquation[], axes: readonly Axis[]): boolean {
  const rates = equations.map(({ field, terms }) =>
    mul(
      conj(field),
      add(
        ...terms
          .filter(({ kind, rate }) => !rate && ![...POINTWISE, 'linear'].includes(kind))
          .map(({ value }) => value),
      ),
    ),
  );
  const rate = add(...rates);
  if (equals(rate, 0)) return true;
  const nodes = [...nodesOf(rate)];
  const isOddAcross = (axis: number): boolean =>
    nodes.some((node) => node.kind === 'derivative' && node.orders[axis] % 2 === 1) &&
    !equations.every(({ terms }) =>
      terms.every(({ kind }) => ['linear', 'phase', 'variable dispersion'].includes(kind)),
    );
  if (
    nodes.some(isNonlocal) ||
    nodes.length > 300 ||
    axes.some(({ ends }, axis) => isOddAcross(axis) && ends.some(({ kind }) => kind === 'neumann' || kind === 'robin'))
  )
    return false;
  const [x, y = ZERO] = axes.map(
    ({ from, to }, n) => formula`(${[X, Y][n]} - ${(from + to) / 2}) * ${14 / (to - from)}`,
  );
  const trial = substituter(
    equations.map(
      ({ field }, n) =>
        [
          field,
          formula`exp(-(${x} - ${0.3 * n})^2 - ${y}^2 + i * (${x} / 2 + ${x}^2 / ${n + 2} + ${x} * ${y} / 3)) * (1 + ${x} * i / 3)`,
        ] as const,
    ),
  );
  const inSpace = rewriter((node, again) =>
    node.kind === 'derivative'
      ? derive(again(node.of), node.orders)
      : node.kind === 'variable'
        ? trial(node)
        : undefined,
  );
  const values = sample(
    inSpace(rate),
    axes.map((axis) => cellLine({ ...axis, points: 160 / axes.length })),
    0.7,
  );
  const [total, size] = values.reduce(
    ([a, b], value, at) => [a + (at % 2 === 0 ? value : 0), b + Math.abs(value)],
    [0, 0],
  );
  return Math.abs(total) <= 1e-6 * size;
}

/** Whether a term is i·u times a constant times an even, real kernel's convolution with |u|². */
function isPairPotential({ rate }: Term, axes: readonly Axis[]): boolean {
  const [first, ...others] = rate ? expand(rate) : [];
  const [{ base, power } = { base: ZERO, power: 0 }, ...more] = first?.factors ?? [];
  if (others.length + more.length > 0 || power !== 1 || !isNonlocal(base)) return false;
  const [kernel, density] = base.name === 'convolve' ? base.args : [ONE, base.args[0]];
  const at = (sign: number): number[] =>
    [0.003, 0.02, 0.11].map(
      (share) =>
        evaluate(
          kernel,
          axes.map(({ from, to }, n) => [[X, Y][n], sign * share * (to - from)]),
        ).re,
    );
  return (
    expand(density).every((term) => degreeOf(term) === 2 && term.factors.length === 1) && `${at(1)}` === `${at(-1)}`
  );
}

/** Whether the wall lets nothing in or out. */
const isClosed = ({ kind, value }: Boundary): boolean =>
  ['periodic', 'dirichlet', 'neumann'].includes(kind) || (kind === 'robin' && value.real);

export function deriveInvariants(equations: readonly FieldEquation[], axes: readonly Axis[]): Invariants {
  const walls = axes.flatMap(({ ends }) => ends);
  const fields = equations.map((equation) => equation.field);
  const kinds = new Set(equations.flatMap((equation) => equation.terms.map((term) => term.kind)));
  const only = (allowed: readonly TermKind[]): boolean =>
    [...kinds].every((kind) => ['linear', 'curvature'].includes(kind) || allowed.includes(kind));
  const unitary = equations.every(({ linear }) => linear.every((term) => symbolCoefficient(term).re === 0));
  const isCounted = walls.every((wall) => isClosed(wall) || wall.kind === 'absorbing' || wall.kind === 'transparent');
  const slopes = slopesOf(equations, axes);
  const fluxKeeps = !kinds.has('inertia') && fluxKeepsMass(equations, axes);
  const massConserved =
    unitary && isCounted && fluxKeeps && !kinds.has('gain') && !kinds.has('source') && keepsMass(equations, axes);

  // Linear terms that keep the mass are Hermitian, and so have an energy; a pair potential has half of its own.
  const hasPairs =
    fields.length === 1 &&
    !kinds.has('inertia') &&
    equations[0].terms.every((term) => term.kind !== 'nonlocal' || isPairPotential(term, axes));
  const quadratic: TermKind[] = [
    ...(fluxKeeps ? (['swept dispersion', 'variable dispersion'] as const) : []),
    ...(hasPairs ? (['nonlocal'] as const) : []),
  ];
  const others = equations.map((equation) =>
    mul(
      conj(equation.field),
      I,
      add(termsOf(equation, 'swept dispersion', 'variable dispersion'), div(termsOf(equation, 'nonlocal'), 2)),
    ),
  );
  const candidates: TermKind[][] = [['phase', 'source', 'mixing'], ['phase']];
  for (const included of only([...POINTWISE, ...quadratic, 'inertia']) ? candidates : []) {
    const forces = equations.map((equation) => div(termsOf(equation, ...included), I));
    const weights = gradientWeights(forces, fields, axes);
    if (!weights || !slopes) continue;
    const hamiltonian =
      unitary &&
      walls.every(isClosed) &&
      only([...included, ...quadratic, 'inertia']) &&
      equations.every(({ drag }) => !drag || drag.real);
    const blindTo = (coordinate: Variable): boolean =>
      hamiltonian &&
      ![...forces, ...others, ...walls.map((wall) => wall.value)].some((force) => dependsOn(force, coordinate));
    const potential = add(
      potentialOf(forces, fields, weights),
      ...others.map((each, n) => mul(weights[n], call('re', each))),
    );
    const disperses = equations.some(({ linear }) => linear.some((term) => symbolCoefficient(term).im !== 0));
    // A purely parabolic equation would have an energy of zero, which says nothing.
    if (!unitary && !disperses && equals(potential, 0) && !kinds.has('inertia')) break;
    return {
      massConserved,
      energy: { weights, potential, slopes, conserved: blindTo(T) },
      momenta: axes.flatMap((axis, n) =>
        isPeriodic(axis) && !kinds.has('inertia') ? [{ axis: n, conserved: blindTo([X, Y][n]) }] : [],
      ),
    };
  }
  return { massConserved, momenta: [] };
}
