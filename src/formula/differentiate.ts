import { InputError } from './errors';
import {
  abs2,
  add,
  call,
  conj,
  COORDINATES,
  derivativeNode,
  div,
  equals,
  mul,
  neg,
  ONE,
  pow,
  rewriter,
  sub,
  ZERO,
  type Call,
  type Expr,
  type Orders,
  type Variable,
} from './tree';

/** The derivative along a real variable. Fields depend on the coordinates, and on nothing else. */
export function differentiate(expr: Expr, along: Variable): Expr {
  const [x, y, t] = COORDINATES.map((coordinate) => Number(coordinate === along));
  return rewriter((node, slope) => {
    if (node.kind !== 'call' && node.hasField && x + y + t > 0) return derivativeNode(node, [x, y, t]);
    if (node.kind !== 'call') return node === along ? ONE : ZERO;
    const slopes = node.args.map(slope);
    return slopes.every((each) => equals(each, 0)) ? ZERO : chainRule(node, slopes);
  })(expr);
}

/** A derivative: worked out where no field occurs, and otherwise left for the discretisation. */
export function derive(expr: Expr, orders: Orders): Expr {
  return expr.hasField ? derivativeNode(expr, orders) : repeated(expr, orders);
}

/** Applies the chain rule until only the fields themselves are differentiated. */
export function derivativesOnFields(expr: Expr): Expr {
  return rewriter((node, again) => (node.kind === 'derivative' ? repeated(again(node.of), node.orders) : undefined))(
    expr,
  );
}

function repeated(expr: Expr, orders: Orders): Expr {
  let result = expr;
  orders.forEach((order, axis) => {
    for (let n = 0; n < order; n++) result = differentiate(result, COORDINATES[axis]);
  });
  return result;
}

function chainRule(f: Call, [da, db, dc, ...others]: Expr[]): Expr {
  const [a, b] = f.args;
  const square = pow(a, 2);
  switch (f.name) {
    case 'add':
    case 'sub':
      return call(f.name, da, db);
    case 'neg':
    case 'conj':
    case 're':
    case 'im':
    case 'fence':
      return call(f.name, da);
    case 'mul':
      return add(mul(da, b), mul(a, db));
    case 'div':
      return div(sub(da, mul(f, db)), b);
    case 'pow':
      return add(mul(b, pow(a, sub(b, 1)), da), equals(db, 0) ? 0 : mul(f, call('log', a), db));
    case 'abs2':
      return mul(2, call('re', mul(conj(a), da)));
    case 'abs':
      return call('select', neg(f), 0, div(call('re', mul(conj(a), da)), f));
    case 'arg':
      return call('im', div(da, a));
    case 'sqrt':
      return div(da, mul(2, f));
    case 'exp':
    case 'expm1':
      return mul(call('exp', a), da);
    case 'log':
      return div(da, a);
    case 'sin':
      return mul(call('cos', a), da);
    case 'cos':
      return neg(mul(call('sin', a), da));
    case 'tan':
      return mul(add(1, pow(f, 2)), da);
    case 'sinh':
      return mul(call('cosh', a), da);
    case 'cosh':
      return mul(call('sinh', a), da);
    case 'tanh':
      return mul(pow(call('sech', a), 2), da);
    case 'sech':
      return neg(mul(f, call('tanh', a), da));
    case 'asin':
      return div(da, call('sqrt', sub(1, square)));
    case 'acos':
      return neg(div(da, call('sqrt', sub(1, square))));
    case 'atan':
      return div(da, add(1, square));
    case 'asinh':
      return div(da, call('sqrt', add(square, 1)));
    case 'acosh':
      return div(da, call('sinh', f));
    case 'atanh':
      return div(da, sub(1, square));
    case 'erf':
      return mul(2 / Math.sqrt(Math.PI), call('exp', neg(square)), da);
    case 'townes':
      return mul(call('townesSlope', a), da);
    case 'townesSlope': {
      const source = sub(call('townes', a), pow(call('townes', a), 3));
      return mul(call('select', neg(square), div(source, 2), sub(source, div(f, a))), da);
    }
    case 'convolve':
      return call('convolve', a, db);
    case 'invlap':
    case 'openInvlap':
      return call(f.name, da, ...f.args.slice(1));
    case 'noise':
      throw new InputError('noise(...) has no derivative. Keep it out of dx, dy and lap.');
    case 'profile': {
      const [number, part, alongX, alongY, ...place] = f.args;
      const raised = (x: number, y: number): Expr =>
        call('profile', number, part, add(alongX, x), add(alongY, y), ...place);
      return add(mul(raised(1, 0), others[1]), mul(raised(0, 1), others[2]));
    }
    case 'atan2':
      return div(sub(mul(b, da), mul(a, db)), add(abs2(a), abs2(b)));
    case 'min':
      return call('select', sub(b, a), da, db);
    case 'max':
      return call('select', sub(a, b), da, db);
    case 'select':
      return call('select', a, db, dc);
    case 'step':
      return ZERO;
  }
}
