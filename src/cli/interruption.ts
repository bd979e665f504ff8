export const INTERRUPTED = 130;

/** What schedulers send before they end a job. */
const WARNINGS = ['SIGTERM', 'SIGUSR1', 'SIGUSR2'];

/** The first Ctrl-C ends the run in order, and a later one at once. npm repeats a signal, so echoes do not count. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let first = Infinity;
  process.on('SIGINT', () => {
    if (performance.now() - first > 1000) process.exit(INTERRUPTED);
    first = Math.min(first, performance.now());
    controller.abort();
  });
  for (const name of WARNINGS) process.on(name, () => controller.abort());
  return controller.signal;
}
