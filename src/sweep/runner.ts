/** Runs members: small ones together, the others one by one, and each that has begun from its checkpoint. */
import { TooLarge, type Machine } from '../backend/backend';
import { Unshared } from '../backend/batch';
import { nodePlatform } from '../host/dawn';
import { DiskFolder } from '../host/disk';
import { resumeIn, runInto, type Placed } from '../host/folder-run';
import { loadData, type Reader } from '../io/data';
import { RUN_FILES } from '../io/store';
import { referencesOf, type DataSets } from '../problem/data';
import type { Scenario } from '../problem/schema';
import { planJob, type Job } from '../run/job';
import { chooseBackend, NoAdapter } from '../run/platform';
import { batchSize, kinshipOf, loadTogether } from '../run/together';
import type { Definition } from './definition';
import { ifSound, type Member } from './member';

/** Members that wait for a batch to fill take memory, so no more than these do. */
const MOST_WAITING = 512;

interface Planned {
  readonly member: Member;
  readonly job: Job;
}

export type Watching = Pick<Placed, 'signal' | 'checkpointEvery' | 'onProgress'>;

export class Runner {
  /** How many members each batch had. */
  readonly batches: number[] = [];
  private latest?: { references: string; data: DataSets };

  constructor(
    private readonly settings: Definition['settings'],
    private readonly read: Reader,
    private readonly watching: Watching,
    private readonly onEnd: (member: Member) => void,
  ) {}

  private get isStopped(): boolean {
    return this.watching.signal?.aborted ?? false;
  }

  async run(members: readonly Member[]): Promise<void> {
    const waiting = new Map<string, Planned[]>();
    const flush = async (...kinships: string[]): Promise<void> => {
      for (const kinship of kinships) {
        await this.together(waiting.get(kinship)!);
        waiting.delete(kinship);
      }
    };
    for (const member of members) {
      if (this.isStopped) return;
      const job = this.settings.browser || member.hasBegun ? undefined : this.plan(member);
      const kinship = job && kinshipOf(job);
      if (!kinship) {
        await this.alone(member);
        continue;
      }
      waiting.set(kinship, [...(waiting.get(kinship) ?? []), { member, job }]);
      if (waiting.get(kinship)!.length >= batchSize(job)) await flush(kinship);
      else if ([...waiting.values()].flat().length >= MOST_WAITING) await flush(...waiting.keys());
    }
    await flush(...waiting.keys());
  }

  private dataOf(scenario: Scenario): DataSets {
    const references = JSON.stringify([referencesOf(scenario), 'y' in scenario.domain]);
    if (this.latest?.references !== references) this.latest = { references, data: loadData(scenario, this.read) };
    return this.latest.data;
  }

  private plan(member: Member): Job | undefined {
    return ifSound(() => {
      const { scenario } = member;
      return planJob(scenario, this.dataOf(scenario));
    });
  }

  private async together(group: readonly Planned[]): Promise<void> {
    const machines = group.length > 1 && !this.isStopped ? await this.load(group) : [];
    if (machines.length > 0) this.batches.push(group.length);
    const ends = await Promise.allSettled(
      machines.map((machine, n) => {
        const { member, job } = group[n];
        return this.attempt(member, { job, machine }).finally(() => machine.dispose());
      }),
    );
    // What went wrong in a batch may be another member's doing, so only a run alone can fail.
    for (const [n, { member }] of group.entries()) if (ends[n]?.status !== 'fulfilled') await this.alone(member);
  }

  private async load(group: readonly Planned[]): Promise<Machine[]> {
    const backend = await chooseBackend(this.settings, nodePlatform);
    const jobs = group.map(({ job }) => job);
    return loadTogether(jobs, backend).catch((error: unknown) => {
      if (error instanceof TooLarge || error instanceof Unshared) return [];
      throw error;
    });
  }

  private async alone(member: Member): Promise<void> {
    if (this.isStopped) return;
    try {
      await this.attempt(member);
    } catch (error) {
      if (error instanceof NoAdapter) throw error;
      await member.setFailure((error as Error).message);
      this.onEnd(member);
    }
  }

  private async attempt(member: Member, shared?: Pick<Placed, 'job' | 'machine'>): Promise<void> {
    const { scenario, path } = member;
    const order = { ...this.settings, ...this.watching, ...shared };
    const disk = DiskFolder.open(path);
    await member.setFailure();
    const { summary } = ifSound(() => member.stored?.checkpoint())
      ? await resumeIn(path, [], order)
      : await runInto(disk, scenario, { ...order, data: this.dataOf(scenario) });
    // Estimates that were cut short must not pass for finished.
    if (summary.verify && this.isStopped) await disk.remove(RUN_FILES.summary);
    this.onEnd(member);
  }
}
