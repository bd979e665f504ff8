/** Frames as a Zarr group in format 2, with the attributes that xarray reads. */
import { bytesOf, type Precision } from '../backend/backend';
import type { Frame } from '../run/frame';
import type { Store } from './store';
import type { StoredRun } from './stored';

/** Times in a chunk of `t`. */
const TIME_CHUNK = 1024;

interface Layout {
  readonly dtype: string;
  readonly dimensions: readonly string[];
  /** Of one frame, or of the whole array if it has no `t`. */
  readonly shape: readonly number[];
}

export class ZarrWriter {
  private frames = 0;
  private readonly times = new Float64Array(TIME_CHUNK);
  private readonly arrays = new Map<string, Layout>();

  constructor(
    private readonly store: Store,
    private readonly root: string,
    private readonly precision: Precision,
    private readonly attributes: Readonly<Record<string, unknown>>,
    /** Whether the grid changes from frame to frame. */
    private readonly moves: boolean,
  ) {}

  /** Goes on after the first `frames` of a stored run. Any later ones stay until the next is appended. */
  takeUp(stored: StoredRun, frames: number): void {
    this.frames = frames;
    for (let frame = frames - (frames % TIME_CHUNK); frame < frames; frame++)
      this.times[frame % TIME_CHUNK] = stored.timeOf(frame);
  }

  /** The chunks go first and the shapes last, so the group is whole at every moment. */
  async append(frame: Frame): Promise<void> {
    const axes = Object.entries(frame.y ? { y: frame.y, x: frame.x } : { x: frame.x });
    const put = (name: string, chunk: readonly number[], values: Float32Array | Float64Array): Promise<void> =>
      this.store.put(`${this.root}/${name}/${chunk.join('.')}`, bytesOf(values));
    const isFirst = this.arrays.size === 0;
    if (isFirst) {
      for (const [name, values] of axes) {
        this.arrays.set(name, { dtype: '<f8', dimensions: [name], shape: [values.length] });
        if (this.frames === 0) await put(name, [0], values);
        if (this.moves)
          this.arrays.set(`${name}_nodes`, { dtype: '<f8', dimensions: ['t', name], shape: [values.length] });
      }
      const dimensions = ['t', ...axes.map(([name]) => name)];
      const layout = {
        dtype: this.precision === 'single' ? '<c8' : '<c16',
        dimensions,
        shape: axes.map(([, values]) => values.length),
      };
      for (const name of Object.keys(frame.fields)) this.arrays.set(name, layout);
      this.arrays.set('t', { dtype: '<f8', dimensions: ['t'], shape: [] });
    }
    for (const [name, values] of Object.entries(frame.fields)) {
      await put(
        name,
        [this.frames, ...axes.map(() => 0)],
        this.precision === 'single' ? new Float32Array(values) : values,
      );
    }
    for (const [name, values] of this.moves ? axes : []) await put(`${name}_nodes`, [this.frames, 0], values);
    this.times[this.frames % TIME_CHUNK] = frame.t;
    await put('t', [Math.floor(this.frames / TIME_CHUNK)], this.times);
    this.frames++;
    await this.writeMetadata(isFirst);
  }

  private async writeMetadata(isFirst: boolean): Promise<void> {
    const fixed: Record<string, unknown> = { '.zgroup': { zarr_format: 2 }, '.zattrs': this.attributes };
    const growing: Record<string, unknown> = {};
    for (const [name, { dtype, dimensions, shape }] of this.arrays) {
      const grows = dimensions[0] === 't';
      fixed[`${name}/.zattrs`] = { _ARRAY_DIMENSIONS: dimensions };
      // A fill value would make xarray read that number as missing.
      (grows ? growing : fixed)[`${name}/.zarray`] = {
        zarr_format: 2,
        dtype,
        shape: grows ? [this.frames, ...shape] : shape,
        chunks: grows ? [name === 't' ? TIME_CHUNK : 1, ...shape] : shape,
        order: 'C',
        compressor: null,
        filters: null,
        fill_value: null,
      };
    }
    const consolidated = { '.zmetadata': { zarr_consolidated_format: 1, metadata: { ...fixed, ...growing } } };
    for (const [path, content] of Object.entries({
      ...(isFirst ? fixed : {}),
      ...growing,
      ...consolidated,
    })) {
      await this.store.put(`${this.root}/${path}`, JSON.stringify(content, null, 2));
    }
  }
}
