/** The formula tree. Its constructors fold constants and drop zeros and ones, but never reorder. */
import { Code } from './code';
import { functions, type FunctionDefinition, type FunctionName } from './functions';
import { javascript } from './javascript';

interface Node {
  readonly real: boolean;
  /** Whether an unknown of the equation occurs in it. */
  readonly hasField: boolean;
  /** The number of nodes, written out in full. */
  readonly size: number;
}

export interface ComplexNumber {
  readonly re: number;
  readonly im: number;
}

export interface Constant extends Node, ComplexNumber {
  readonly kind: 'constant';
}

/** Two variables are the same only if they are the same object; the name is for people. */
export interface Variable extends Node {
  readonly kind: 'variable';
  readonly name: string;
}

export interface Call extends Node {
  readonly kind: 'call';
  readonly name: FunctionName;
  readonly args: readonly Expr[];
}

/** How often to differentiate along x, y and t. */
export type Orders = readonly [x: number, y: number, t: number];

/** A derivative of something that holds a field, and so waits for a discretisation. */
export interface Derivative extends Node {
  readonly kind: 'derivative';
  readonly of: Expr;
  readonly orders: Orders;
}

export type Expr = Constant | Variable | Call | Derivative;
export type Operand = Expr | number;

export function constant(re: number, im = 0): Constant {
  return { kind: 'constant', re: re + 0, im: im + 0, real: im === 0, hasField: false, size: 1 };
}

export function variable(name: string, type: 'real' | 'complex' | 'field' = 'real'): Variable {
  return { kind: 'variable', name, real: type === 'real', hasField: type === 'field', size: 1 };
}

export const ZERO = constant(0);
export const ONE = constant(1);
export const I = constant(0, 1);
export const X = variable('x');
export const Y = variable('y');
export const T = variable('t');
/** In the order of `Orders`. */
export const COORDINATES = [X, Y, T] as const;

export const toExpr = (value: Operand): Expr => (typeof value === 'number' ? constant(value) : value);

export function equals(expr: Expr, value: number): boolean {
  return expr.kind === 'constant' && expr.re === value && expr.im === 0;
}

export function isCall<Name extends FunctionName>(expr: Expr, name: Name): expr is Call & { name: Name } {
  return expr.kind === 'call' && expr.name === name;
}

export const isNonlocal = (expr: Expr): expr is Call & { name: 'convolve' | 'invlap' | 'openInvlap' } =>
  expr.kind === 'call' && (functions[expr.name] as FunctionDefinition).nonlocal === true;

/** Given numbers alone, `Code` computes and writes nothing. */
const calculator = new Code(javascript);

export function call(name: FunctionName, ...operands: Operand[]): Expr {
  const args = operands.map(toExpr);
  const definition: FunctionDefinition = functions[name];
  if (args.every((arg) => arg.kind === 'constant')) {
    const value = definition.lower(calculator, ...args);
    return constant(value.re as number, value.im as number);
  }
  return (
    simplified(name, args) ?? {
      kind: 'call',
      name,
      args,
      real: definition.real !== undefined || args.every((arg) => arg.real),
      hasField: args.some((arg) => arg.hasField),
      size: args.reduce((sum, arg) => sum + arg.size, 1),
    }
  );
}

function simplified(name: FunctionName, [a, b]: Expr[]): Expr | undefined {
  switch (name) {
    case 'add':
      return equals(a, 0) ? b : equals(b, 0) ? a : undefined;
    case 'sub':
      return equals(b, 0) ? a : equals(a, 0) ? neg(b) : undefined;
    case 'mul':
      if (equals(a, 0) || equals(b, 0)) return ZERO;
      return equals(a, 1) ? b : equals(b, 1) ? a : equals(a, -1) ? neg(b) : undefined;
    case 'div':
      return equals(b, 1) || equals(a, 0) ? a : undefined;
    case 'neg':
      return isCall(a, 'neg') ? a.args[0] : undefined;
    case 'pow':
      if (equals(b, 0) || equals(b, 1)) return equals(b, 0) ? ONE : a;
      // |z|^p needs no root of |z|² first.
      return isCall(a, 'abs') && b.kind === 'constant' ? pow(abs2(a.args[0]), div(b, 2)) : undefined;
    case 'conj':
      return a.real ? a : isCall(a, 'conj') ? a.args[0] : undefined;
    case 're':
      return a.real ? a : undefined;
    case 'im':
      return a.real ? ZERO : undefined;
    default:
      return undefined;
  }
}

export const add = (...terms: Operand[]): Expr => terms.reduce<Expr>((a, b) => call('add', a, b), ZERO);
export const mul = (...factors: Operand[]): Expr => factors.reduce<Expr>((a, b) => call('mul', a, b), ONE);
export const sub = (a: Operand, b: Operand): Expr => call('sub', a, b);
export const div = (a: Operand, b: Operand): Expr => call('div', a, b);
export const neg = (a: Operand): Expr => call('neg', a);
export const pow = (a: Operand, b: Operand): Expr => call('pow', a, b);
export const conj = (a: Operand): Expr => call('conj', a);
export const abs2 = (a: Operand): Expr => call('abs2', a);

/** A derivative left as it is; `derive` in differentiate.ts works out those that it can. */
export function derivativeNode(of: Expr, orders: Orders): Expr {
  if (orders.every((order) => order === 0)) return of;
  if (of.kind === 'derivative') {
    const [x, y, t] = of.orders;
    return derivativeNode(of.of, [x + orders[0], y + orders[1], t + orders[2]]);
  }
  return { kind: 'derivative', of, orders, real: of.real, hasField: true, size: of.size + 1 };
}

export function childrenOf(expr: Expr): readonly Expr[] {
  return expr.kind === 'call' ? expr.args : expr.kind === 'derivative' ? [expr.of] : [];
}

/** Every distinct node of the formulas, children first. */
export function nodesOf(...roots: readonly Expr[]): Set<Expr> {
  const seen = new Set<Expr>();
  const visit = (expr: Expr): void => {
    if (seen.has(expr)) return;
    childrenOf(expr).forEach(visit);
    seen.add(expr);
  };
  roots.forEach(visit);
  return seen;
}

export function variablesOf(...roots: readonly Expr[]): Variable[] {
  return [...nodesOf(...roots)].filter((node) => node.kind === 'variable');
}

export function dependsOn(expr: Expr, ...variables: readonly Variable[]): boolean {
  const nodes = nodesOf(expr);
  return variables.some((candidate) => nodes.has(candidate));
}

export type Rewriter = (expr: Expr) => Expr;

/** A function that applies `replace` from the root down; what it replaces is not entered. Sharing is kept. */
export function rewriter(replace: (node: Expr, again: Rewriter) => Expr | undefined): Rewriter {
  const done = new Map<Expr, Expr>();
  const visit: Rewriter = (expr) => {
    let result = done.get(expr) ?? replace(expr, visit);
    if (result === undefined) {
      const children = childrenOf(expr).map(visit);
      if (childrenOf(expr).every((child, index) => child === children[index])) result = expr;
      else if (expr.kind === 'derivative') result = derivativeNode(children[0], expr.orders);
      else result = call((expr as Call).name, ...children);
    }
    done.set(expr, result);
    return result;
  };
  return visit;
}

export type Bindings = Iterable<readonly [Expr, Operand]>;

export function substituter(bindings: Bindings): Rewriter {
  const values = new Map(bindings);
  return rewriter((node) => {
    const value = values.get(node);
    return value === undefined ? undefined : toExpr(value);
  });
}

export const substitute = (expr: Expr, bindings: Bindings): Expr => substituter(bindings)(expr);

/** The value of a formula whose variables are all bound to constants. */
export function evaluate(expr: Expr, bindings: Bindings = []): Constant {
  const value = substitute(expr, bindings);
  if (value.kind !== 'constant') throw new Error(`No value for "${variablesOf(value)[0].name}".`);
  return value;
}
