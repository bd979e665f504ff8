/** A draft as the text of a link: a version, then its checksum and its packed bytes, compressed, in base 64. */
import { zlibSync } from 'fflate';
import { checksum, inflate, pack, unpack } from '../workbench';
import type { Draft } from './state';

const PREFIX = '#s1.';

/** Chrome takes addresses of up to 2 MB. */
const MOST = { characters: 1.9e6, bytes: 2 ** 24 };

export const isLink = (hash: string): boolean => /^#s\d+\./.test(hash);

export function linkOf({ text, files, backend, precision }: Draft): string {
  const used = Object.fromEntries(Object.entries(files).filter(([name]) => text.includes(name)));
  const bytes = pack({ text, files: used, backend, precision });
  const digits =
    bytes.length < MOST.bytes
      ? btoa(Array.from(zlibSync(bytes), (byte) => String.fromCharCode(byte)).join(''))
      : undefined;
  if (digits === undefined || digits.length > MOST.characters)
    throw new Error("The data is too large for a link. Save the run's folder instead.");
  return `${PREFIX}${checksum(bytes).toString(36)}.${digits.replace(/=+$/, '').replaceAll('+', '-').replaceAll('/', '_')}`;
}

export function draftOf(hash: string): Draft {
  if (!hash.startsWith(PREFIX)) throw new Error('This link is from a later Townes. Open it in that version.');
  try {
    const [sum, digits] = hash.slice(PREFIX.length).split('.');
    const bytes = inflate(
      Uint8Array.from(atob(digits.replaceAll('-', '+').replaceAll('_', '/')), (letter) => letter.charCodeAt(0)),
      () => MOST.bytes,
    );
    const { text, files, backend, precision } = unpack<Draft>(bytes);
    if (
      checksum(bytes).toString(36) === sum &&
      typeof text === 'string' &&
      Object.values(files).every((each) => each instanceof Uint8Array)
    ) {
      return {
        text,
        files,
        backend: backend === 'cpu' ? 'cpu' : 'gpu',
        precision: precision === 'double' ? 'double' : 'single',
      };
    }
  } catch {
    // Whatever went wrong, the remedy is the same.
  }
  throw new Error('This link is damaged, or was cut short. Ask for it again, and copy the whole of it.');
}
