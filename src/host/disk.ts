import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { appendFile, mkdir, readdir, rename, rm, stat, truncate, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { mebibytes } from '../backend/backend';
import { InputError } from '../formula/errors';
import { MOST } from '../formula/limits';
import type { Reader } from '../io/data';
import { RUN_FILES, type Store } from '../io/store';
import { StoredRun } from '../io/stored';

const reasonOf = (error: unknown): string => (error as Error).message;

/** A run's folder on disk. */
export class DiskFolder implements Store {
  /** `partial` ends the name of a file while it is being written. */
  private constructor(
    private readonly root: string,
    private readonly partial = '.partial',
  ) {}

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

  /** A folder that holds a run already, or that is for other output. */
  static open(root: string): DiskFolder {
    return new DiskFolder(root);
  }

  /** A folder into which other processes may put the same files at the same time. */
  static shared(root: string): DiskFolder {
    return new DiskFolder(root, `.${randomUUID()}.partial`);
  }

  private async writing(
    path: string,
    work: (target: string) => Promise<void>,
    undo: (target: string) => Promise<void>,
  ): Promise<void> {
    const target = join(this.root, path);
    try {
      await work(target);
    } catch (error) {
      await undo(target).catch(() => undefined);
      const isFull = ['ENOSPC', 'EDQUOT', 'EFBIG'].includes((error as NodeJS.ErrnoException).code!);
      const next = existsSync(join(this.root, RUN_FILES.checkpoint))
        ? `What was written is whole: go on with "townes resume ${this.root}".`
        : 'Then try again.';
      throw new Error(
        `${target} cannot be written (${reasonOf(error)}). ${isFull ? 'The disk is full, so free some space' : 'Check the folder'}. ${next}`,
        { cause: error },
      );
    }
  }

  put(path: string, content: Uint8Array | string, durable = false): Promise<void> {
    const replace = async (target: string): Promise<void> => {
      await mkdir(dirname(target), { recursive: true });
      await writeFile(target + this.partial, content, { flush: durable });
      await rename(target + this.partial, target);
    };
    return this.writing(path, replace, (target) => rm(target + this.partial));
  }

  async append(path: string, content: Uint8Array | string): Promise<void> {
    const { size } = await stat(join(this.root, path));
    return this.writing(
      path,
      (target) => appendFile(target, content),
      (target) => truncate(target, size),
    );
  }

  remove(path: string): Promise<void> {
    return rm(join(this.root, path), { force: true });
  }
}

/** Reads files by their paths from `root`. */
export function diskReader(root: string, most = MOST.fileBytes): Reader {
  return (path) => {
    const target = resolve(root, path);
    try {
      const status = statSync(target);
      if (status.isDirectory()) return undefined;
      if (!status.isFile()) throw new InputError('it is a device or a pipe. Give a plain file.');
      if (status.size > most) throw new InputError(`it is over ${mebibytes(most)}. Use a smaller file.`);
      return readFileSync(target);
    } catch (error) {
      if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code!)) return undefined;
      throw error instanceof InputError
        ? error
        : new InputError(`it cannot be read (${reasonOf(error)}). Check its permissions.`);
    }
  };
}

/** Does something with the run in a folder. Complaints about the folder name it. */
export function fromStored<Value>(folder: string, take: (run: StoredRun) => Value): Value {
  try {
    const run = StoredRun.at(diskReader(folder, Infinity));
    if (!run) throw new InputError('there is no run here. Give the folder that "townes run" wrote.');
    return take(run);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${folder}: ${error.message}`) : error;
  }
}
