import { profileNumbered } from './profile';
import { isCall, type Call, type Constant, type Derivative, type Expr } from './tree';

const SUM = 1;
const PRODUCT = 2;
const POWER = 3;
const ATOM = 4;

type Printed = readonly [text: string, precedence: number];

/** A formula as text that the parser reads back; with 17 digits, to the same value. */
export function print(expr: Expr, digits = 6): string {
  const number = (value: number): string => `${Number(value.toPrecision(digits))}`;
  const at = (node: Expr, least: number): string => {
    const [text, precedence] = show(node);
    return precedence < least ? `(${text})` : text;
  };
  const join = (left: string, sign: 1 | -1, right: string): string => {
    const negative = right.startsWith('-');
    return `${left} ${negative === sign > 0 ? '-' : '+'} ${negative ? right.slice(1) : right}`;
  };

  function showConstant({ re, im }: Constant): Printed {
    const imaginary = `${Math.abs(im) === 1 ? (im < 0 ? '-' : '') : number(im)}i`;
    if (re !== 0 && im !== 0) return [join(number(re), 1, imaginary), SUM];
    return [im === 0 ? number(re) : imaginary, re + im < 0 ? PRODUCT : ATOM];
  }

  function showDerivative({ of, orders: [x, y, t] }: Derivative): Printed {
    const letters = 'x'.repeat(x) + 'y'.repeat(y) + 't'.repeat(t);
    if (of.kind === 'variable') return [`${of.name}_${letters}`, ATOM];
    return [[...letters].reduce((text, letter) => `d${letter}(${text})`, at(of, SUM)), ATOM];
  }

  function showCall({ name, args }: Call): Printed {
    const [a, b] = args;
    switch (name) {
      case 'add':
        return [join(at(a, SUM), 1, at(b, SUM)), SUM];
      case 'sub':
        return [join(at(a, SUM), -1, at(b, PRODUCT)), SUM];
      case 'mul': {
        const right = at(b, PRODUCT);
        return [`${at(a, PRODUCT)}*${right.startsWith('-') ? `(${right})` : right}`, PRODUCT];
      }
      case 'div':
        return [`${at(a, PRODUCT)}/${at(b, POWER)}`, PRODUCT];
      case 'neg': {
        const inner = at(a, PRODUCT);
        return [inner.startsWith('-') ? inner.slice(1) : `-${inner}`, PRODUCT];
      }
      case 'profile': {
        const [which, part, x, y] = args.map((arg) => (arg as Constant).re);
        const name = `${profileNumbered(which).name}${x + y > 0 ? '_' : ''}${'x'.repeat(x)}${'y'.repeat(y)}`;
        return [`${part === 0 ? 're' : 'im'}(${name})`, ATOM];
      }
      case 'invlap':
      case 'openInvlap':
        return [`invlap(${at(a, SUM)}${name === 'invlap' ? '' : ', open'})`, ATOM];
      case 'noise':
        return [`noise(${at(a, SUM)})`, ATOM];
      case 'abs':
        return [`|${at(a, SUM)}|`, ATOM];
      case 'abs2':
        return [`|${at(a, SUM)}|^2`, POWER];
      case 'pow':
        if (isCall(a, 'abs2') && b.kind === 'constant' && b.real && b.re > 0) {
          return [`|${at(a.args[0], SUM)}|${b.re === 0.5 ? '' : `^${number(2 * b.re)}`}`, POWER];
        }
        return [`${at(a, ATOM)}^${at(b, ATOM)}`, POWER];
      default:
        return [`${name}(${args.map((arg) => at(arg, SUM)).join(', ')})`, ATOM];
    }
  }

  function show(node: Expr): Printed {
    if (node.kind === 'variable') return [node.name, ATOM];
    if (node.kind === 'constant') return showConstant(node);
    return node.kind === 'call' ? showCall(node) : showDerivative(node);
  }

  return at(expr, SUM);
}
