/** A stored run's frames in other programs' formats. */
import { bytesOf } from '../backend/backend';
import { InputError } from '../formula/errors';
import type { Frame } from '../run/frame';
import { matHeader, matVariable } from './mat';
import { npyHeader, writeNpy } from './npy';
import { sizeOf } from './numbers';
import { framePicture } from './overview';
import type { Store } from './store';
import { frameNumber, type StoredRun } from './stored';

export const EXPORT_FORMATS = ['npy', 'mat', 'csv', 'png'] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** MATLAB's level 5 format holds no larger variable. */
const MOST_MAT_BYTES = 2 ** 31;

const shapeOfFrame = ({ x, y }: Frame): number[] => (y ? [y.length, x.length] : [x.length]);

export const frameNpy = (frame: Frame, name: string): Uint8Array => writeNpy(shapeOfFrame(frame), frame.fields[name]);

/** A header, and then the rows of one y at a time. */
export function* frameCsv({ x, y, fields }: Frame, name: string): Generator<string> {
  yield y ? 'x,y,re,im\n' : 'x,re,im\n';
  for (const [row, height] of (y ?? [undefined]).entries()) {
    const values = fields[name].subarray(2 * row * x.length);
    yield Array.from(x, (place, n) => `${place},${y ? `${height},` : ''}${values[2 * n]},${values[2 * n + 1]}\n`).join(
      '',
    );
  }
}

/** Writes every frame, or one. Returns the files' names. */
export async function exportFrames(
  run: StoredRun,
  store: Store,
  format: ExportFormat,
  only: number | undefined,
  rasterise: (svg: string) => Promise<Uint8Array>,
): Promise<string[]> {
  const first = run.frame(frameNumber(only ?? 0, run.frames));
  const numbers = only === undefined ? [...Array(run.frames).keys()] : [frameNumber(only, run.frames)];
  const [names, shape, stack] = [
    Object.keys(first.fields),
    shapeOfFrame(first),
    only === undefined ? [numbers.length] : [],
  ];
  const written: string[] = [];
  const put = (path: string, content: Uint8Array | string): Promise<void> =>
    store.put(written[written.push(path) - 1], content);

  if (format === 'csv' || format === 'png') {
    for (const number of numbers) {
      const frame = run.frame(number);
      for (const name of names) {
        const path = `${name}_${`${number}`.padStart(4, '0')}.${format}`;
        await put(path, format === 'png' ? await rasterise(framePicture(frame, name)) : '');
        for (const rows of format === 'csv' ? frameCsv(frame, name) : []) await store.append(path, rows);
      }
    }
    if (format === 'csv')
      await put('t.csv', `frame,t\n${numbers.map((number) => `${number},${run.timeOf(number)}\n`).join('')}`);
    return written;
  }

  const axes = (first.y ? (['x', 'y'] as const) : (['x'] as const)).flatMap((axis) => [
    { name: axis as string, shape: [first[axis]!.length], values: first[axis]! },
    ...(run.moves && only === undefined
      ? [
          {
            name: `${axis}_nodes`,
            shape: [numbers.length, first[axis]!.length],
            values: Float64Array.from(numbers.flatMap((number) => [...run.frame(number)[axis]!])),
          },
        ]
      : []),
  ]);
  const coordinates = [
    { name: 't', shape: [numbers.length], values: Float64Array.from(numbers, (number) => run.timeOf(number)) },
    ...axes,
  ];
  if (format === 'npy') {
    for (const { name, shape: own, values } of coordinates) await put(`${name}.npy`, writeNpy(own, values));
    for (const name of names) await put(`${name}.npy`, npyHeader([...stack, ...shape], 'c16'));
    for (const number of numbers) {
      for (const [name, values] of Object.entries(run.frame(number).fields))
        await store.append(`${name}.npy`, bytesOf(values));
    }
    return written;
  }

  const [points, rows] = [sizeOf(shape), first.y?.length ?? 1];
  if (16 * points * numbers.length >= MOST_MAT_BYTES)
    throw new InputError('--format mat: a variable may hold at most 2 GiB. Choose one frame with --frame, or use npy.');
  await put('fields.mat', matHeader());
  for (const { name, shape: own, values } of coordinates)
    await store.append('fields.mat', matVariable(name, [own.at(-1)!, own.length > 1 ? own[0] : 1], values));
  for (const [field, name] of names.entries()) {
    const [re, im] = [0, 1].map(() => new Float64Array(points * numbers.length));
    numbers.forEach((number, n) => {
      const values = run.frame(number).fields[name];
      for (let point = 0; point < points; point++) {
        const to = n * points + (point % first.x.length) * rows + Math.floor(point / first.x.length);
        [re[to], im[to]] = [values[2 * point], values[2 * point + 1]];
      }
    });
    // MATLAB's names have no Greek letters.
    await store.append(
      'fields.mat',
      matVariable(/^\w+$/.test(name) ? name : `field${field + 1}`, [...shape, numbers.length], re, im),
    );
  }
  return written;
}
