import { derive } from './differentiate';
import { didYouMean, errorAt, type InputError, type Source } from './errors';
import { functions, type FunctionDefinition, type FunctionName } from './functions';
import { MOST } from './limits';
import { splitAtGreek, tokenise, type Token } from './tokens';
import { add, call, constant, COORDINATES, dependsOn, I, neg, pow, sub, T, X, Y, type Expr, type Orders } from './tree';

/** The names that a formula may use. */
export interface Scope {
  readonly dimensions: number;
  readonly names: readonly string[];
  /** The user's names for x, y and t. */
  readonly variables?: readonly string[];
  /** The value of one of `names`. */
  resolve(name: string): Expr;
  /** Why a name or a value cannot stand in this formula, if it cannot. */
  objection?(name: string, value: Expr | undefined): string | undefined;
  /** Whether the functions that only methods use are on offer. */
  readonly internal?: boolean;
}

const EULER = constant(Math.E);
const CONSTANTS = new Map<string, Expr>([
  ['i', I],
  ['pi', constant(Math.PI)],
  ['π', constant(Math.PI)],
  ['e', EULER],
]);
const ALIASES = new Map<string, FunctionName>([
  ['ln', 'log'],
  ['Re', 're'],
  ['Im', 'im'],
  ['real', 're'],
  ['imag', 'im'],
  ['arcsin', 'asin'],
  ['arccos', 'acos'],
  ['arctan', 'atan'],
  ['arcsinh', 'asinh'],
  ['arccosh', 'acosh'],
  ['arctanh', 'atanh'],
]);
const OPERATORS = ['dx', 'dy', 'lap'];
const definitions: Readonly<Record<string, FunctionDefinition>> = functions;

/** The functions and operators that scenarios may call. */
export const FUNCTION_NAMES = [...Object.keys(functions).filter((name) => !definitions[name].internal), ...OPERATORS];

export function parseFormula(source: Source, scope: Scope): Expr {
  return new Parser(source, scope).whole(false);
}

/** The left side less the right side. With no `=`, the formula itself is taken to vanish. */
export function parseEquation(source: Source, scope: Scope): Expr {
  return new Parser(source, scope).whole(true);
}

function ordersOf(letters: string): Orders {
  const count = (letter: string): number => letters.split(letter).length - 1;
  return [count('x'), count('y'), count('t')];
}

class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;
  private operations = 0;
  /** Inside |…|, a bar after an operand closes the pair; outside, it opens one. */
  private inBars = false;

  constructor(
    private readonly source: Source,
    private readonly scope: Scope,
  ) {
    this.tokens = tokenise(source, scope).flatMap((token) => this.separate(token));
  }

  whole(isEquation: boolean): Expr {
    let result = this.sum();
    if (isEquation && this.take('=')) result = sub(result, this.sum());
    const { kind, text } = this.next;
    if (kind === 'end') return result;
    if (text === ')') throw this.fail(this.next, 'this bracket closes nothing. Remove it, or add a "(".');
    if (text === ',') throw this.fail(this.next, 'unexpected ",". Write decimals with a point, as in 0.5.');
    throw this.fail(this.next, `unexpected "${text}". Remove it.`);
  }

  /** A name that is not known as a whole may be a product, as papers print them. */
  private separate(token: Token): Token[] {
    if (token.kind !== 'name' || this.isKnown(token.text)) return [token];
    if (token.text === 'Δ') return [{ ...token, kind: 'symbol' }];
    const rest = token.text.slice(1);
    if (/^i.+_[xyt]+$/.test(token.text) && this.isKnown(rest)) {
      return [
        { ...token, text: 'i', length: 1 },
        { ...token, text: rest, start: token.start + 1, length: token.length - 1 },
      ];
    }
    const pieces = splitAtGreek(token);
    return pieces.length > 1 ? pieces.flatMap((piece) => this.separate(piece)) : [token];
  }

  private isKnown(name: string): boolean {
    const { names } = this.scope;
    return names.includes(name) || names.includes(name.replace(/_[xyt]+$/, ''));
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private sees(symbol: string): boolean {
    return this.next.kind === 'symbol' && this.next.text === symbol;
  }

  private take(symbol: string): boolean {
    const found = this.sees(symbol);
    if (found) this.position++;
    return found;
  }

  private fail(token: Token, message: string): InputError {
    return errorAt(this.source, token.start, token.length, message);
  }

  private checked(token: Token, value: Expr): Expr {
    if (value.kind === 'constant') {
      if (Number.isFinite(value.re) && Number.isFinite(value.im)) return value;
      throw this.fail(token, 'this is not a finite number. Look for a division by zero or an overflow.');
    }
    if (!this.scope.internal && (value.size > MOST.formulaNodes || ++this.operations > MOST.formulaOperations)) {
      throw this.fail(token, 'the formula is too large, with its parameters written out. Simplify it.');
    }
    return value;
  }

  private sum(): Expr {
    let result = this.product();
    for (let token = this.next; this.take('+') || this.take('-'); token = this.next) {
      result = this.checked(token, call(token.text === '+' ? 'add' : 'sub', result, this.product()));
    }
    return result;
  }

  private product(): Expr {
    let result = this.signed();
    for (let divided = false; ;) {
      const token = this.next;
      if (this.take('*') || this.take('/')) {
        divided = token.text === '/';
        const operand = this.signed();
        if (divided && operand.kind === 'constant' && operand.re === 0 && operand.im === 0) {
          throw this.fail(token, 'this divides by zero. Change the divisor.');
        }
        result = this.checked(token, call(divided ? 'div' : 'mul', result, operand));
      } else if (this.startsOperand()) {
        if (divided) throw this.fail(token, '"a/b c" can be read in two ways. Write (a/b)*c or a/(b*c).');
        if (token.kind === 'number' && /^[\d.]/.test(token.text)) {
          throw this.fail(token, 'an operator is missing before this number. Add * or another.');
        }
        result = this.checked(token, call('mul', result, this.signed()));
      } else {
        return result;
      }
    }
  }

  private startsOperand(): boolean {
    const { kind, text } = this.next;
    if (kind !== 'symbol') return kind !== 'end';
    return text === '|' ? !this.inBars : ['(', '√', 'Δ'].includes(text);
  }

  private signed(): Expr {
    const token = this.next;
    if (++this.depth > MOST.formulaDepth) {
      throw this.fail(token, `a formula may nest at most ${MOST.formulaDepth} deep. Simplify it.`);
    }
    let result: Expr;
    if (this.take('-')) result = neg(this.signed());
    else if (this.take('+')) result = this.signed();
    else if (this.take('√')) result = call('sqrt', this.signed());
    else if (this.take('Δ')) result = this.laplacian(token, this.signed());
    else if (token.kind === 'partial') {
      this.position++;
      result = this.derivative(token, this.signed(), token.text);
    } else result = this.raised(this.operand());
    this.depth--;
    return result;
  }

  private raised(base: Expr): Expr {
    const token = this.next;
    if (!this.take('^')) return base;
    const exponent = this.signed();
    return this.checked(token, base === EULER ? call('exp', exponent) : pow(base, exponent));
  }

  private operand(): Expr {
    const token = this.tokens[this.position++];
    if (token.value) return this.checked(token, token.value);
    if (token.kind === 'name') return this.named(token);
    if (token.text === '(') return this.enclosed(token, ')', () => this.sum());
    if (token.text === '|')
      return call(
        'abs',
        this.enclosed(token, '|', () => this.sum()),
      );
    const found = token.kind === 'end' ? 'the formula ends' : `"${token.text}" stands`;
    throw this.fail(token, `${found} where a value is expected. Add a number, a name or a bracket.`);
  }

  private enclosed<Inside>(opening: Token, closing: string, inside: () => Inside): Inside {
    const outer = this.inBars;
    this.inBars = closing === '|';
    const result = inside();
    if (!this.take(closing)) throw this.fail(opening, `this is never closed. Add a "${closing}".`);
    this.inBars = outer;
    return result;
  }

  private arguments(): Expr[] {
    return this.enclosed(this.tokens[this.position++], ')', () => {
      const args = [this.sum()];
      while (this.take(',')) args.push(this.sum());
      return args;
    });
  }

  private named(token: Token): Expr {
    const name = ALIASES.get(token.text) ?? token.text;
    const callable = FUNCTION_NAMES.includes(name) || (this.scope.internal && Object.hasOwn(functions, name));
    if (callable && (this.sees('(') || !this.isKnown(token.text))) return this.application(token, name);
    const value = this.value(token);
    const touching = this.sees('(') && this.next.start === token.start + token.length;
    return touching ? this.withBracket(token, value) : value;
  }

  /** `V(x)` is V, as papers write it, and `k(x + 1)` is a product. The rest would be a guess. */
  private withBracket(token: Token, value: Expr): Expr {
    const opening = this.position;
    const args = this.arguments();
    const coordinates = COORDINATES.filter((each) => args.includes(each));
    const plain = coordinates.length === args.length;
    const isFormula = value.kind === 'call';
    if (plain && (value.hasField || (isFormula && dependsOn(value, ...coordinates)))) return value;
    if (plain || isFormula || args.length > 1) {
      throw this.fail(token, `"${token.text}" is not a function. Write it alone, or with * for a product.`);
    }
    this.position = opening;
    return value;
  }

  private value(token: Token): Expr {
    const { names } = this.scope;
    const [, base, letters] = /^(.+)_([xyt]+)$/.exec(token.text) ?? [];
    const name = !names.includes(token.text) && names.includes(base) ? base : token.text;
    const value = names.includes(name) ? this.scope.resolve(name) : CONSTANTS.get(name);
    const objection = this.scope.objection?.(name, value);
    if (objection) throw this.fail(token, objection);
    if (value) return name === token.text ? value : this.derivative(token, value, letters);
    if (this.sees('(')) {
      const known = `The functions are ${FUNCTION_NAMES.join(', ')}.`;
      throw this.fail(token, `unknown function "${name}".${didYouMean(name, FUNCTION_NAMES)} ${known}`);
    }
    const underscored = name.replace(/[xyt]+$/, '_$&');
    const guess = this.isKnown(underscored) ? ` Did you mean "${underscored}"?` : didYouMean(name, [...names, 'pi']);
    throw this.fail(token, `unknown name "${name}".${guess} To use it, define it under "parameters".`);
  }

  private application(token: Token, name: string): Expr {
    const exponent = this.take('^') ? this.operandOfPower(token) : 1;
    if (!this.sees('(')) throw this.fail(token, `"${name}" is a function. Write ${name}(...).`);
    if (name === 'invlap') return pow(this.inverseLaplacian(token), exponent);
    if (name === 'noise') return pow(this.noise(token), exponent);
    const args = this.arguments();
    const definition = definitions[name] as FunctionDefinition | undefined;
    const arity = definition?.arity ?? 1;
    if (args.length !== arity) {
      throw this.fail(token, `"${name}" takes ${arity} argument${arity > 1 ? 's' : ''}, not ${args.length}.`);
    }
    if (definition?.real === 'only' && !args.every((arg) => arg.real)) {
      throw this.fail(token, `"${name}" needs real arguments. Use re(...), im(...) or |...| inside it.`);
    }
    if (name === 'convolve' && (args[0].hasField || dependsOn(args[0], T) || !args[1].hasField)) {
      throw this.fail(
        token,
        '"convolve" takes a kernel that depends on position alone, and then a formula of the fields.',
      );
    }
    let result: Expr;
    if (definition) result = call(name as FunctionName, ...args);
    else if (name === 'lap') result = this.laplacian(token, args[0]);
    else result = this.derivative(token, args[0], name[1]);
    return this.checked(token, pow(result, exponent));
  }

  private inverseLaplacian(token: Token): Expr {
    return this.enclosed(this.tokens[this.position++], ')', () => {
      const source = this.sum();
      const isOpen = this.take(',');
      if (!source.hasField || (isOpen && this.tokens[this.position++].text !== 'open')) {
        throw this.fail(token, 'write invlap(f) or invlap(f, open), with a field in f.');
      }
      return call(isOpen ? 'openInvlap' : 'invlap', source, 1, 1);
    });
  }

  private noise(token: Token): Expr {
    const isEmpty = this.tokens[this.position + 1].text === ')';
    if (isEmpty) this.position += 2;
    const [seed, ...others] = isEmpty ? [constant(0)] : this.arguments();
    if (seed.kind !== 'constant' || !seed.real || others.length > 0)
      throw this.fail(token, '"noise" takes one real number, its seed, as in noise(1).');
    const value = call('noise', seed, X, this.scope.dimensions > 1 ? Y : 0);
    const objection = this.scope.objection?.('noise', value);
    if (objection) throw this.fail(token, objection);
    return value;
  }

  /** The 2 of sech²(x). A −1 there could mean the inverse, so only positive powers are read. */
  private operandOfPower(token: Token): Expr {
    const { value } = this.tokens[this.position];
    if (!value || value.re <= 0 || OPERATORS.includes(token.text)) {
      throw this.fail(token, `put the power after the brackets: ${token.text}(...)^p.`);
    }
    this.position++;
    return value;
  }

  private derivative(token: Token, of: Expr, letters: string): Expr {
    if (letters.includes('y') && this.scope.dimensions < 2) {
      throw this.fail(token, 'this differentiates along y, but the domain has no y. Add "domain.y".');
    }
    if (letters.length > MOST.derivativeOrder) {
      throw this.fail(token, `a derivative may be of order ${MOST.derivativeOrder} at most.`);
    }
    return [...letters].reduce((result, letter) => this.checked(token, derive(result, ordersOf(letter))), of);
  }

  private laplacian(token: Token, of: Expr): Expr {
    return add(...['xx', 'yy'].slice(0, this.scope.dimensions).map((each) => this.derivative(token, of, each)));
  }
}
