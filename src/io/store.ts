/** A folder to write into. Paths are relative, with `/` between names. */
export interface Store {
  /** Replaces a file whole: a reader sees the old content or the new, and never a part. */
  put(path: string, content: Uint8Array | string): Promise<void>;
  append(path: string, text: string): Promise<void>;
}
