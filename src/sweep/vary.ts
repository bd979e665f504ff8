/** Reads `--vary key.path=values`, and walks the product of the lists. */
import { didYouMean, InputError } from '../formula/errors';
import { MOST } from '../formula/limits';
import { parseFormula } from '../formula/parse';
import { ZERO } from '../formula/tree';
import type { Scenario } from '../problem/schema';

export interface Variation {
  readonly key: string;
  /** As `--set` takes them. */
  readonly values: readonly string[];
}

/** One value for each variation. */
export type Choice = readonly string[];

/** Sections whose keys are the user's own, so that the schema cannot tell a slip from a new name. */
const OWN_NAMES = ['parameters', 'diagnostics'] as const;

/** Splits at a separator that stands in no brackets or quotes. */
function split(text: string, separator: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const [piece] of text.matchAll(/"[^"]*"|'[^']*'|./gs)) {
    if (piece.length === 1) depth += Number('([{'.includes(piece)) - Number(')]}'.includes(piece));
    if (piece === separator && depth === 0) parts.push('');
    else parts[parts.length - 1] += piece;
  }
  return parts.map((part) => part.trim());
}

/** The value of a real number or a constant formula. */
export function numberOf(text: string): number | undefined {
  try {
    const value = parseFormula({ key: '--vary', text }, { dimensions: 1, names: [], resolve: () => ZERO });
    return value.kind === 'constant' && value.real && Number.isFinite(value.re) ? value.re : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Rounded to 14 digits of `size`, so that 2.6 + 0.02 is written 2.62. */
export function tidy(value: number, size: number): string {
  const digits = 14 + Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(size));
  return digits < 1 ? '0' : `${Number(value.toPrecision(Math.min(digits, 17)))}`;
}

const tooMany = (count: number): InputError =>
  new InputError(
    `--vary: this makes ${count.toLocaleString('en')} members, and a sweep may have ${MOST.sweepMembers.toLocaleString('en')}. Use fewer values, or --bisect to find a threshold.`,
  );

function valuesOf(item: string, refusal: (message: string) => InputError, isBisected: boolean): string[] {
  if (item === '') throw refusal('a value is missing. Give a list, as in 1,2,3, or a range, as in 2.6:3:21.');
  const parts = split(item, ':');
  if (parts.length === 1) return parts;
  if (isBisected && parts.length === 2) parts.push('2');
  const [from, to, count] = parts.map(numberOf);
  if (parts.length !== 3 || from === undefined || to === undefined || count === undefined)
    throw refusal(`"${item}" is no range. Write from:to:count, as in 2.6:3:21, or put text with a colon in quotes.`);
  if (from === to && count === 1) return [parts[0]];
  if (from === to) throw refusal('the range is empty, as its ends are the same. Give two different ends.');
  if (!Number.isInteger(count) || count < 2) {
    throw refusal(
      `the range ${count < 1 ? 'is empty' : `cannot have a count of ${count}`}. It includes both ends, so give a whole count of at least 2.`,
    );
  }
  if (count > MOST.sweepMembers) throw tooMany(count);
  const size = Math.max(Math.abs(from), Math.abs(to));
  return Array.from({ length: count }, (_, n) =>
    n === 0 || n === count - 1 ? `${n === 0 ? from : to}` : tidy(from + ((to - from) * n) / (count - 1), size),
  );
}

function readVariation(given: string, scenario: Scenario, isBisected: boolean): Variation {
  const refusal = (message: string): InputError => new InputError(`--vary ${given}: ${message}`);
  const [, key, list] = /^\s*([^=]*?)\s*=(.*)$/s.exec(given) ?? [];
  if (!key) throw refusal('write key.path=values, as in --vary parameters.A=2.6:3:21.');
  const [section, name] = key.split('.');
  const own = OWN_NAMES.find((each) => each === section);
  const names = Object.keys((own && scenario[own]) ?? {});
  if (own && name !== undefined && !names.includes(name)) {
    const offer = names.length > 0 ? `It has ${names.join(', ')}.${didYouMean(name, names)}` : `Add it under ${own}.`;
    throw refusal(`the scenario has no ${own}.${name}. ${offer}`);
  }
  if (Object.hasOwn(scenario.parameters ?? {}, key) && !(key in scenario))
    throw refusal(`"${key}" is a parameter. Write parameters.${key}.`);
  const values = [...new Set(split(list, ',').flatMap((item) => valuesOf(item, refusal, isBisected)))];
  if (isBisected && (values.length < 2 || values.some((value) => numberOf(value) === undefined)))
    throw refusal('--bisect searches along the first --vary, which needs two numbers or more, as in 2.6:3.');
  return { key, values };
}

export const countOf = (variations: readonly Variation[]): number =>
  variations.reduce((count, { values }) => count * values.length, 1);

export function readVariations(given: readonly string[], scenario: Scenario, bisects: boolean): Variation[] {
  if (given.length === 0)
    throw new InputError('--vary: nothing is varied. Add one, as in --vary parameters.A=2.6:3:21.');
  const variations = given.map((each, n) => readVariation(each, scenario, bisects && n === 0));
  const twice = variations.find(({ key }, n) => variations.findIndex((other) => other.key === key) < n);
  if (twice) throw new InputError(`--vary ${twice.key}: it is given twice. Put all of its values in one list.`);
  if (countOf(variations) > MOST.sweepMembers) throw tooMany(countOf(variations));
  return variations;
}

/** The last key changes fastest. */
export function choicesOf(variations: readonly Variation[]): Choice[] {
  return variations.reduce<Choice[]>(
    (choices, { values }) => choices.flatMap((choice) => values.map((value) => [...choice, value])),
    [[]],
  );
}
