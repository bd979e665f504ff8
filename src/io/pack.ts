/** Values with arrays in them, as bytes: a line of JSON, followed by the arrays that it refers to. */
import { bytesOf } from '../backend/backend';
import { viewOf } from './numbers';
import { encodeText, joinBytes } from './text';

export function pack(value: unknown): Uint8Array<ArrayBuffer> {
  const arrays: Uint8Array[] = [];
  const json = JSON.stringify(value, (_, part: unknown) => {
    if (typeof part === 'number' && !Number.isFinite(part)) return { '#number': `${part}` };
    if (!(part instanceof Float64Array || part instanceof Uint8Array)) return part;
    arrays.push(bytesOf(part));
    return { [part instanceof Uint8Array ? '#bytes' : '#reals']: part.length };
  });
  return joinBytes([encodeText(`${json}\n`), ...arrays]);
}

export function unpack<Value>(bytes: Uint8Array): Value {
  let at = bytes.indexOf(10) + 1;
  const next = (length: number): Uint8Array<ArrayBuffer> => {
    if (!(at + length <= bytes.length)) throw new RangeError('The data ends early.');
    return new Uint8Array(bytes.subarray(at, (at += length)));
  };
  return JSON.parse(new TextDecoder().decode(bytes.subarray(0, at)), (_, part: Record<string, number> | null) => {
    if (part?.['#number'] !== undefined) return Number(part['#number']);
    if (part?.['#bytes'] !== undefined) return next(part['#bytes']);
    return part?.['#reals'] === undefined ? part : new Float64Array(next(8 * part['#reals']).buffer);
  }) as Value;
}

/** FNV-1a, over 32-bit words. */
export function checksum(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  let sum = 0x811c9dc5;
  for (let at = 0; at < bytes.length; at += at + 4 <= bytes.length ? 4 : 1)
    sum = Math.imul(sum ^ (at + 4 <= bytes.length ? view.getUint32(at, true) : bytes[at]), 0x01000193);
  return sum >>> 0;
}
