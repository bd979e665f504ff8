/** A formula as TeX. Names hold only letters, digits and _, so nothing in it is a user's own markup. */
import { print } from './print';
import { COORDINATES, isCall, mul, type Expr } from './tree';

const [SUM, PRODUCT, POWER, ATOM] = [1, 2, 3, 4];

const GREEK =
  /^(alpha|beta|[gG]amma|[dD]elta|epsilon|zeta|eta|theta|kappa|lambda|mu|nu|xi|rho|sigma|tau|phi|chi|psi|[oO]mega|hbar)$/;

function nameOf(name: string): string {
  const [, stem, index] = /^([^_\d]+)_?(.*)$/.exec(name) ?? ['', name, ''];
  const head = GREEK.test(stem) ? `\\${stem} ` : stem.length > 1 ? `\\mathit{${stem}}` : stem;
  return index ? `{${head}_{${index.replaceAll('_', ',')}}}` : head;
}

const figure = (text: string): string => text.replace(/e\+?(-?\d+)/g, '\\cdot 10^{$1}');

/** `variables` are the user's names for x, y and t. */
export function toTex(expr: Expr, variables: readonly string[], least = SUM): string {
  const [text, precedence] = show(expr, variables);
  return precedence < least ? `\\left(${text}\\right)` : text;
}

function show(node: Expr, variables: readonly string[]): [text: string, precedence: number] {
  const tex = (inner: Expr, least?: number): string => toTex(inner, variables, least);
  if (node.kind === 'variable') return [nameOf(variables[COORDINATES.indexOf(node)] ?? node.name), ATOM];
  if (node.kind === 'constant') {
    const text = print(node, 4);
    return [figure(text), node.re !== 0 && node.im !== 0 ? SUM : /[-e]/.test(text) ? PRODUCT : ATOM];
  }
  if (node.kind === 'derivative') {
    const letters = node.orders.map((order, axis) => nameOf(variables[axis]).repeat(order)).join('');
    return [`{${tex(node.of, ATOM)}}_{${letters}}`, POWER];
  }
  const [a, b] = node.args;
  switch (node.name) {
    case 'add':
      return [`${tex(a)} + ${tex(b)}`.replace('+ -', '- '), SUM];
    case 'sub':
      return [`${tex(a)} - ${tex(b, PRODUCT)}`.replace('- -', '+ '), SUM];
    case 'neg':
      return [`-${tex(a, PRODUCT)}`, PRODUCT];
    case 'mul': {
      const right = tex(b, PRODUCT);
      return [
        `${tex(a, PRODUCT)}${/^\d/.test(right) ? '\\cdot ' : '\\,'}${right.startsWith('-') ? `(${right})` : right}`,
        PRODUCT,
      ];
    }
    case 'div':
      return [`\\frac{${tex(a)}}{${tex(b)}}`, POWER];
    case 'abs':
      return [`\\left|${tex(a)}\\right|`, ATOM];
    case 'abs2':
      return [`\\left|${tex(a)}\\right|^2`, POWER];
    case 'conj':
      return [`\\overline{${tex(a)}}`, ATOM];
    case 'sqrt':
      return [`\\sqrt{${tex(a)}}`, ATOM];
    case 'pow':
      return [
        isCall(a, 'abs2') ? `\\left|${tex(a.args[0])}\\right|^{${tex(mul(2, b))}}` : `${tex(a, ATOM)}^{${tex(b)}}`,
        POWER,
      ];
    case 'convolve':
      return [`\\left(${tex(a, PRODUCT)} * ${tex(b, PRODUCT)}\\right)`, ATOM];
    case 'invlap':
    case 'openInvlap':
      return [`\\Delta^{-1}${tex(a, POWER)}`, PRODUCT];
    case 'profile':
    case 'noise':
      return [`\\text{${node.name === 'noise' ? 'noise' : 'data'}}`, ATOM];
    default:
      return [`\\operatorname{${node.name}}\\left(${node.args.map((arg) => tex(arg)).join(', ')}\\right)`, POWER];
  }
}
