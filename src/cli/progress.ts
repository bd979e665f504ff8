import type { Status } from '../node';
import { brief, duration } from './report';

const BAR = 24;

/** A bar on a terminal, and an occasional line in a log. It writes to standard error. */
export class Progress {
  private readonly started = performance.now();
  private lastShown = this.started;
  private readonly isTerminal = process.stderr.isTTY;

  /** `from` is the time at which this sitting began. */
  constructor(private readonly from: number) {}

  show({ start, end, time, sample }: Status): void {
    const now = performance.now();
    if (now - this.lastShown < (this.isTerminal ? 100 : 5000)) return;
    this.lastShown = now;
    const share = (time - start) / (end - start);
    const filled = Math.round(BAR * share);
    const left =
      time > this.from
        ? `, about ${duration(((now - this.started) / 1000) * ((end - time) / (time - this.from)))} left`
        : '';
    const line = `${'█'.repeat(filled)}${'░'.repeat(BAR - filled)} ${Math.floor(100 * share)}%  t = ${brief(time, 4)}, peak ${brief(sample.peak, 4)}${left}`;
    process.stderr.write(
      this.isTerminal ? `\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K` : `${line}\n`,
    );
  }

  clear(): void {
    if (this.isTerminal) process.stderr.write('\r\x1b[K');
  }
}
