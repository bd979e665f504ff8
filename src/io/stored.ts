/** Reads a run's folder back. */
import { bytesOf } from '../backend/backend';
import { InputError } from '../formula/errors';
import { parseScenario } from '../problem/scenario';
import { FORMAT, type Scenario } from '../problem/schema';
import type { Checkpoint } from '../run/checkpoint';
import type { Sample } from '../run/diagnostics';
import type { Frame } from '../run/frame';
import type { Summary } from '../run/summary';
import type { Reader } from './data';
import { sizeOf, viewOf } from './numbers';
import { checksum, pack, unpack } from './pack';
import { RUN_FILES } from './store';
import { decodeText, joinBytes } from './text';
import Papa from 'papaparse';

/** A frame's number from the start, where a negative one counts from the end. */
export function frameNumber(wanted: number, count: number): number {
  if (wanted >= -count && wanted < count) return (wanted + count) % count;
  throw new InputError(
    `there is no frame ${wanted}: it has ${count}. Choose from 0 to ${count - 1}, or -1 for the last.`,
  );
}

interface ZarrArray {
  readonly shape: readonly number[];
  readonly chunks: readonly number[];
  readonly dtype: string;
}

export const checkpointBytes = (checkpoint: Checkpoint): Uint8Array => {
  const packed = pack(checkpoint);
  return joinBytes([packed, bytesOf(Uint32Array.of(checksum(packed)))]);
};

function refuseLater(format: unknown): void {
  if (Number(format) > FORMAT) throw new InputError(`it has format ${format}, from a later Townes. Update Townes.`);
}

const damaged = (path: string): InputError =>
  new InputError(`its ${path} is missing or damaged. Copy the folder again, whole.`);

export class StoredRun {
  private readonly metadata: Record<string, ZarrArray & { format?: number }>;

  private constructor(readonly read: Reader) {
    this.metadata = this.json<{ metadata: StoredRun['metadata'] }>(`${RUN_FILES.fields}/.zmetadata`)?.metadata ?? {};
    refuseLater(this.metadata['.zattrs']?.format);
  }

  /** Nothing if there is no run there. */
  static at(read: Reader): StoredRun | undefined {
    return [RUN_FILES.scenario, `${RUN_FILES.fields}/.zmetadata`, RUN_FILES.checkpoint].some(read)
      ? new StoredRun(read)
      : undefined;
  }

  /** In the files of an archive, at its top or in a folder. */
  static within(files: ReadonlyMap<string, Uint8Array>): StoredRun | undefined {
    const top = [...files.keys()]
      .find((path) => path.split('/').at(-1) === RUN_FILES.scenario)
      ?.slice(0, -RUN_FILES.scenario.length);
    return top === undefined ? undefined : new StoredRun((path) => files.get(top + path));
  }

  private json<Value>(path: string): Value | undefined {
    const bytes = this.read(path);
    try {
      return bytes && (JSON.parse(decodeText(bytes)) as Value);
    } catch {
      throw damaged(path);
    }
  }

  get scenario(): Scenario {
    const bytes = this.read(RUN_FILES.scenario);
    return bytes ? parseScenario(decodeText(bytes)) : this.checkpoint().scenario;
  }

  /** Missing if the run was killed. */
  get summary(): Summary | undefined {
    return this.json(RUN_FILES.summary);
  }

  /** The rows that are whole. */
  samples(): Sample[] {
    const text = decodeText(this.read(RUN_FILES.diagnostics) ?? new Uint8Array());
    const { data } = Papa.parse<Record<string, string>>(text.slice(0, Math.max(0, text.lastIndexOf('\n'))), {
      header: true,
      delimiter: ',',
    });
    return data.map(
      (row) =>
        Object.fromEntries(
          Object.entries(row).map(([name, cell]) => [name, cell === '' ? null : Number(cell)]),
        ) as Sample,
    );
  }

  get frames(): number {
    return this.metadata['t/.zarray']?.shape?.[0] ?? 0;
  }

  private chunk(name: string, first: number): Float64Array {
    const { chunks, dtype } = this.metadata[`${name}/.zarray`] ?? {};
    const path = `${RUN_FILES.fields}/${name}/${chunks?.map((_, axis) => (axis === 0 ? first : 0)).join('.')}`;
    const bytes = chunks && this.read(path);
    if (!bytes || bytes.length !== sizeOf(chunks) * Number(dtype.slice(2))) throw damaged(path);
    const { buffer } = new Uint8Array(bytes);
    return dtype === '<c8' ? new Float64Array(new Float32Array(buffer)) : new Float64Array(buffer);
  }

  timeOf(frame: number): number {
    const [size] = this.metadata['t/.zarray'].chunks;
    return this.chunk('t', Math.floor(frame / size))[frame % size];
  }

  /** Whether the grid changes from frame to frame. */
  get moves(): boolean {
    return 'x_nodes/.zarray' in this.metadata;
  }

  frame(number: number): Frame {
    const arrays = Object.entries(this.metadata).filter(
      ([path, { dtype }]) => path.endsWith('/.zarray') && dtype?.startsWith('<c'),
    );
    const axis = (name: string): Float64Array =>
      this.moves ? this.chunk(`${name}_nodes`, number) : this.chunk(name, 0);
    const fields = Object.fromEntries(
      arrays.map(([path]) => path.split('/')[0]).map((name) => [name, this.chunk(name, number)]),
    );
    return { t: this.timeOf(number), x: axis('x'), y: 'y/.zarray' in this.metadata ? axis('y') : undefined, fields };
  }

  checkpoint(): Checkpoint {
    const bytes = this.read(RUN_FILES.checkpoint);
    const advice = 'Start a new run from its last frame, with initial: { file: FOLDER } and time.start.';
    if (!bytes) throw new InputError(`it holds no checkpoint. ${advice}`);
    const packed = bytes.subarray(0, -4);
    if (bytes.length < 8 || checksum(packed) !== viewOf(bytes).getUint32(packed.length, true))
      throw new InputError(`its ${RUN_FILES.checkpoint} is damaged. ${advice}`);
    const checkpoint = unpack<Checkpoint>(packed);
    refuseLater(checkpoint.versions.format);
    return checkpoint;
  }
}
