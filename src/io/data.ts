/** Reads the data files that a scenario refers to, whatever their format. */
import { zipSync } from 'fflate';
import { didYouMean, InputError } from '../formula/errors';
import { mapReferences, type DataSet, type DataSets, type Reference } from '../problem/data';
import type { Scenario } from '../problem/schema';
import { isZip, unzip } from './archive';
import { fromColumns } from './columns';
import { isMat, readMat } from './mat';
import { isNpy, readNpy, writeNpy } from './npy';
import { gatherArray, realParts, sizeOf, type NumberArray } from './numbers';
import { frameNumber, StoredRun } from './stored';
import { readTable, roleOf } from './table';
import { decodeText } from './text';

/** A file's content, or nothing if there is no such file. */
export type Reader = (path: string) => Uint8Array | undefined;

export const readerOf =
  (files: Readonly<Record<string, Uint8Array>> = {}): Reader =>
  (path) =>
    Object.hasOwn(files, path) ? files[path] : undefined;

const NO_NUMBERS = 'it holds no array of real or complex numbers. Save one, of 32 or 64 bits.';

/** Rows of y, or in 1D a row or a column. A leading index counts frames. */
function fromArray(
  { shape: whole, values: all }: NumberArray,
  reference: Reference,
  dimensions: number,
  isMatlab = false,
): DataSet {
  if (reference.columns && whole.length === 2) return fromColumns({ shape: whole, values: all }, reference, dimensions);
  let [shape, values] = [whole.filter((extent) => extent !== 1), all];
  if (shape.length === dimensions + 1 && reference.frame !== undefined) {
    // MATLAB's frames are its last index.
    const count = shape.splice(isMatlab ? -1 : 0, 1)[0];
    const [frame, size] = [frameNumber(reference.frame, count), sizeOf(shape)];
    values = new Float64Array(2 * size).map(
      (_, at) => all[2 * (isMatlab ? (at >> 1) * count + frame : frame * size + (at >> 1)) + (at % 2)],
    );
  }
  if (shape.length !== dimensions || values.length === 0) {
    const advice =
      shape.length === dimensions + 1
        ? `If it holds frames, choose one with "frame"${dimensions === 1 ? '; if columns, name them with columns: [x, re, im]' : ''}.`
        : 'Save one of that shape.';
    throw new InputError(`its array has the shape (${whole.join(', ')}), and the domain is ${dimensions}D. ${advice}`);
  }
  if (dimensions === 2 && reference.transpose) {
    const turned = values;
    ({ shape, values } = gatherArray(
      [shape[1], shape[0]],
      true,
      (n) => turned[2 * n],
      (n) => turned[2 * n + 1],
    ) as { shape: number[]; values: Float64Array });
  }
  return { counts: [shape.at(-1)!, dimensions === 2 ? shape[0] : 1], values };
}

/** Coordinates given as a list, or as the matrix that meshgrid makes. */
function coordinatesIn({ shape, values }: NumberArray, axis: number, reference: Reference): Float64Array {
  if (shape.filter((extent) => extent > 1).length < 2) return realParts(values);
  const { counts, values: grid } = fromArray({ shape, values }, { ...reference, columns: undefined }, 2);
  return Float64Array.from({ length: counts[axis] }, (_, n) => grid[2 * n * (axis === 0 ? 1 : counts[0])]);
}

function fromNamed(
  arrays: ReadonlyMap<string, NumberArray>,
  reference: Reference,
  dimensions: number,
  isMatlab = false,
): DataSet {
  const { key, name } = reference;
  const names = [...arrays.keys()].filter(
    (each) => !/^[xyt](_nodes)?$/i.test(each) && arrays.get(each)!.values.length > 2,
  );
  const chosen = key ?? (names.length === 1 ? names[0] : name);
  if (key === undefined && names.length === 0) throw new InputError(NO_NUMBERS);
  if (!arrays.has(chosen)) {
    throw new InputError(
      `it holds ${[...arrays.keys()].join(', ')}${key === undefined ? '' : `, and no "${key}"`}.${didYouMean(chosen, names)} Choose one with "key".`,
    );
  }
  const data = fromArray(arrays.get(chosen)!, reference, dimensions, isMatlab);
  const given = ['x', 'y'].slice(0, dimensions).map((axis) => arrays.get(axis) ?? arrays.get(axis.toUpperCase()));
  if (given.every((each) => !each)) return data;
  const [x, y] = given.map((each, axis) => each && coordinatesIn(each, axis, reference));
  if (x?.length !== data.counts[0] || (dimensions === 2 && y?.length !== data.counts[1])) {
    const lengths = [x, y]
      .slice(0, dimensions)
      .map((each, axis) => `${each?.length ?? 'no'} ${'xy'[axis]}`)
      .join(' and ');
    throw new InputError(
      `it has ${lengths}, which does not fit "${chosen}" of shape (${arrays.get(chosen)!.shape.join(', ')}). Give a row for each y, or add "transpose: true".`,
    );
  }
  return { ...data, x, y };
}

function fromRun(run: StoredRun, { name, key, frame = -1 }: Reference, dimensions: number): DataSet {
  const { x, y, fields } = run.frame(frameNumber(frame, run.frames));
  const names = Object.keys(fields);
  const chosen = key ?? (names.length === 1 ? names[0] : name);
  if (!names.includes(chosen)) throw new InputError(`its fields are ${names.join(', ')}. Choose one with "key".`);
  if ((y ? 2 : 1) !== dimensions)
    throw new InputError(`it is a run in ${y ? 2 : 1}D, and the domain is ${dimensions}D. Use a run of the same kind.`);
  return { counts: [x.length, y?.length ?? 1], values: fields[chosen], x, y };
}

function fromBytes(bytes: Uint8Array, reference: Reference, dimensions: number): DataSet {
  if (isMat(bytes)) return fromNamed(readMat(bytes), reference, dimensions, true);
  if (isNpy(bytes)) {
    const array = readNpy(bytes);
    if (!array) throw new InputError(NO_NUMBERS);
    return fromArray(array, reference, dimensions);
  }
  if (isZip(bytes)) {
    const entries = unzip(bytes);
    if (entries.has('[Content_Types].xml')) throw new InputError('it is a workbook. Save the sheet as CSV.');
    const run = StoredRun.within(entries);
    if (run) return fromRun(run, reference, dimensions);
    const arrays = [...entries].map(
      ([path, content]) => [path.replace(/\.npy$/, ''), isNpy(content) && readNpy(content)] as const,
    );
    return fromNamed(new Map(arrays.flatMap(([name, array]) => (array ? [[name, array]] : []))), reference, dimensions);
  }
  const table = readTable(decodeText(bytes), reference.decimal);
  const [rows, width] = table.shape;
  const isMatrix = dimensions === 1 ? rows === 1 || width === 1 : !table.header?.some((name) => roleOf(name) === 'x');
  return isMatrix && !reference.columns
    ? fromArray(table, reference, dimensions)
    : fromColumns(table, reference, dimensions);
}

/** With finite values, and coordinates that increase. */
function checked(data: DataSet): DataSet {
  const { counts } = data;
  const bad = data.values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw new InputError(`its value number ${(bad >> 1) + 1} is not finite. Replace it.`);
  const falls = [data.x, data.y].map((nodes, axis) => {
    if (!nodes) return false;
    const turn = nodes.findIndex(
      (value, n) => n > 0 && !((value - nodes[n - 1]) * (nodes[1] - nodes[0]) > 0 && Number.isFinite(value - nodes[0])),
    );
    if (turn >= 0 || nodes.length < 2)
      throw new InputError(
        `its ${'xy'[axis]} does not keep rising or falling, at ${nodes.at(turn)}. Sort it, and give each place once.`,
      );
    return nodes[1] < nodes[0];
  });
  if (!falls.includes(true)) return data;
  const index = (n: number, axis: number): number => (falls[axis] ? counts[axis] - 1 - n : n);
  const values = data.values.map(
    (_, at) =>
      data.values[
        2 * (index(Math.floor(at / 2 / counts[0]), 1) * counts[0] + index((at >> 1) % counts[0], 0)) + (at % 2)
      ],
  );
  return { counts, values, x: data.x?.toSorted(), y: data.y?.toSorted() };
}

export function loadData(scenario: Scenario, read: Reader): DataSets {
  const dimensions = scenario.domain.y ? 2 : 1;
  const sets: Record<string, DataSet> = {};
  mapReferences(scenario, (reference) => {
    const { file, place } = reference;
    try {
      const bytes = read(file);
      const run = bytes ? undefined : StoredRun.at((path) => read(`${file.replace(/fields\.zarr\/?$/, '.')}/${path}`));
      if (!bytes && !run)
        throw new InputError(
          'there is no such file, nor a run of that name. Paths start from the folder of the scenario.',
        );
      sets[place] = checked(run ? fromRun(run, reference, dimensions) : fromBytes(bytes!, reference, dimensions));
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${place}: ${file}: ${error.message}`) : error;
    }
    return reference;
  });
  return sets;
}

/** The scenario with its data as .npz files of its own, so that a run's folder needs nothing outside it. */
export function withOwnData(
  scenario: Scenario,
  sets: DataSets,
  folder: string,
): { scenario: Scenario; files: Map<string, Uint8Array> } {
  const files = new Map<string, Uint8Array>();
  const own = mapReferences(scenario, ({ place, outside }) => {
    const { counts, values, x, y } = sets[place];
    const arrays = {
      'values.npy': writeNpy(counts.toReversed(), values),
      ...(x && { 'x.npy': writeNpy([x.length], x) }),
      ...(y && { 'y.npy': writeNpy([y.length], y) }),
    };
    // The number keeps V and v apart where file names have no case.
    const file = `${folder}/${files.size + 1}-${place}.npz`;
    files.set(file, zipSync(arrays, { level: 0 }));
    return { file, ...(outside && { outside }) };
  });
  return { scenario: own, files };
}
