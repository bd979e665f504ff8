/** Compressed data, unpacked within limits. */
import { unzipSync, Unzlib } from 'fflate';
import { mebibytes } from '../backend/backend';
import { InputError } from '../formula/errors';
import { MOST } from '../formula/limits';
import { CUT_SHORT } from './numbers';
import { joinBytes } from './text';

export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 8;

const tooLarge = (): InputError =>
  new InputError(`it unpacks to over ${mebibytes(MOST.fileBytes)}. Save only the array that is needed.`);

function orDamaged<Value>(work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(CUT_SHORT);
  }
}

/** The sizes that the archive declares are checked before anything is unpacked. */
export function unzip(bytes: Uint8Array): Map<string, Uint8Array> {
  let [total, entries] = [0, 0];
  const count = ({ originalSize }: { originalSize: number }): boolean => {
    if ((total += originalSize) > MOST.fileBytes) throw tooLarge();
    if (++entries > MOST.archiveEntries)
      throw new InputError(`it holds over ${MOST.archiveEntries} files. Save only the array that is needed.`);
    return false;
  };
  return orDamaged(() => (unzipSync(bytes, { filter: count }), new Map(Object.entries(unzipSync(bytes)))));
}

/** Unpacks a zlib stream, which may give no more than `allowed` says on seeing its first bytes. */
export function inflate(bytes: Uint8Array, allowed: (start: Uint8Array) => number): Uint8Array {
  const parts: Uint8Array[] = [];
  let [total, most] = [0, Infinity];
  const stream = new Unzlib((part) => {
    parts.push(part);
    if (total < 8 && total + part.length >= 8) most = allowed(joinBytes(parts));
    if (most > MOST.fileBytes && most < Infinity) throw tooLarge();
    if ((total += part.length) > most) throw new InputError(CUT_SHORT);
  });
  orDamaged(() => {
    for (let at = 0; at < bytes.length; at += 2 ** 14)
      stream.push(bytes.subarray(at, at + 2 ** 14), at + 2 ** 14 >= bytes.length);
  });
  return joinBytes(parts);
}
