import { InputError } from '../formula/errors';
import type { Problem } from '../problem/problem';

/** Explicit Runge-Kutta methods. Row i of `a` is that of stage i + 2, and `c` is its sum. */
export interface Tableau {
  readonly order: number;
  readonly a: readonly (readonly number[])[];
  readonly b: readonly number[];
  /** The weights and the order of the formula that estimates the error. */
  readonly embedded?: { readonly b: readonly number[]; readonly order: number };
}

const r = Math.sqrt(65);
const DORMAND_PRINCE = [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84];

export const TABLEAUX = {
  heun: { order: 2, a: [[1]], b: [0.5, 0.5], embedded: { order: 1, b: [1, 0] } },
  classical: { order: 4, a: [[0.5], [0, 0.5], [0, 0, 1]], b: [1 / 6, 1 / 3, 1 / 3, 1 / 6] },
  'dormand-prince': {
    order: 5,
    a: [
      [1 / 5],
      [3 / 40, 9 / 40],
      [44 / 45, -56 / 15, 32 / 9],
      [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
      [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
      DORMAND_PRINCE,
    ],
    b: [...DORMAND_PRINCE, 0],
    embedded: { order: 4, b: [5179 / 57600, 0, 7571 / 16695, 393 / 640, -92097 / 339200, 187 / 2100, 1 / 40] },
  },
  fehlberg: {
    order: 6,
    a: [
      [1 / 6],
      [4 / 75, 16 / 75],
      [5 / 6, -8 / 3, 5 / 2],
      [-8 / 5, 144 / 25, -4, 16 / 25],
      [361 / 320, -18 / 5, 407 / 128, -11 / 80, 55 / 128],
      [-11 / 640, 0, 11 / 256, -11 / 160, 11 / 256, 0],
      [93 / 640, -18 / 5, 803 / 256, -11 / 160, 99 / 256, 0, 1],
    ],
    b: [7 / 1408, 0, 1125 / 2816, 9 / 32, 125 / 768, 0, 5 / 66, 5 / 66],
    embedded: { order: 5, b: [31 / 384, 0, 1125 / 2816, 9 / 32, 125 / 768, 5 / 66, 0, 0] },
  },
  /** PL8-AE9 of Kosti, Colreavy-Donnelly, Caraffini and Anastassi. On a linear equation it has order 8. */
  kosti: {
    order: 6,
    a: [
      [1 / 15],
      [-1 / 10, 3 / 10],
      [(62 - 5 * r) / 126, (-55 + 5 * r) / 84, (125 - 5 * r) / 252],
      [(249 - 15 * r) / 350, (-141 + 9 * r) / 140, (89 - 3 * r) / 140, 3 / 50],
      [(192 - 7 * r) / 350, (-687 + 9 * r) / 700, (1019 + 37 * r) / 700, -(324 + 18 * r) / 175, (50 + 2 * r) / 35],
      [(-2047 + 90 * r) / 1750, (591 - 27 * r) / 350, (285 + 18 * r) / 700, -1071 / 1000, 21 / 50, 21 / 40],
      [
        (396 - 15 * r) / 119,
        (-1020 + 45 * r) / 238,
        (225 - 30 * r) / 476,
        -3261 / 952,
        225 / 34,
        -375 / 136,
        125 / 119,
      ],
    ],
    b: [5 / 96, 0, 125 / 288, -81 / 112, 125 / 144, 0, 625 / 2016, 17 / 288],
    embedded: { order: 4, b: [5 / 96, 0, 383 / 960, -333 / 640, 947 / 1440, 101 / 1920, 3 / 10, 17 / 288] },
  },
} satisfies Record<string, Tableau>;

export const total = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

/** Each stage's share of the step. */
export const nodesOfTableau = ({ a }: Pick<Tableau, 'a'>): number[] => [
  0,
  ...a.map((row) => (Number(total(row).toFixed(14)) % 1 === 0 ? Math.round(total(row)) : total(row))),
];

/** The weights of the error's estimate. */
export const errorWeights = ({ b, embedded }: Tableau): number[] => b.map((weight, n) => embedded!.b[n] - weight);

/** The coefficients, from z⁰ on, of the factor by which a step multiplies a mode with z = step·λ. */
export function stabilityPolynomial({ a, b }: Tableau): number[] {
  let stages = b.map(() => 1);
  return [
    1,
    ...b.map(() => {
      const coefficient = total(b.map((weight, n) => weight * stages[n]));
      stages = [0, ...a.map((row) => total(row.map((weight, n) => weight * stages[n])))];
      return coefficient;
    }),
  ];
}

/** The first size beyond which `grows` holds, to a part in 10⁹. */
export function firstWhere(grows: (size: number) => boolean): number {
  let size = 0;
  for (let step = 1e-3; step > 1e-10; step /= 10) while (size < 100 && !grows(size + step)) size += step;
  return size;
}

/** How far from zero, in the direction of the unit number (re, im), a mode grows by no more than `slack` a step. */
export function stableReach(tableau: Tableau, re: number, im: number, slack = 1e-13): number {
  const coefficients = stabilityPolynomial(tableau);
  return firstWhere(
    (size) =>
      Math.hypot(
        ...coefficients.reduceRight(
          ([a, b], each) => [each + size * (a * re - b * im), size * (a * im + b * re)],
          [0, 0],
        ),
      ) >
      1 + slack,
  );
}

export function tableauNamed(name: keyof typeof TABLEAUX, { time }: Problem): Tableau {
  const tableau: Tableau = TABLEAUX[name];
  if (tableau.embedded || time.tolerance === undefined) return tableau;
  throw new InputError(
    `method.tableau: ${name} has no estimate of its error. Remove time.tolerance, or choose another.`,
  );
}
