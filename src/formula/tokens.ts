import { errorAt, type Source } from './errors';
import { MOST } from './limits';
import { constant, type Constant } from './tree';

export interface Token {
  readonly kind: 'number' | 'name' | 'symbol' | 'partial' | 'end';
  /** In plain spelling; for `partial`, the letters of the variables. */
  readonly text: string;
  readonly start: number;
  readonly length: number;
  readonly value?: Constant;
}

/** What papers print, in the spelling that the parser knows. */
const PLAIN: Record<string, string> = {
  '−': '-',
  '–': '-',
  '·': '*',
  '⋅': '*',
  '×': '*',
  '∗': '*',
  '**': '^',
  '∣': '|',
  '[': '(',
  ']': ')',
  '{': '(',
  '}': ')',
  '∇²': 'Δ',
  '∇^2': 'Δ',
  '∆': 'Δ',
};
const FRACTIONS: Record<string, number> = {
  '½': 1 / 2,
  '⅓': 1 / 3,
  '⅔': 2 / 3,
  '¼': 1 / 4,
  '¾': 3 / 4,
  '⅙': 1 / 6,
  '⅛': 1 / 8,
};
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

const NUMBER = /((?:\d+\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?)([ij](?![A-Za-z\d_]))?/y;
const NAME = /\p{L}(?:_\{\w+\}|(?!Δ)[\p{L}\d_₀-₉])*/uy;
const SUPERSCRIPT = /(⁻?)([⁰¹²³⁴⁵⁶⁷⁸⁹]+)/y;
const SYMBOL = /\*\*|∇²|∇\^2|[-+*/^()|,=√−–·⋅×∗∣[\]{}∆]/y;

const superscriptValue = (digits: string): number =>
  Number([...digits].map((digit) => SUPERSCRIPTS.indexOf(digit)).join(''));

/** A name with the user's variables in it, as the parser knows it. `variables` are single letters. */
function translated(name: string, variables: readonly string[], known: readonly string[]): string {
  const plain = (letters: string): string => [...letters].map((letter) => 'xyt'[variables.indexOf(letter)]).join('');
  const [, stem, letters] = new RegExp(`^(|d|.+_)([${variables.join('')}]+)$`, 'u').exec(name) ?? [];
  const isSingle = stem === '' || stem === 'd';
  if (letters && (stem === '' || !known.includes(name)) && (!isSingle || letters.length === 1))
    return stem + plain(letters);
  // The usual names mean nothing here, and a trailing space keeps them from being understood.
  return !letters && /^(|d|.+_)[xyt]+$/.test(name) && (name.length === 1 || !known.includes(name)) ? `${name} ` : name;
}

export function tokenise(
  source: Source,
  { variables = ['x', 'y', 't'], names = [] }: { variables?: readonly string[]; names?: readonly string[] } = {},
): Token[] {
  const partial = new RegExp(`∂_?(?:\\{([${variables.join('')}]+)\\}|([${variables.join('')}]+))([²³⁴]?)`, 'uy');
  const { text } = source;
  if (text.length > MOST.formulaCharacters)
    throw errorAt(source, 0, 1, `a formula may have at most ${MOST.formulaCharacters} characters. Shorten it.`);
  const tokens: Token[] = [];
  let start = 0;
  const match = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = start;
    return pattern.exec(text);
  };
  while (start < text.length) {
    let found: RegExpExecArray | null = null;
    const push = (kind: Token['kind'], plain: string, value?: Constant): void => {
      tokens.push({ kind, text: plain, start, length: found?.[0].length ?? 1, value });
    };
    if ((found = match(NUMBER))) {
      const value = Number(found[1].replace('−', '-'));
      push('number', found[0], found[2] ? constant(0, value) : constant(value));
    } else if ((found = match(NAME))) {
      push('name', translated(found[0].replace(/[{}]/g, ''), variables, names));
    } else if ((found = match(partial))) {
      push(
        'partial',
        translated(`u_${found[1] ?? found[2]}`, variables, [])
          .slice(2)
          .repeat(found[3] ? superscriptValue(found[3]) : 1),
      );
    } else if ((found = match(SUPERSCRIPT))) {
      push('symbol', '^');
      push('number', found[0], constant((found[1] ? -1 : 1) * superscriptValue(found[2])));
    } else if ((found = match(SYMBOL))) {
      push('symbol', PLAIN[found[0]] ?? found[0]);
    } else if (text[start] in FRACTIONS) {
      push('number', text[start], constant(FRACTIONS[text[start]]));
    } else if (!/\s/.test(text[start])) {
      const character = String.fromCodePoint(text.codePointAt(start)!);
      const advice = 'Formulas use + - * / ^, brackets, |u|, names and numbers.';
      throw errorAt(source, start, 1, `"${character}" has no meaning here. ${advice}`);
    }
    start += found?.[0].length ?? 1;
  }
  tokens.push({ kind: 'end', text: '', start, length: 1 });
  return tokens;
}

/** Cuts a name that a paper ran together, such as `iψ_t`, `αu_xx` or `Δu`, before and after each Greek letter. */
export function splitAtGreek(token: Token): Token[] {
  const pieces = /[\p{Script=Greek}ħ][\d₀-₉]*(?:_[^\p{Script=Greek}]*)?|[^\p{Script=Greek}ħ]+/gu;
  return [...token.text.matchAll(pieces)].map((piece) => ({
    kind: 'name',
    text: piece[0],
    start: token.start + piece.index,
    length: piece[0].length,
  }));
}
