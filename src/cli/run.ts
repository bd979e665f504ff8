import { join, parse } from 'node:path';
import {
  exportRun,
  methods,
  resume,
  run,
  type Result,
  type ResumeOptions,
  type RunOptions,
  type Status,
} from '../node';
import { INTERRUPTED, interruption } from './interruption';
import { freshPath } from './paths';
import { Progress } from './progress';
import { remarks, report } from './report';
import { loadScenario } from './source';

interface Flags extends RunOptions {
  readonly set?: string[];
  readonly json?: boolean;
}

function announcement({ method, adapter, precision, backend }: Status, flags: Flags): string {
  const why = methods().find(({ name }) => name === method)?.cpuOnly
    ? ''
    : flags.backend === 'auto' && backend === 'cpu'
      ? ', as there is no hardware GPU'
      : '';
  return `${method} on ${backend === 'cpu' ? 'the CPU' : adapter}${flags.browser ? ' in Chrome' : ''}, in ${precision} precision${why}`;
}

/** Shows a run's progress, and then its report. */
async function follow(
  title: string,
  out: string,
  flags: Flags,
  work: (options: ResumeOptions) => Promise<Result>,
): Promise<void> {
  let progress: Progress | undefined;
  const signal = interruption();
  const { summary } = await work({
    signal,
    onStart(status) {
      console.error(`${title}: ${announcement(status, flags)}`);
      progress = new Progress(status.time);
    },
    onProgress(status) {
      progress?.show(status);
      if (!flags.verify || !['completed', 'collapsed'].includes(status.outcome!)) return;
      progress?.clear();
      console.error('Verifying, by reruns that take about ten times as long');
    },
  }).finally(() => progress?.clear());
  console.log(flags.json ? JSON.stringify(summary, null, 2) : report(summary, out));
  if (flags.json) for (const remark of remarks(summary)) console.error(remark);
  process.exitCode = signal.aborted ? INTERRUPTED : ['completed', 'collapsed'].includes(summary.outcome) ? 0 : 1;
}

export function runCommand(name: string, flags: Flags): Promise<void> {
  const { scenario, directory } = loadScenario(name, flags.set);
  const out = flags.out ?? freshPath(parse(name).name);
  return follow(scenario.title ?? name, out, flags, (options) =>
    run(scenario, { ...flags, ...options, out, directory }),
  );
}

export function resumeCommand(folder: string, flags: Flags): Promise<void> {
  return follow(folder, folder, flags, (options) => resume(folder, { ...flags, ...options }));
}

export async function exportCommand(
  folder: string,
  flags: Omit<Parameters<typeof exportRun>[1], 'out'> & { out?: string },
): Promise<void> {
  const { out = join(folder, 'export') } = flags;
  const names = await exportRun(folder, { ...flags, out });
  console.log(
    `Wrote ${names.length > 8 ? `${names[0]} and ${names.length - 1} more files` : names.join(', ')} in ${out}`,
  );
}
