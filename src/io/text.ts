import { mebibytes } from '../backend/backend';
import { InputError } from '../formula/errors';
import { MOST } from '../formula/limits';

/** Text as editors, spreadsheets and instruments save it: UTF-8 or UTF-16, with or without a mark, or Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes.length > MOST.textBytes)
    throw new InputError(`it is text of over ${mebibytes(MOST.textBytes)}. Save it as .npy.`);
  const starts = (...mark: number[]): boolean => mark.every((byte, n) => bytes[n] === byte);
  const zerosAt = (parity: number): number =>
    bytes.subarray(0, 400).filter((byte, n) => byte === 0 && n % 2 === parity).length;
  const isWide = (parity: number): boolean =>
    zerosAt(parity) > Math.min(bytes.length, 400) / 4 && zerosAt(1 - parity) === 0;
  if (starts(0xff, 0xfe) || isWide(1)) return new TextDecoder('utf-16le').decode(bytes);
  if (starts(0xfe, 0xff) || isWide(0)) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

export const encodeText = (text: string): Uint8Array => new TextEncoder().encode(text);

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((total, { length }) => total + length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}
