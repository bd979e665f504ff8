/** One run of a sweep: its scenario, its folder, and what that folder holds. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../formula/errors';
import { DiskFolder, diskReader } from '../host/disk';
import { RUN_FILES } from '../io/store';
import { StoredRun } from '../io/stored';
import { decodeText } from '../io/text';
import { referencesOf } from '../problem/data';
import { parseScenario } from '../problem/scenario';
import type { Scenario } from '../problem/schema';
import type { Outcome, Summary } from '../run/summary';
import { hashOf, SWEEP_FILES, type Definition } from './definition';
import type { Choice } from './vary';

/** Why a member could not run. */
const FAILURE = 'failure.txt';

/** Running the member again would not change these. */
export const isSettled = (outcome: unknown): outcome is Outcome =>
  ['completed', 'collapsed', 'unresolved', 'diverged'].includes(outcome as string);

/** Nothing, where the user's input is at fault. */
export function ifSound<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function scenarioOf({ scenario, vary }: Pick<Definition, 'scenario' | 'vary'>, choice: Choice): Scenario {
  // A whole section is set before the keys inside it.
  const settings = vary
    .map(({ key }, n) => ({ depth: key.split('.').length, text: `${key}=${choice[n]}` }))
    .sort((a, b) => a.depth - b.depth)
    .map(({ text }) => text);
  try {
    return parseScenario(scenario, settings);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message.replace(/^--set/, '--vary')) : error;
  }
}

export class Member {
  private name?: string;

  constructor(
    private readonly root: string,
    private readonly definition: Definition,
    readonly choice: Choice,
  ) {}

  get scenario(): Scenario {
    return scenarioOf(this.definition, this.choice);
  }

  /** From the sweep's folder. It ends in a hash of all that decides the result, so no other run is taken for this one. */
  get folder(): string {
    const { vary, settings, files } = this.definition;
    if (this.name === undefined) {
      const scenario = ifSound(() => this.scenario);
      const given = (scenario && ifSound(() => referencesOf(scenario))) ?? [];
      const stems = given.map(({ file }) => file.replace(/fields\.zarr\/?$/, ''));
      const data = Object.entries(files).filter(([path]) => stems.some((stem) => path.startsWith(stem)));
      const hash = hashOf(JSON.stringify([scenario ?? [this.definition.scenario, this.choice], settings, data.sort()]));
      const label = vary.map(({ key }, n) => `${key.split('.').at(-1)}=${this.choice[n]}`).join('_');
      this.name = `${label.replace(/[^\w.=+-]/g, '-').slice(0, 80)}_${hash.slice(0, 12)}`;
    }
    return `${SWEEP_FILES.members}/${this.name}`;
  }

  get path(): string {
    return join(this.root, this.folder);
  }

  /** The same member in another folder. */
  in(root: string): Member {
    return new Member(root, this.definition, this.choice);
  }

  /** A damaged run counts as none, and so is made again. */
  get stored(): StoredRun | undefined {
    return ifSound(() => StoredRun.at(diskReader(this.path, Infinity)));
  }

  get summary(): Summary | undefined {
    return ifSound(() => this.stored?.summary);
  }

  get isDone(): boolean {
    return isSettled(this.summary?.outcome);
  }

  get hasBegun(): boolean {
    return existsSync(join(this.path, RUN_FILES.checkpoint));
  }

  get failure(): string | undefined {
    const bytes = diskReader(this.path)(FAILURE);
    return bytes && decodeText(bytes).trimEnd();
  }

  setFailure(message?: string): Promise<void> {
    const disk = DiskFolder.open(this.path);
    return message === undefined ? disk.remove(FAILURE) : disk.put(FAILURE, `${message}\n`);
  }

  async forget(): Promise<void> {
    if (existsSync(this.path)) await DiskFolder.open(this.path).clear();
    await this.setFailure();
  }
}
