import { distance } from 'fastest-levenshtein';

/** A fault in what the user gave. Its message names the cause and the fix. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** A formula as the user wrote it, with the scenario key that holds it. */
export interface Source {
  readonly key: string;
  readonly text: string;
}

/** An error that quotes the formula, with a mark under the place. */
export function errorAt(source: Source, start: number, length: number, message: string): InputError {
  const from = Math.max(0, start - 50);
  const quoted = source.text.slice(from, start + 50).replace(/\s/g, ' ');
  const mark = ' '.repeat(start - from) + '^'.repeat(Math.min(Math.max(1, length), 50));
  return new InputError(`${source.key}, column ${start + 1}: ${message}\n    ${quoted}\n    ${mark}`);
}

/** Two letters swapped count as one slip. */
function editsBetween(a: string, b: string): number {
  const sorted = (word: string): string => [...word].sort().join('');
  const edits = distance(a, b);
  return edits === 2 && sorted(a) === sorted(b) ? 1 : edits;
}

/** ` Did you mean "x"?` for the closest of `choices`, or nothing when none is close. */
export function didYouMean(word: string, choices: Iterable<string>): string {
  let best: string | undefined;
  let least = Math.min(3, Math.floor((word.length + 1) / 3) + 1);
  for (const choice of choices) {
    const edits = editsBetween(word.toLowerCase(), choice.toLowerCase());
    if (edits < least && edits < word.length) [best, least] = [choice, edits];
  }
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}
