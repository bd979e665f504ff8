/** NumPy's .npy format. */
import { bytesOf } from '../backend/backend';
import { InputError } from '../formula/errors';
import { CUT_SHORT, gatherArray, isNumberType, numberReader, sizeOf, viewOf, type NumberArray } from './numbers';
import { encodeText, joinBytes } from './text';

export const isNpy = (bytes: Uint8Array): boolean => String.fromCharCode(...bytes.subarray(0, 6)) === '\x93NUMPY';

/** Nothing if it holds no numbers. */
export function readNpy(bytes: Uint8Array): NumberArray | undefined {
  if (bytes.length < 12) throw new InputError(CUT_SHORT);
  const start = bytes[6] === 1 ? 10 + viewOf(bytes).getUint16(8, true) : 12 + viewOf(bytes).getUint32(8, true);
  const header = new TextDecoder().decode(bytes.subarray(10, Math.min(start, 2 ** 16)));
  const [, order, code] = /'descr':\s*'([<>|=])(\w+)'/.exec(header) ?? [];
  const shape = /'shape':\s*\(([\d,\sL]{0,200})\)/
    .exec(header)?.[1]
    .split(',')
    .filter((each) => each.trim())
    .map((each) => parseInt(each));
  if (!shape?.every(Number.isSafeInteger)) throw new InputError(CUT_SHORT);
  const isComplex = code === 'c8' || code === 'c16';
  const type = isComplex ? `f${Number(code.slice(1)) / 2}` : code;
  if (!isNumberType(type)) return undefined;
  const at = numberReader(bytes.subarray(start), type, order !== '>', sizeOf(shape) * (isComplex ? 2 : 1));
  const isFortran = /'fortran_order':\s*True/.test(header);
  return isComplex
    ? gatherArray(
        shape,
        isFortran,
        (n) => at(2 * n),
        (n) => at(2 * n + 1),
      )
    : gatherArray(shape, isFortran, at);
}

export function npyHeader(shape: readonly number[], type: 'f8' | 'c16'): Uint8Array {
  const fields = `{'descr': '<${type}', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`;
  const text = `${fields.padEnd(64 * Math.ceil((fields.length + 11) / 64) - 11)}\n`;
  return Uint8Array.of(0x93, ...encodeText('NUMPY'), 1, 0, text.length % 256, text.length >> 8, ...encodeText(text));
}

/** It is complex if there are two values for each place. */
export const writeNpy = (shape: readonly number[], values: Float64Array): Uint8Array =>
  joinBytes([npyHeader(shape, values.length > sizeOf(shape) ? 'c16' : 'f8'), bytesOf(values)]);
