/** Formulas with derivatives and nonlocal parts, as operations on a space. */
import { array, type DeviceArray } from '../backend/arrays';
import { map, type Computed, type Operation } from '../backend/operations';
import { derivativesOnFields } from '../formula/differentiate';
import { keyOf } from '../formula/expand';
import { call, isNonlocal, rewriter, type Expr, type Rewriter, type Variable } from '../formula/tree';
import { isPeriodic } from '../problem/domain';
import type { Setup } from './method';
import { nonlocalTerm } from './nonlocal';
import type { Operator } from './spectral/operator';

export class Terms {
  private readonly pool: DeviceArray[] = [];

  /** `operator` overrules the space's own way to differentiate. `expands` applies the chain rule first. */
  constructor(
    private readonly setup: Setup,
    private readonly options: { operator?: Operator; expands?: boolean } = {},
  ) {}

  /** The formulas at a time, with `values` for the fields. Each call uses the same arrays for its work. */
  at(
    formulas: readonly Expr[],
    time: Expr,
    values: readonly DeviceArray[] = this.setup.fields,
  ): { operations: Operation[]; values: Expr[] } {
    const { problem, space, bind } = this.setup;
    const operations: Operation[] = [];
    const known = new Map<string, Expr>();
    let used = 0;
    const spare = (): DeviceArray => (this.pool[used++] ??= array('term', space.shape, 'complex'));
    const once = (key: string, compute: () => Computed): Expr => {
      if (known.has(key)) return known.get(key)!;
      const computed = compute();
      operations.push(...computed.operations);
      return known.set(key, computed.value).get(key)!;
    };
    const stored = (inner: Expr): DeviceArray =>
      values[problem.fields.indexOf(inner as Variable)] ??
      once(`stored ${keyOf(inner)}`, () => {
        const [value, target] = [bind(replace(inner), time, values), spare()];
        return { operations: [map([target, value])], value: target };
      });
    const replace: Rewriter = rewriter((node) => {
      if (node.kind !== 'derivative' && !isNonlocal(node)) return undefined;
      const value = once(keyOf(node), () =>
        node.kind === 'derivative'
          ? space.derivative(stored(node.of), [node.orders[0], node.orders[1]], spare, this.options.operator)
          : nonlocalTerm(node, stored(node.args[Number(node.name === 'convolve')]), space, problem.axes, spare()),
      );
      return node.real ? call('re', value) : value;
    });
    // Between walls only the fields themselves are known to be even or odd.
    const expands = this.options.expands ?? !problem.axes.every(isPeriodic);
    return {
      values: formulas.map((each) => bind(replace(expands ? derivativesOnFields(each) : each), time, values)),
      operations,
    };
  }
}
