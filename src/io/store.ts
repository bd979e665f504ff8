/** A folder to write into. Paths are relative, with `/` between names. */
export interface Store {
  /** Replaces a file whole: a reader sees the old content or the new, and never a part. `durable` also outlasts a power cut. */
  put(path: string, content: Uint8Array | string, durable?: boolean): Promise<void>;
  /** Adds all of the content, or none. */
  append(path: string, content: Uint8Array | string): Promise<void>;
  remove(path: string): Promise<void>;
}

export const RUN_FILES = {
  fields: 'fields.zarr',
  diagnostics: 'diagnostics.csv',
  summary: 'summary.json',
  scenario: 'scenario.yaml',
  overview: 'overview.png',
  checkpoint: 'checkpoint.bin',
  inputs: 'run-inputs',
};
