/** Takes the size out of a formula, so that what is left is of order one at every node. */
import {
  add,
  call,
  COORDINATES,
  derivativeNode,
  div,
  mul,
  pow,
  X,
  Y,
  type Call,
  type Expr,
  type Variable,
} from './tree';

export interface Sized {
  /** A power of two, unless a fractional power has made it another number. */
  readonly size: number;
  readonly expr: Expr;
}

export const nearestPowerOfTwo = (value: number): number => 2 ** Math.round(Math.log2(value));

/** Each variable of the result counts in multiples of `unitOf` it. */
export function rescaler(unitOf: (of: Variable) => number): (expr: Expr) => Sized {
  const done = new Map<Expr, Sized>();

  function ofCall({ name, args }: Call): Sized {
    const parts = args.map(visit);
    const [a, b] = parts;
    const bare = (size: number): Sized => ({ size, expr: call(name, ...parts.map(({ expr }) => expr)) });
    const inShares = (size: number): Expr[] => parts.map((part) => mul(part.size / size, part.expr));
    const largest = (some: readonly Sized[]): number => Math.max(...some.map(({ size }) => size)) || 1;
    switch (name) {
      case 'add':
      case 'sub':
      case 'min':
      case 'max':
      case 'atan2':
        return { size: name === 'atan2' ? 1 : largest(parts), expr: call(name, ...inShares(largest(parts))) };
      case 'select': {
        const size = largest(parts.slice(1));
        return { size, expr: call(name, a.expr, ...inShares(size).slice(1)) };
      }
      case 'convolve':
        return bare(a.size * b.size * unitOf(X) * unitOf(Y));
      case 'invlap':
      case 'openInvlap':
        return { size: a.size * unitOf(X) ** 2, expr: call(name, a.expr, unitOf(X), unitOf(Y)) };
      case 'mul':
        return bare(a.size * b.size);
      case 'div':
        return bare(a.size / b.size);
      case 'neg':
      case 'conj':
      case 're':
      case 'im':
      case 'abs':
        return bare(a.size);
      case 'abs2':
        return bare(a.size ** 2);
      case 'sqrt':
        return bare(Math.sqrt(a.size));
      case 'arg':
      case 'step':
        return bare(1);
      case 'log':
        return { size: 1, expr: add(Math.log(a.size), call('log', a.expr)) };
      default:
        if (name === 'pow' && args[1].kind === 'constant' && args[1].real)
          return { size: a.size ** args[1].re, expr: pow(a.expr, args[1]) };
        return { size: 1, expr: call(name, ...inShares(1)) };
    }
  }

  function ofNode(node: Expr): Sized {
    if (node.kind === 'call') return ofCall(node);
    if (node.kind === 'variable') return { size: unitOf(node), expr: node };
    if (node.kind === 'constant') {
      const size = nearestPowerOfTwo(Math.hypot(node.re, node.im));
      return { size, expr: div(node, size || 1) };
    }
    const { size, expr } = visit(node.of);
    return {
      size: node.orders.reduce((total, order, axis) => total / unitOf(COORDINATES[axis]) ** order, size),
      expr: derivativeNode(expr, node.orders),
    };
  }

  function visit(node: Expr): Sized {
    if (!done.has(node)) done.set(node, ofNode(node));
    return done.get(node)!;
  }

  return visit;
}
