/** MATLAB's level 5 files, which `save` writes with -v6 and -v7. */
import { bytesOf } from '../backend/backend';
import { InputError } from '../formula/errors';
import { inflate } from './archive';
import { CUT_SHORT, gatherArray, numberReader, sizeOf, viewOf, type NumberArray, type NumberType } from './numbers';
import { encodeText, joinBytes } from './text';

const [INT8, INT32, UINT32, DOUBLE, MATRIX, COMPRESSED] = [1, 5, 6, 9, 14, 15];
const TYPES: Readonly<Record<number, NumberType>> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
};
/** The classes from this one up to 15 are numeric. */
const DOUBLE_CLASS = 6;
const IS_COMPLEX = 0x800;
const HEADER = 128;

interface Element {
  readonly type: number;
  readonly data: Uint8Array;
}

export const isMat = (bytes: Uint8Array): boolean =>
  /^MATLAB \d\.\d MAT-file/.test(String.fromCharCode(...bytes.subarray(0, 20)));

function* elementsOf(bytes: Uint8Array, isLittle: boolean): Generator<Element> {
  for (let at = 0; at + 8 <= bytes.length;) {
    const word = viewOf(bytes).getUint32(at, isLittle);
    // Up to four bytes of data share the tag.
    const [type, size, start] =
      word >>> 16 ? [word & 0xffff, word >>> 16, at + 4] : [word, viewOf(bytes).getUint32(at + 4, isLittle), at + 8];
    if (start + size > bytes.length) throw new InputError(CUT_SHORT);
    yield { type, data: bytes.subarray(start, start + size) };
    at += type === COMPRESSED ? 8 + size : 8 * Math.max(1, Math.ceil((start - at + size) / 8));
  }
}

function readMatrix(bytes: Uint8Array, isLittle: boolean): [string, NumberArray] | undefined {
  const [flags, dimensions, name, re, im] = elementsOf(bytes, isLittle);
  const reader = (element: Element | undefined, count: number): ((n: number) => number) => {
    if (!element || !TYPES[element.type]) throw new InputError(CUT_SHORT);
    return numberReader(element.data, TYPES[element.type], isLittle, count);
  };
  const word = reader(flags, 1)(0);
  if ((word & 0xff) < DOUBLE_CLASS || (word & 0xff) > 15) return undefined;
  const rank = Math.min((dimensions?.data.length ?? 0) >> 2, 32);
  const shape = Array.from({ length: rank }, (_, n) => reader(dimensions, rank)(n));
  if (!shape.every((extent) => Number.isInteger(extent) && extent >= 0)) throw new InputError(CUT_SHORT);
  const array = gatherArray(
    shape,
    true,
    reader(re, sizeOf(shape)),
    word & IS_COMPLEX ? reader(im, sizeOf(shape)) : undefined,
  );
  return [new TextDecoder().decode(name.data), array];
}

/** Its numeric variables. */
export function readMat(bytes: Uint8Array): Map<string, NumberArray> {
  if (bytes[7] === '7'.charCodeAt(0))
    throw new InputError("it is in MATLAB's format 7.3. Save it with save(..., '-v7').");
  const isLittle = bytes[HEADER - 2] === 'I'.charCodeAt(0);
  const variables = new Map<string, NumberArray>();
  let unpacked = 0;
  const declared = (start: Uint8Array): number => unpacked + 16 + viewOf(start).getUint32(4, isLittle);
  for (const element of elementsOf(bytes.subarray(HEADER), isLittle)) {
    const [inner] = element.type === COMPRESSED ? elementsOf(inflate(element.data, declared), isLittle) : [element];
    unpacked += inner?.data.length ?? 0;
    const found = inner?.type === MATRIX ? readMatrix(inner.data, isLittle) : undefined;
    if (found) variables.set(...found);
  }
  return variables;
}

function tagged(type: number, ...parts: ArrayBufferView[]): Uint8Array {
  const size = parts.reduce((total, { byteLength }) => total + byteLength, 0);
  return joinBytes([Uint32Array.of(type, size), ...parts, new Uint8Array(-size & 7)].map(bytesOf));
}

export function matHeader(): Uint8Array {
  return joinBytes([
    encodeText('MATLAB 5.0 MAT-file, written by Townes'.padEnd(HEADER - 12)),
    new Uint8Array(8),
    Uint8Array.of(0, 1),
    encodeText('IM'),
  ]);
}

/** A variable, to follow the header. In `re` and `im` the first index runs fastest. */
export function matVariable(name: string, shape: readonly number[], re: Float64Array, im?: Float64Array): Uint8Array {
  const flags = tagged(UINT32, Uint32Array.of(DOUBLE_CLASS | (im ? IS_COMPLEX : 0), 0));
  const parts = (im ? [re, im] : [re]).map((part) => tagged(DOUBLE, part));
  return tagged(MATRIX, flags, tagged(INT32, Int32Array.from(shape)), tagged(INT8, encodeText(name)), ...parts);
}
