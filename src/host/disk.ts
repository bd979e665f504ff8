import { appendFile, mkdir, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../formula/errors';
import { RUN_FILES } from '../io/folder';
import type { Store } from '../io/store';

const reasonOf = (error: unknown): string => (error as Error).message;

/** A run's folder on disk. */
export class DiskFolder implements Store {
  private constructor(private readonly root: string) {}

  /** Checks that a run may be written to `root`. It changes nothing. */
  static async claim(root: string, force: boolean): Promise<DiskFolder> {
    if (root === '') throw new InputError('--out: the name is empty. Give a folder.');
    const present = await readdir(root).catch((error: NodeJS.ErrnoException) => {
      if (error.code === 'ENOENT') return [];
      const cause = error.code === 'ENOTDIR' ? 'is a file, or lies in one' : `cannot be read (${reasonOf(error)})`;
      throw new InputError(`--out: ${root} ${cause}. Choose another folder.`);
    });
    if (present.length > 0 && !force) {
      throw new InputError(
        `--out: ${root} is not empty. Choose another folder, or add --force to replace the run in it.`,
      );
    }
    return new DiskFolder(root);
  }

  /** Makes the folder, and removes the files of an earlier run and no others. */
  async clear(): Promise<void> {
    try {
      await mkdir(this.root, { recursive: true });
      for (const name of Object.values(RUN_FILES)) await rm(join(this.root, name), { recursive: true, force: true });
    } catch (error) {
      throw new InputError(`--out: cannot write to ${this.root} (${reasonOf(error)}). Choose another folder.`);
    }
  }

  async put(path: string, content: Uint8Array | string): Promise<void> {
    const target = join(this.root, path);
    await mkdir(dirname(target), { recursive: true });
    await writeFile(`${target}.partial`, content);
    await rename(`${target}.partial`, target);
  }

  append(path: string, text: string): Promise<void> {
    return appendFile(join(this.root, path), text);
  }
}
