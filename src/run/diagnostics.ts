/** The programs that measure the fields on the device, and the reading of their results. */
import { array, countOf, lineShape, SCALAR, type DeviceArray } from '../backend/arrays';
import type { Machine } from '../backend/backend';
import { max, reduce, sum, type Operation, type Program, type Reduction } from '../backend/operations';
import { program } from '../backend/program';
import { onLine } from '../backend/views';
import { InputError } from '../formula/errors';
import { abs2, add, call, dependsOn, mul, sub, X, Y, ZERO, type Expr } from '../formula/tree';
import { TIME, type Setup, type Stepper } from '../methods/method';
import type { Space } from '../methods/space';
import { Terms } from '../methods/terms';
import { atDensities } from '../problem/densities';
import { isPeriodic } from '../problem/domain';
import { cellVolume } from '../problem/grid';
import type { Problem } from '../problem/problem';
import { volumeUnit, type Units } from '../problem/units';

/** A row of diagnostics.csv. A quantity that the equation does not define is null. */
export interface Sample {
  readonly t: number;
  readonly mass: number;
  readonly energy: number | null;
  readonly peak: number;
  readonly tail: number;
  readonly [column: string]: number | null;
}

export interface Measurement {
  readonly sample: Sample;
  /** |kinetic| + |potential|: the size of the energy, whose parts can cancel. */
  readonly energyScale: number;
  /** Those two over the mass: how fast each turns the phase. */
  readonly rates: readonly [kinetic: number, potential: number];
  /** For each periodic axis, the share of the mass that lies beside its ends. */
  readonly edges: readonly (number | undefined)[];
}

/** A field with less of the mass than this is rounding noise, whose spectrum says nothing. */
const NEGLIGIBLE_MASS = 1e-10;

type Integrals = (of: DeviceArray) => Float64Array;

/** 1 on the outermost 32nd of each end of an axis. */
function edgeStrips({ tables, shape }: Space, axis: number): Expr {
  const count = shape[axis];
  return tables.add(`edges along ${axis}`, lineShape(axis, count), 'real', () =>
    new Float64Array(count).map((_, n) => Number(Math.min(n, count - 1 - n) < count / 32)),
  );
}

/** Whether data that is uniform along the axis would stay so. */
function isUniformAlong({ equations, axes, polygon }: Problem, axis: number): boolean {
  const formulas = [
    ...equations.map(({ residual }) => residual),
    ...axes.flatMap(({ ends }) => ends.flatMap(({ value, data = [] }) => [value, ...data])),
  ];
  const isFirstOrder = equations.every(({ terms }) => terms.every(({ kind }) => kind !== 'inertia'));
  return (
    isFirstOrder &&
    !polygon &&
    axes[axis].ends.every(({ kind }) => kind === 'periodic' || kind === 'neumann') &&
    !formulas.some((each) => dependsOn(each, [X, Y][axis]))
  );
}

export class Diagnostics {
  readonly programs: readonly [measure: Program, peak: Program, ripples: Program];
  private readonly edges: (DeviceArray | undefined)[];
  private readonly ripples: (DeviceArray | undefined)[];
  private readonly peakSquared = array('peak', SCALAR, 'real');
  /** Each integral, with what multiplies its sum besides the cell's volume. */
  private readonly integrals = new Map<DeviceArray, number>();
  private readonly perField: { mass: DeviceArray; fine: DeviceArray; kinetic: DeviceArray; momenta: DeviceArray[] }[] =
    [];
  private readonly potential: DeviceArray;
  private readonly absorbed?: DeviceArray;
  private readonly own: DeviceArray[] = [];
  private readonly operations: Operation[] = [];
  private pending: Reduction[] = [];

  constructor(
    private readonly setup: Setup,
    stepper: Stepper,
    private readonly units: Units,
    integrandUnits: ReadonlyMap<string, number>,
  ) {
    const { problem, space, fields } = setup;
    const { energy, momenta } = problem.invariants;
    const density = units.field ** 2;
    const overCells = (name: string, value: Expr, unit = density): DeviceArray =>
      this.integral(name, mul(space.weight, space.inside, value), unit);
    const largest = max(
      this.peakSquared,
      mul(
        space.inside,
        fields.map(abs2).reduce((a, b) => call('max', a, b)),
      ),
    );

    const energyUnit = density / units.time ** (problem.equations[0].drag ? 2 : 1);
    const densities = stepper.densities ?? fields.map(abs2);
    const masses = fields.map((u, n) => overCells(`mass of ${u.name}`, densities[n]));
    const {
      operations,
      values: [potential, ...integrands],
    } = new Terms(setup).at(
      [(!stepper.potentialEnergy && energy?.potential) || ZERO, ...problem.diagnostics.values()],
      TIME,
    );
    this.operations.push(...(stepper.measuring ?? []), ...operations);
    this.potential = this.integral(
      'potential energy',
      stepper.potentialEnergy ?? mul(space.weight, potential),
      energyUnit,
    );
    this.absorbed = stepper.absorbed && this.integral('absorbed', stepper.absorbed, density);
    this.edges = problem.axes.map((axis, n) =>
      isPeriodic(axis) ? overCells('edge', mul(edgeStrips(space, n), add(...fields.map(abs2)))) : undefined,
    );
    [...problem.diagnostics.keys()].forEach((name, n) =>
      this.own.push(
        overCells(
          name,
          stepper.densities ? atDensities(integrands[n], fields, densities) : integrands[n],
          integrandUnits.get(name) ?? 1,
        ),
      ),
    );
    for (const [name, { value, power, isScalar }] of Object.entries(stepper.columns ?? {})) {
      const total = isScalar ? countOf(space.shape) * cellVolume(space.tables.grid) * volumeUnit(units) * density : 1;
      this.own.push(this.integral(name, value, (density * units.time ** power) / total));
    }
    this.pending.push(largest);
    this.reducePending();

    fields.forEach((u, n) => {
      const { operations, scale, fine, kinetic, momentum } = space.gradients(u, problem.equations[n]);
      this.operations.push(...operations);
      this.perField.push({
        mass: masses[n],
        fine: this.integral('tail', fine, scale * density),
        kinetic: this.integral('kinetic energy', kinetic, scale * energyUnit),
        momenta: momenta.map(({ axis }) =>
          this.integral('momentum', momentum(axis), (scale * density) / units.lengths[axis]),
        ),
      });
      this.reducePending();
    });
    this.ripples = problem.axes.map((_, axis) =>
      isUniformAlong(problem, axis) ? array('ripple', SCALAR, 'real') : undefined,
    );
    const departures = this.ripples.flatMap((ripple, axis) =>
      ripple ? [max(ripple, add(...fields.map((u) => abs2(sub(u, onLine(u, axis, 0))))))] : [],
    );
    const look = (...parts: Parameters<typeof program>): Program => ({ ...program(...parts), onlyLooks: true });
    this.programs = [
      look('diagnostics', this.operations, [TIME]),
      look('peak', [reduce(largest)]),
      look('ripples', departures.length > 0 ? [reduce(...departures)] : []),
    ];

    const columns = this.columns(() => new Float64Array(2), 0).map(([name]) => name);
    const twice = columns.find((name, index) => name === 't' || columns.indexOf(name) !== index);
    if (twice)
      throw new InputError(`diagnostics.${twice}: a column of this name is written already. Choose another name.`);
  }

  private integral(name: string, density: Expr, scale = 1): DeviceArray {
    const total = array(name, SCALAR, density.real ? 'real' : 'complex');
    this.integrals.set(total, scale);
    this.pending.push(sum(total, density));
    return total;
  }

  private reducePending(): void {
    this.operations.push({ ...reduce(...this.pending), over: this.setup.space.shape });
    this.pending = [];
  }

  private weighted(integrals: Integrals, pick: (field: (typeof this.perField)[number]) => DeviceArray): number {
    const weights = this.setup.problem.invariants.energy?.weights ?? [];
    return weights.reduce((total, weight, n) => total + weight * integrals(pick(this.perField[n]))[0], 0);
  }

  private columns(integrals: Integrals, peak: number): [name: string, value: number | null][] {
    const { fields, invariants } = this.setup.problem;
    const masses = this.perField.map((field) => integrals(field.mass)[0]);
    const mass = masses.reduce((a, b) => a + b);
    const absorbed = this.absorbed ? integrals(this.absorbed)[0] : 0;
    // What has left still counts, or the last remnant of a field would be judged as if it were the whole.
    const tails = this.perField.map(({ fine }, n) =>
      masses[n] + absorbed > NEGLIGIBLE_MASS * mass ? Math.sqrt(integrals(fine)[0] / (masses[n] + absorbed)) : 0,
    );
    const column = (name: string, value: number | null): [string, number | null] => [name, value];
    return [
      column('mass', mass),
      column(
        'energy',
        invariants.energy ? this.weighted(integrals, (field) => field.kinetic) + integrals(this.potential)[0] : null,
      ),
      column('peak', peak),
      column('tail', Math.max(...tails)),
      ...this.own.flatMap((total) => {
        const [re, im] = integrals(total);
        return total.real ? [column(total.name, re)] : [column(total.name, re), column(`${total.name}_im`, im)];
      }),
      ...(this.absorbed ? [column('absorbed', absorbed)] : []),
      ...invariants.momenta.map(({ axis }, n) =>
        column(
          `momentum_${'xy'[axis]}`,
          this.weighted(integrals, (field) => field.momenta[n]),
        ),
      ),
      ...(fields.length > 1 ? fields.map((field, n) => column(`mass_${field.name}`, masses[n])) : []),
    ];
  }

  async measure(machine: Machine, t: number): Promise<Measurement> {
    await machine.run(this.programs[0], 1, () => [t / this.units.time]);
    const totals = [...this.integrals.keys()];
    const [[peakSquared], ...sums] = await machine.read(this.peakSquared, ...totals);
    const volume = cellVolume(this.setup.space.tables.grid) * volumeUnit(this.units);
    const integrals: Integrals = (of) =>
      sums[totals.indexOf(of)].map((value) => value * volume * this.integrals.get(of)!);
    const sample = {
      t,
      ...Object.fromEntries(this.columns(integrals, Math.sqrt(peakSquared) * this.units.field)),
    } as Sample;
    const potential = Math.abs(integrals(this.potential)[0]);
    const kinetic = this.perField.reduce((total, field) => total + Math.abs(integrals(field.kinetic)[0]), 0);
    return {
      sample,
      energyScale: Math.abs(this.weighted(integrals, (field) => field.kinetic)) + potential,
      rates: [kinetic / sample.mass, potential / sample.mass],
      edges: this.edges.map((edge) => edge && integrals(edge)[0] / sample.mass),
    };
  }

  /** For each axis along which the equation is uniform, how far the fields are from uniform. Infinity for the others. */
  async ripple(machine: Machine): Promise<number[]> {
    const wanted = this.ripples.filter((each) => each !== undefined);
    await machine.run(this.programs[2]);
    const values = await machine.read(...wanted);
    return this.ripples.map((each) =>
      each ? Math.sqrt(values[wanted.indexOf(each)][0]) * this.units.field : Infinity,
    );
  }

  /** max|u| alone, which costs one reading of the fields. */
  async peak(machine: Machine): Promise<number> {
    await machine.run(this.programs[1]);
    return Math.sqrt((await machine.read(this.peakSquared))[0][0]) * this.units.field;
  }
}
