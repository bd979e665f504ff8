import { array, type DeviceArray, type Shape } from '../backend/arrays';
import type { Machine } from '../backend/backend';
import { InputError } from '../formula/errors';
import { keyOf } from '../formula/expand';
import { print } from '../formula/print';
import { childrenOf, rewriter, variablesOf, X, Y, type Expr } from '../formula/tree';
import { describePoint, sample, type Grid } from '../problem/grid';

interface Table {
  readonly values: DeviceArray;
  compute(step: number): Float64Array;
  readonly followsStep: boolean;
  /** The grid and step that the device's copy was made for. */
  made?: { grid: Grid; step: number };
}

/** Arrays that the host computes in f64 from the grid and the step, and keeps up to date on the device. */
export class Tables {
  private readonly tables = new Map<string, Table>();

  /** Those of other grids on the same machine. */
  readonly linked: Tables[] = [];

  constructor(public grid: Grid) {}

  /** Tables of one name are one table. `compute` follows the step if it takes an argument. */
  add(name: string, shape: Shape, type: 'real' | 'complex', compute: (step: number) => Float64Array): DeviceArray {
    if (!this.tables.has(name)) {
      this.tables.set(name, { values: array(name, shape, type), compute, followsStep: compute.length > 0 });
    }
    return this.tables.get(name)!.values;
  }

  /** Replaces each part of a formula that depends on position alone by a table of it. */
  place(expr: Expr): Expr {
    return rewriter((node) => {
      const variables = variablesOf(node);
      if (variables.length === 0 || variables.some((each) => each !== X && each !== Y)) return undefined;
      return variables.length === 2 && separates(node) ? undefined : this.tabulate(node);
    })(expr);
  }

  private tabulate(expr: Expr): DeviceArray {
    const variables = variablesOf(expr);
    const own = (): Grid =>
      this.grid.map((line, axis) => (variables.includes([X, Y][axis]) ? line : { ...line, count: 1 }));
    const [nx, ny = 1] = own().map((line) => line.count);
    return this.add(keyOf(expr), [nx, ny, 1], expr.real ? 'real' : 'complex', () => {
      const values = sample(expr, own(), 0);
      const bad = values.findIndex((value) => !Number.isFinite(value));
      if (bad >= 0) {
        const advice = 'Soften it, as in 1/sqrt(x^2 + 0.01), or move the grid off that point.';
        throw new InputError(
          `equation: ${print(expr)} is not finite at ${describePoint(own(), bad >> 1, variables)}. ${advice}`,
        );
      }
      return expr.real ? values.filter((_, index) => index % 2 === 0) : values;
    });
  }

  /** For a new machine, which holds none of them yet. */
  forget(): void {
    for (const table of this.tables.values()) table.made = undefined;
    for (const other of this.linked) other.forget();
  }

  /** Sends the tables that are out of date. Without a step, those that follow it wait. */
  refresh(machine: Machine, step?: number): void {
    for (const table of this.tables.values()) {
      if (!machine.holds(table.values) || (table.followsStep && step === undefined)) continue;
      const wanted = { grid: this.grid, step: table.followsStep ? step! : 0 };
      if (table.made?.grid === wanted.grid && table.made.step === wanted.step) continue;
      machine.write(table.values, table.compute(wanted.step));
      table.made = wanted;
    }
  }
}

/** Whether sums and products of one-axis tables give the formula, which saves a table of the whole grid. */
function separates(expr: Expr): boolean {
  if (variablesOf(expr).length < 2) return true;
  return expr.kind === 'call' && ['add', 'sub', 'mul', 'neg'].includes(expr.name) && childrenOf(expr).every(separates);
}
