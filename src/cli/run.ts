import { parse } from 'node:path';
import { run, type RunOptions, type Status } from '../node';
import { freshPath } from './paths';
import { Progress } from './progress';
import { report } from './report';
import { loadScenario } from './source';

interface Flags extends Pick<RunOptions, 'out' | 'backend' | 'precision' | 'plan' | 'browser' | 'force'> {
  readonly set?: string[];
  readonly json?: boolean;
}

const INTERRUPTED = 130;

/** The first Ctrl-C ends the run in order, and a later one at once. npm repeats a signal, so echoes do not count. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  let first = Infinity;
  process.on('SIGINT', () => {
    if (performance.now() - first > 1000) process.exit(INTERRUPTED);
    first = Math.min(first, performance.now());
    controller.abort();
  });
  return controller.signal;
}

function announcement({ method, adapter, precision, backend }: Status, flags: Flags): string {
  const why =
    flags.backend === 'auto' && backend === 'cpu' && flags.precision !== 'double'
      ? ', as there is no hardware GPU'
      : '';
  return `${method} on ${backend === 'cpu' ? 'the CPU' : adapter}${flags.browser ? ' in Chrome' : ''}, in ${precision} precision${why}`;
}

export async function runCommand(name: string, flags: Flags): Promise<void> {
  const scenario = loadScenario(name, flags.set);
  const out = flags.out ?? freshPath(parse(name).name);
  let progress: Progress | undefined;
  const { summary } = await run(scenario, {
    ...flags,
    out,
    signal: interruption(),
    onStart(status) {
      console.error(`${scenario.title ?? name}: ${announcement(status, flags)}`);
      progress = new Progress();
    },
    onProgress: (status) => progress?.show(status),
  }).finally(() => progress?.clear());
  console.log(flags.json ? JSON.stringify(summary, null, 2) : report(summary, out));
  if (flags.json) for (const warning of summary.warnings) console.error(`warning: ${warning}`);
  process.exitCode =
    summary.outcome === 'interrupted' ? INTERRUPTED : ['completed', 'collapsed'].includes(summary.outcome) ? 0 : 1;
}
