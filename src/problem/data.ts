/** Users' own data: where a scenario refers to it, and how it becomes a function of position. */
import { InputError } from '../formula/errors';
import { enrol, type Profile } from '../formula/profile';
import { add, call, I, mul, X, Y, type Expr } from '../formula/tree';
import { isPeriodic, type Axis } from './domain';
import { cellLine, coordinatesOf, type Grid } from './grid';
import { Interpolant, ON_NODE, type Abscissae } from './interpolant';
import { fieldNames } from './names';
import { dataFile, type DataFile, type Scenario } from './schema';
import { isMap, validate } from './validate';

/** Values on a grid, as (re, im) pairs with x running fastest. */
export interface DataSet {
  readonly counts: readonly [x: number, y: number];
  readonly values: Float64Array;
  /** Increasing, if the file gives them. */
  readonly x?: Float64Array;
  readonly y?: Float64Array;
}

/** By the scenario's key. */
export type DataSets = Readonly<Record<string, DataSet>>;

export interface Reference extends DataFile {
  /** Its key in the scenario, and the field or parameter that it gives. */
  readonly place: string;
  readonly name: string;
}

export const isDataFile = (value: unknown): value is DataFile => isMap(value) && 'file' in value;

/** The scenario with each reference to a file replaced. One file for a whole system counts once for each field. */
export function mapReferences(scenario: Scenario, replace: (reference: Reference) => DataFile): Scenario {
  const { initial, parameters } = scenario;
  const one = (place: string, name: string, given: DataFile): DataFile =>
    replace({ ...validate(dataFile, given, [place]), place, name });
  const each = <Values extends object>(key: string, values: Values): Values =>
    Object.fromEntries(
      Object.entries(values).map(([name, value]) => [
        name,
        isDataFile(value) ? one(`${key}.${name}`, name, value) : value,
      ]),
    ) as Values;
  const fields = isDataFile(initial) ? fieldNames(scenario) : [];
  return {
    ...scenario,
    ...(parameters && { parameters: each('parameters', parameters) }),
    initial:
      typeof initial !== 'object'
        ? initial
        : !isDataFile(initial)
          ? each('initial', initial)
          : fields.length === 1
            ? one('initial', fields[0], initial)
            : each('initial', Object.fromEntries(fields.map((name) => [name, initial]))),
  };
}

export function referencesOf(scenario: Scenario): Reference[] {
  const references: Reference[] = [];
  mapReferences(scenario, (reference) => (references.push(reference), reference));
  return references;
}

/** Data whose edges are below this share of its peak has ended there, and is zero beyond. */
const DECAYED = 1e-3;

/** A data set on a scenario's box. */
export class DataProfile implements Profile {
  readonly formula: Expr;
  private interpolant!: Interpolant;
  private coordinates: Float64Array[] = [];
  private isExtended = false;

  constructor(
    readonly name: string,
    private readonly key: string,
    private readonly given: DataFile,
    private readonly data: DataSet,
    dimensions: number,
  ) {
    const number = enrol(this);
    const part = (which: number): Expr => call('profile', number, which, 0, 0, X, dimensions > 1 ? Y : 0);
    this.formula = data.values.some((value, at) => at % 2 === 1 && value !== 0)
      ? add(part(0), mul(I, part(1)))
      : part(0);
  }

  at(part: number, alongX: number, alongY: number, x: number, y: number): number {
    return this.interpolant.at(part, alongX, alongY, x, y);
  }

  private refusal(message: string): InputError {
    return new InputError(`${this.key}: ${this.given.file} ${message}`);
  }

  /** Without coordinates, the data must have one value for each point of the grid. */
  private impliedCoordinates(axes: readonly Axis[]): Float64Array[] {
    const { counts } = this.data;
    const fits = (count: number, axis: Axis): boolean =>
      count === axis.points || (count === axis.points + 1 && !isPeriodic(axis));
    if (!axes.every((axis, n) => fits(counts[n], axis))) {
      const shape = (sizes: readonly number[]): string => sizes.slice(0, axes.length).reverse().join(' × ');
      const isTurned = axes.length === 2 && axes.every((axis, n) => fits(counts[1 - n], axis));
      const advice = isTurned
        ? 'Its rows and columns are exchanged: add "transpose: true".'
        : 'Change the points, or give the file coordinates so that it can be resampled.';
      throw this.refusal(
        `holds ${shape(counts)} values, and the grid has ${shape(axes.map(({ points }) => points))}${axes.length > 1 ? ' (a row for each y)' : ''}. ${advice}`,
      );
    }
    return axes.map((axis, n) =>
      coordinatesOf({ ...cellLine(axis), count: counts[n], ...(counts[n] > axis.points && { first: axis.from }) }),
    );
  }

  private hasDecayed(axis: number): boolean {
    const { counts, values } = this.data;
    let [peak, edge] = [0, 0];
    for (let point = 0; 2 * point < values.length; point++) {
      const index = axis === 0 ? point % counts[0] : Math.floor(point / counts[0]);
      const size = Math.hypot(values[2 * point], values[2 * point + 1]);
      peak = Math.max(peak, size);
      if (index === 0 || index === counts[axis] - 1) edge = Math.max(edge, size);
    }
    return edge <= DECAYED * peak;
  }

  /** Call this before the formula is evaluated. */
  fit(axes: readonly Axis[]): void {
    const { data, given } = this;
    this.coordinates = data.x ? [data.x, data.y!].slice(0, axes.length) : this.impliedCoordinates(axes);
    const lines = axes.map((axis, n): Abscissae => {
      const nodes = this.coordinates[n];
      const [first, last] = [nodes[0], nodes.at(-1)!];
      const [length, spacing] = [axis.to - axis.from, (last - first) / (nodes.length - 1)];
      const slack = 1.001 * Math.max(spacing, length / axis.points);
      if (first <= axis.from + slack && last >= axis.to - slack) {
        const wraps = isPeriodic(axis) && Math.abs(last - first + spacing - length) < 1e-3 * spacing;
        return { nodes, period: wraps ? length : undefined, beyond: 'edge' };
      }
      if (!given.outside && (first > axis.to || last < axis.from || !this.hasDecayed(n))) {
        throw this.refusal(
          `covers ${axis.name} from ${first} to ${last}, and the box is [${axis.from}, ${axis.to}]. Check the units, or add "outside: zero" or "outside: edge".`,
        );
      }
      this.isExtended = true;
      return { nodes, beyond: given.outside ?? 'zero' };
    });
    this.interpolant = new Interpolant(data.values, lines);
  }

  /** What was done to bring it onto the grid, if anything. */
  noteFor(grid: Grid): string | undefined {
    const isSame = grid.every(
      ({ first, spacing, count }, axis) =>
        this.coordinates[axis].length === count &&
        this.coordinates[axis].every((value, n) => Math.abs(value - first - n * spacing) <= ON_NODE * spacing),
    );
    if (isSame) return undefined;
    const [from, to] = [this.coordinates.map(({ length }) => length), grid.map(({ count }) => count)].map((counts) =>
      counts.join(' × '),
    );
    const beyond = this.isExtended
      ? ` Beyond its range it ${this.given.outside === 'edge' ? 'keeps its last values' : 'is zero'}.`
      : '';
    return `${this.key}: ${this.given.file} was resampled from ${from} points onto the grid's ${to}, by local polynomials.${beyond}`;
  }
}
