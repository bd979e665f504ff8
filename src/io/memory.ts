import type { Reader } from './data';
import type { Store } from './store';
import { encodeText, joinBytes } from './text';

/** A folder held in memory. */
export class MemoryStore implements Store {
  private readonly parts = new Map<string, Uint8Array[]>();

  readonly read: Reader = (path) => {
    const parts = this.parts.get(path);
    if (parts && parts.length > 1) parts.splice(0, Infinity, joinBytes(parts));
    return parts?.[0];
  };

  get files(): Record<string, Uint8Array> {
    return Object.fromEntries([...this.parts.keys()].map((path) => [path, this.read(path)!]));
  }

  put(path: string, content: Uint8Array | string): Promise<void> {
    this.parts.set(path, []);
    return this.append(path, content);
  }

  async append(path: string, content: Uint8Array | string): Promise<void> {
    this.parts.get(path)!.push(typeof content === 'string' ? encodeText(content) : content.slice());
  }

  async remove(path: string): Promise<void> {
    this.parts.delete(path);
  }
}
