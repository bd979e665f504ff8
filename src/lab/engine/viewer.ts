/** Turns a look at a field into a picture: it knows where cells lie, and leaves the pixels to a screen. */
import type { Frame, Status } from '../../index';
import { evenly, gridOf, type FieldView, type Gpu, type Outline } from '../../workbench';
import {
  aspectOf,
  cameraOf,
  lengthOf,
  levelOf,
  rangeOf,
  type Look,
  type Picture,
  type Range,
  type Window,
} from '../look';
import { CpuScreen } from './cpu-screen';
import { GpuScreen } from './gpu-screen';
import { HISTORY, type Scene, type Screen } from './screen';

/** The fields at one time, on the device or on the host. */
export interface Shown {
  readonly t: number;
  readonly grid: Status['grid'];
  /** Those of a moving mesh. */
  readonly nodes?: Float64Array;
  readonly sources: readonly (FieldView | Float64Array)[];
}

export function shownOf(frame: Frame): Shown {
  const even = evenly(frame);
  return {
    t: frame.t,
    grid: gridOf(even),
    sources: Object.values(even.fields),
    nodes: even === frame ? undefined : frame.x,
  };
}

export class Viewer {
  private screen?: Screen;
  private shown!: Shown;
  private unit = 1;
  private rows = 0;
  private latest?: { scene: Scene; extent: Window };

  /** `span` is that of the run, and `gpu` gives the device to draw with. */
  constructor(
    private readonly outline: Outline,
    private readonly span: Range,
    private readonly gpu: () => Promise<Gpu | undefined>,
  ) {}

  private get counts(): number[] {
    return [0, 1].map((axis) => this.shown.grid[axis]?.count ?? 1);
  }

  /** Copies one field, so that it can be drawn again while the run goes on. */
  async show(shown: Shown, field: number): Promise<void> {
    const gpu = await this.gpu();
    const isResized = this.shown?.grid[0].count !== shown.grid[0].count;
    this.shown = shown;
    if (this.screen && (isResized || (this.screen as Partial<GpuScreen>).gpu !== gpu)) this.dispose();
    const screen = (this.screen ??= gpu
      ? new GpuScreen(gpu, this.counts, this.outline)
      : new CpuScreen(this.counts, this.outline));
    const { sources } = shown;
    const view = sources[0] instanceof Float64Array ? undefined : sources[0];
    this.unit = this.rows > 0 ? this.unit : (view?.unit ?? this.unit);
    const inUnits = (source: Shown['sources'][number]): typeof source =>
      source instanceof Float64Array && this.unit !== 1 ? source.map((value) => value / this.unit) : source;
    const rows = Math.min(
      HISTORY.rows,
      Math.max(1, Math.round((HISTORY.rows * (shown.t - this.span[0])) / lengthOf(this.span))),
    );
    sources.forEach((source, n) => {
      if (shown.grid.length > 1 || rows <= this.rows) return;
      screen.load(inUnits(source));
      screen.remember(n, this.rows, rows);
    });
    this.rows = Math.max(this.rows, rows);
    screen.load(inUnits(sources[field]));
  }

  /** Where the cells that a look shows begin and end. */
  private extentOf({ kind, quantity }: Look): Window {
    const [x, y = kind === 'history' ? this.span : ([0, 1] as const)] = this.shown.grid.map(
      ({ first, spacing, count }, axis): Range => {
        if (quantity !== 'spectrum') return [first - spacing / 2, first + (count - 0.5) * spacing];
        const step = (2 * Math.PI) / spacing / count;
        return this.isPeriodic(axis)
          ? [-((count >> 1) + 0.5) * step, (count - (count >> 1) - 0.5) * step]
          : [0, Math.PI / spacing];
      },
    );
    return [x, y];
  }

  private isPeriodic(axis: number): boolean {
    return this.outline.axes[axis]?.walls[0] === 'periodic';
  }

  /** `top` is the modulus at the end of the colour bar. */
  async draw(look: Look, top: number): Promise<Picture> {
    const { kind, quantity, room, ratio } = look;
    const extent = this.extentOf(look);
    const window: Window =
      kind === 'profile' ? [look.window?.[0] ?? extent[0], [-0.02, 1.06]] : (look.window ?? extent);
    const counts = kind === 'history' ? [Math.min(this.counts[0], HISTORY.columns), HISTORY.rows] : this.counts;
    const cells = (length: number, axis: number): number => (length / lengthOf(extent[axis])) * counts[axis];
    const aspect = kind === 'map' ? aspectOf(window) : room[0] / room[1];
    const scene: Scene = {
      look,
      counts,
      corner: window.map(([from], axis) => cells(from - extent[axis][0], axis)),
      span: window.map((range, axis) => cells(lengthOf(range), axis)),
      rows: kind === 'history' ? this.rows : counts[1],
      turn: counts.map((count, axis) => (quantity === 'spectrum' && this.isPeriodic(axis) ? count - (count >> 1) : 0)),
      top: top / this.unit,
      pixels: [Math.min(room[0], room[1] * aspect), Math.min(room[1], room[0] / aspect)].map((size) =>
        Math.max(1, Math.round(size * ratio)),
      ),
      camera: cameraOf(look, window),
    };
    const bitmap = await this.screen!.draw(scene);
    this.latest = { scene, extent };
    return {
      bitmap,
      look,
      t: this.shown.t,
      nodes: this.shown.nodes,
      window,
      range: rangeOf(quantity, top),
      cut: kind === 'map' ? await this.cut() : undefined,
    };
  }

  /** The stored column and row of a place in the latest picture. */
  private cellAt(place: readonly number[]): number[] | undefined {
    const {
      scene: { counts, turn },
      extent,
    } = this.latest!;
    const cell = counts.map((count, axis) =>
      count === 1 ? 0 : Math.floor((count * (place[axis] - extent[axis][0])) / lengthOf(extent[axis])),
    );
    return cell.every((index, axis) => index >= 0 && index < counts[axis])
      ? cell.map((index, axis) => (index + turn[axis]) % counts[axis])
      : undefined;
  }

  private async cut(): Promise<Picture['cut']> {
    const {
      scene: { look, counts, turn, top },
      extent,
    } = this.latest!;
    const cell = look.cut && this.cellAt(look.cut.through);
    if (!cell) return undefined;
    const { axis } = look.cut!;
    const values = await this.screen!.sample(
      axis === 0 ? cell[1] * counts[0] : cell[0],
      axis === 0 ? 1 : counts[0],
      counts[axis],
    );
    const places = Array.from({ length: counts[axis] }, (_, n) => 2 * ((n + turn[axis]) % counts[axis]));
    return {
      extent: extent[axis],
      levels: places.map((at) => levelOf(look.quantity, values[at] / top, values[at + 1] / top)),
    };
  }

  async valueAt(place: readonly number[]): Promise<[re: number, im: number] | undefined> {
    const cell = this.latest && this.cellAt(place);
    const value = cell && (await this.screen!.sample(cell[1] * this.latest!.scene.counts[0] + cell[0], 1, 1));
    return value && [value[0] * this.unit, value[1] * this.unit];
  }

  dispose(): void {
    this.screen?.dispose();
    [this.screen, this.latest, this.rows] = [undefined, undefined, 0];
  }
}
