import type { Emitter } from './code';
import { primitives, type Primitive } from './primitives';

/** The primitives that JavaScript and f32 WGSL both write between their operands. */
export const infix: Partial<Record<Primitive, string>> = { add: '+', sub: '-', mul: '*', div: '/' };

/** JavaScript in f64. */
export const javascript: Emitter = {
  literal: (value) => (value < 0 ? `(${value})` : `${value}`),
  apply(primitive, args) {
    const [a, b, c] = args;
    if (infix[primitive]) return `${a} ${infix[primitive]} ${b}`;
    if (primitive === 'neg') return `-${a}`;
    if (primitive === 'fence') return a;
    if (primitive === 'select') return `${a} >= 0 ? ${b} : ${c}`;
    return `${primitive in Math ? 'Math' : 'primitives'}.${primitive}(${args.join(', ')})`;
  },
};

/** Compiles generated code. It holds numbers and names of our own making, and never a user's text. */
export function compileFunction<Signature>(parameters: readonly string[], body: string): Signature {
  const source = `'use strict'; return function (${parameters.join(', ')}) {\n${body}\n};`;
  return (new Function('primitives', source) as (table: typeof primitives) => Signature)(primitives);
}
