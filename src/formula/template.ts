import { parseFormula } from './parse';
import { toExpr, type Expr, type Operand } from './tree';

/** A formula with holes, so that a scheme reads as it is printed: formula`${u} + i*${g}*${u}`. */
export function formula(strings: TemplateStringsArray, ...holes: Operand[]): Expr {
  const names = holes.map((_, index) => `hole${index}`);
  const text = strings.map((part, index) => `${part} ${names[index] ?? ''} `).join('');
  const resolve = (name: string): Expr => toExpr(holes[names.indexOf(name)]);
  return parseFormula({ key: 'formula', text }, { dimensions: 2, names, resolve, internal: true });
}
