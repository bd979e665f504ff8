/** A sequence thinned as it grows, so that its size is bounded. The first and last entries always stay. */
export class History<Entry> {
  private kept: Entry[] = [];
  private last?: Entry;
  private seen = 0;
  private stride = 1;

  constructor(private readonly capacity: number) {}

  add(entry: Entry): void {
    this.last = entry;
    if (this.seen++ % this.stride !== 0) return;
    if (this.kept.push(entry) <= this.capacity) return;
    this.kept = this.kept.filter((_, index) => index % 2 === 0);
    this.stride *= 2;
  }

  get entries(): readonly Entry[] {
    return this.last === undefined || this.kept.at(-1) === this.last ? this.kept : [...this.kept, this.last];
  }
}
