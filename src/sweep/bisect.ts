/** Finds where the outcome changes along the first key, for each choice of the others. */
import { group, pairs } from 'd3-array';
import { isSettled } from './member';
import { numberOf, tidy, type Choice } from './vary';

export interface Trial {
  readonly choice: Choice;
  readonly outcome: string;
}

/** Two neighbouring values with different outcomes. */
export interface Bracket {
  /** The values of the other keys. */
  readonly others: Choice;
  readonly low: number;
  readonly high: number;
  readonly below: string;
  readonly above: string;
}

const placeOf = ({ choice }: Trial): number => numberOf(choice[0])!;

/** The trials in rising order, for each choice of the other keys. */
export function linesOf<Each extends Trial>(trials: readonly Each[]): Each[][] {
  const lines = group(trials, ({ choice }) => JSON.stringify(choice.slice(1)));
  return [...lines.values()].map((line) => line.sort((a, b) => placeOf(a) - placeOf(b)));
}

export function bracketsOf(trials: readonly Trial[]): Bracket[] {
  return linesOf(trials)
    .flatMap((line) => pairs(line.filter(({ outcome }) => isSettled(outcome))))
    .filter(([a, b]) => a.outcome !== b.outcome)
    .map(([a, b]) => ({
      others: a.choice.slice(1),
      low: placeOf(a),
      high: placeOf(b),
      below: a.outcome,
      above: b.outcome,
    }));
}

export const middleOf = ({ low, high }: Bracket): string =>
  tidy((low + high) / 2, Math.max(Math.abs(low), Math.abs(high)));

/** The middles of the brackets that are still too wide. One that was tried in vain ends its search. */
export function nextChoices(trials: readonly Trial[], width: number): Choice[] {
  const tried = new Set(trials.map(({ choice }) => JSON.stringify(choice)));
  return bracketsOf(trials)
    .filter(({ low, high }) => high - low > width)
    .map((bracket) => [middleOf(bracket), ...bracket.others])
    .filter((choice) => !tried.has(JSON.stringify(choice)));
}
