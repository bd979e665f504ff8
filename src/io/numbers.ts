/** Arrays of numbers as binary files hold them. */
import { InputError } from '../formula/errors';
import { MOST } from '../formula/limits';

/** As (re, im) pairs, with the last index running fastest. */
export interface NumberArray {
  readonly shape: readonly number[];
  readonly values: Float64Array;
}

/** NumPy's codes: a kind, and the bytes of one number. */
const GETTERS = {
  f4: 'getFloat32',
  f8: 'getFloat64',
  i1: 'getInt8',
  i2: 'getInt16',
  i4: 'getInt32',
  i8: 'getBigInt64',
  u1: 'getUint8',
  b1: 'getUint8',
  u2: 'getUint16',
  u4: 'getUint32',
  u8: 'getBigUint64',
} as const;

export type NumberType = keyof typeof GETTERS;

export const isNumberType = (code: string): code is NumberType => Object.hasOwn(GETTERS, code);

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const sizeOf = (shape: readonly number[]): number => shape.reduce((a, b) => a * b, 1);

export const CUT_SHORT = 'it is damaged or cut short. Save it again.';

/** The nth number, of `count` that must be there. */
export function numberReader(
  bytes: Uint8Array,
  type: NumberType,
  isLittle: boolean,
  count: number,
): (n: number) => number {
  const [view, width, getter] = [viewOf(bytes), Number(type[1]), GETTERS[type]];
  if (count * width > bytes.length) throw new InputError(CUT_SHORT);
  if (count > 2 * MOST.points) throw new InputError(`it holds over ${MOST.points} values. Save a smaller array.`);
  return (n) => Number(view[getter](n * width, isLittle));
}

/** `isFortran`: the file's first index runs fastest. */
export function gatherArray(
  shape: readonly number[],
  isFortran: boolean,
  re: (n: number) => number,
  im?: (n: number) => number,
): NumberArray {
  const values = new Float64Array(2 * sizeOf(shape));
  for (let point = 0; 2 * point < values.length; point++) {
    let stored = isFortran ? 0 : point;
    for (let axis = shape.length - 1, rest = point; isFortran && axis >= 0; rest = Math.floor(rest / shape[axis--])) {
      stored = stored * shape[axis] + (rest % shape[axis]);
    }
    values[2 * point] = re(stored);
    values[2 * point + 1] = im?.(stored) ?? 0;
  }
  return { shape, values };
}

export const realParts = (values: Float64Array): Float64Array => values.filter((_, at) => at % 2 === 0);
