import { lengthOf, type DeviceArray } from '../backend/arrays';
import type { Backend, Machine } from '../backend/backend';
import { GpuMachine, type DeviceView } from '../backend/gpu/machine';
import { InputError } from '../formula/errors';
import type { Constant } from '../formula/tree';
import { controlledStep } from '../methods/control';
import { initialFields } from '../methods/initial-data';
import type { Memory, Setup } from '../methods/method';
import type { SpectralSpace } from '../methods/spectral/space';
import { coordinatesOf, sampleAt, type Grid } from '../problem/grid';
import type { Sample } from './diagnostics';
import { crop, errorsOf, windowOf, type Errors, type Frame } from './frame';
import type { Job } from './job';
import type { Leeway, Segment } from './schedule';
import { zoomIn } from './zoom';

/** Beyond these |u|² overflows, and WGSL does not promise that an overflow shows. */
const LARGEST = { gpu: 1e18, cpu: 1e150 };

/** The point in column i and row j of a frame is value `first + j·pitch + i` of the buffer's range, times `unit`. */
export interface FieldView extends DeviceView {
  readonly first: number;
  readonly pitch: number;
  readonly unit: number;
  /** The f32 words of a real: its leading part, and in double precision the trailing one. */
  readonly words: number;
}

/** All that carries over from one step to the next, in the backend's own bits. */
export interface SolverMemory {
  readonly grid: Grid;
  readonly arrays: readonly Uint8Array[];
  readonly memory?: Memory;
}

/** A job on a machine. It takes and gives everything in the user's units. */
export class Solver {
  private memory: Memory = {};

  constructor(
    readonly job: Job,
    readonly backend: Backend,
    readonly machine: Machine,
  ) {
    job.setup.space.tables.forget();
  }

  /** The part of the grid that lies in the box. */
  get grid(): Grid {
    const { tables, window } = this.job.setup.space;
    const { lengths } = this.job.units;
    return windowOf(tables.grid, window).map(({ first, spacing, count }, axis) => ({
      first: first * lengths[axis],
      spacing: spacing * lengths[axis],
      count,
    }));
  }

  /** `step` is the first, if it is known. `nudge` multiplies the initial data. */
  async begin(step?: number, nudge = 1): Promise<void> {
    const {
      fields,
      space,
      problem: { time },
    } = this.job.setup;
    const initial = await initialFields(this.job, LARGEST[this.backend.kind]);
    initial.forEach((values, n) =>
      this.machine.write(fields[n], nudge === 1 ? values : values.map((value) => value * nudge)),
    );
    const first = (step ?? 0) / this.job.units.time;
    space.tables.refresh(this.machine, first);
    await this.job.stepper.begin?.(this.machine, time.start, first || 1e-9 * (time.end - time.start), this.memory);
  }

  async take(time: number, { step, count }: Segment): Promise<void> {
    const { setup, stepper, units } = this.job;
    setup.space.tables.refresh(this.machine, step / units.time);
    await stepper.advance(this.machine, time / units.time, step / units.time, count, this.memory);
  }

  /** Steps of the method's own choosing, until it passes `soon` or lands on `until`. */
  async steer(start: number, { until, soon, most }: Leeway): Promise<Segment> {
    const { setup, stepper, units } = this.job;
    const given = (setup.problem.time.step as Constant).re;
    let segment = { end: start, step: 0, count: 0 };
    do {
      const { end, step } = await controlledStep(
        stepper.control!,
        this.machine,
        segment.end / units.time,
        until / units.time,
        given,
        this.memory,
      );
      segment = { end: end * units.time, step: step * units.time, count: segment.count + 1 };
    } while (segment.end < Math.min(until, soon - segment.step / 2) && segment.count < most);
    return segment;
  }

  isSound({ mass, peak }: Sample): boolean {
    return Number.isFinite(mass) && peak / this.job.units.field < LARGEST[this.backend.kind];
  }

  async zoom(): Promise<void> {
    await zoomIn(this.job.setup as Setup<SpectralSpace>, this.machine);
    this.job.setup.space.tables.refresh(this.machine);
  }

  async frame(t: number): Promise<Frame> {
    const {
      setup: { fields, space },
      units,
    } = this.job;
    const values = (await this.machine.read(...fields)).map((whole) => crop(whole, space.tables.grid, space.window));
    const [even, y] = this.grid.map(coordinatesOf);
    const x = space.position
      ? (await this.machine.read(space.position))[0].map((node) => node * units.lengths[0])
      : even;
    const scaled = (each: Float64Array): Float64Array =>
      units.field === 1 ? each : each.map((value) => value * units.field);
    return { t, x, y, fields: Object.fromEntries(fields.map((field, n) => [field.name, scaled(values[n])])) };
  }

  /** Each point's share of a cell, unless they are all 1. */
  private get shares(): Float64Array | undefined {
    const { space } = this.job.setup;
    return space.shares && crop(space.shares(), space.tables.grid, space.window);
  }

  /** Against the exact solution, if there is one. The frame is on the present grid. */
  errorsOf({ t, x, y, fields }: Frame): Errors | null {
    const { exact } = this.job.problem;
    const [{ spacing }] = this.grid;
    const widths = x.map((node, n) => ((x[n + 1] ?? node) - (x[n - 1] ?? node)) / 2 / spacing);
    return exact
      ? errorsOf(
          Object.values(fields),
          exact.map((formula) => sampleAt(formula, [x, y], t)),
          this.grid,
          this.job.setup.space.position ? widths : this.shares,
        )
      : null;
  }

  view(name?: string): FieldView | undefined {
    const field = this.job.setup.fields.find((each) => name === undefined || each.name === name);
    if (!field || this.job.setup.space.position || !(this.machine instanceof GpuMachine)) return undefined;
    const [x, y] = this.job.setup.space.window ?? [];
    const [pitch] = field.shape;
    const words = this.backend.precision === 'single' ? 1 : 2;
    return {
      ...this.machine.view(field),
      first: (y?.start ?? 0) * pitch + (x?.start ?? 0),
      pitch,
      unit: this.job.units.field,
      words,
    };
  }

  private get counters(): [name: string, counter: DeviceArray][] {
    return Object.entries(this.job.stepper.counters ?? {}).filter(([, counter]) => this.machine.holds(counter));
  }

  async iterations(): Promise<Record<string, number>> {
    const { counters } = this;
    const counts = await this.machine.read(...counters.map(([, counter]) => counter)).catch(() => []);
    const rejected = this.job.stepper.control && { rejected: this.memory.rejected ?? 0 };
    return { ...Object.fromEntries(counts.map(([count], n) => [counters[n][0], count])), ...rejected };
  }

  /** Stored checkpoints rely on this order. */
  private get state(): DeviceArray[] {
    const { setup, stepper } = this.job;
    return [
      ...setup.fields,
      ...(stepper.state ?? []).filter((each) => this.machine.holds(each)),
      ...this.counters.map(([, counter]) => counter),
    ];
  }

  async save(): Promise<SolverMemory> {
    return {
      grid: this.job.setup.space.tables.grid,
      memory: { ...this.memory },
      arrays: await this.machine.save(...this.state),
    };
  }

  restore({ grid, arrays, memory }: SolverMemory, step: number): void {
    this.memory = { ...memory };
    const { state, machine } = this;
    const bytes = this.backend.precision === 'single' ? 4 : 8;
    if (state.length !== arrays.length || state.some((each, n) => lengthOf(each) * bytes !== arrays[n].length)) {
      throw new InputError(
        'The checkpoint does not fit its scenario. Start a new run from the last frame, with initial: { file: FOLDER }.',
      );
    }
    state.forEach((each, n) => machine.restore(each, arrays[n]));
    const { tables } = this.job.setup.space;
    tables.grid = grid;
    tables.refresh(machine, step / this.job.units.time);
  }
}
