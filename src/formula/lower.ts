import { Code, real, type Complex } from './code';
import { functions, type FunctionDefinition } from './functions';
import { compileFunction, javascript } from './javascript';
import type { Expr, Variable } from './tree';

/** A function that writes formulas into `code`. `read` supplies variables, and any subtree it knows. */
export function lowerer(code: Code, read: (node: Expr) => Complex | undefined): (expr: Expr) => Complex {
  const done = new Map<Expr, Complex>();
  const lower = (expr: Expr): Complex => {
    if (expr.kind === 'constant') return expr;
    let value = done.get(expr) ?? read(expr);
    if (value === undefined) {
      if (expr.kind !== 'call') throw new Error(`A ${expr.kind} reached code generation with no value.`);
      value = (functions[expr.name] as FunctionDefinition).lower(code, ...expr.args.map(lower));
    }
    done.set(expr, value);
    return value;
  };
  return lower;
}

/** Writes the real and imaginary part of each formula to `out`, from `at` on. */
export type Evaluator = (out: Float64Array, at: number, ...values: number[]) => void;

/** Compiles formulas of real variables to one f64 function. */
export function compile(formulas: readonly Expr[], variables: readonly Variable[]): Evaluator {
  const code = new Code(javascript);
  const names = new Map<Expr, string>(variables.map((each, index) => [each, `a${index}`]));
  const lower = lowerer(code, (node) => (names.has(node) ? real(names.get(node)!) : undefined));
  formulas.map(lower).forEach(({ re, im }, index) => {
    code.line(`out[at + ${2 * index}] = ${code.spell(re)}; out[at + ${2 * index + 1}] = ${code.spell(im)};`);
  });
  return compileFunction(['out', 'at', ...names.values()], code.text);
}
