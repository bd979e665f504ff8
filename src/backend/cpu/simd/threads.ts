/** Shares a kernel's tasks among threads. A task's result does not depend on who takes it. */

/** The host's threads. */
export interface Threads {
  /** The cores that may be used, the caller's included. */
  readonly count: number;
  /** Calls the function whose text is `source` with `message`, on a new thread that ends when it returns. */
  start(source: string, message: unknown): void;
}

export type Exports = Record<string, (task: number, scratch: number) => void>;

interface Seat {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  /** The tasks not yet taken (−1 ends the threads), the tasks done, and the kernel's number. */
  readonly control: Int32Array;
  readonly scratch: number;
}

/** It travels to other threads as text, so it may use nothing outside itself. */
function work({ module, memory, control, scratch }: Seat): void {
  const { exports } = new WebAssembly.Instance(module, { Math: Math as never, host: { memory } });
  for (let idle = 0; ;) {
    const left = Atomics.load(control, 0);
    if (left < 0) return;
    // The next kernel usually follows within microseconds, far sooner than a sleeper wakes.
    if (left === 0 && ++idle > 20_000) Atomics.wait(control, 0, 0);
    if (left === 0 || Atomics.compareExchange(control, 0, left, left - 1) !== left) continue;
    (exports as Exports)[Atomics.load(control, 2)](left - 1, scratch);
    Atomics.add(control, 1, 1);
    idle = 0;
  }
}

export class Crew {
  private readonly control = new Int32Array(new SharedArrayBuffer(12));

  /** One thread starts for each address of scratch memory. Nobody waits for them: they join in when ready. */
  constructor(threads: Threads, module: WebAssembly.Module, memory: WebAssembly.Memory, scratches: readonly number[]) {
    for (const scratch of scratches) threads.start(`${work}`, { module, memory, control: this.control, scratch });
  }

  /** The caller takes tasks too, with `own`, and returns when all are done. */
  run(kernel: number, tasks: number, own: (task: number) => void): void {
    const { control } = this;
    Atomics.store(control, 2, kernel);
    Atomics.store(control, 1, 0);
    Atomics.store(control, 0, tasks);
    Atomics.notify(control, 0);
    while (Atomics.load(control, 1) < tasks) {
      const left = Atomics.load(control, 0);
      if (left === 0 || Atomics.compareExchange(control, 0, left, left - 1) !== left) continue;
      own(left - 1);
      Atomics.add(control, 1, 1);
    }
  }

  dismiss(): void {
    Atomics.store(this.control, 0, -1);
    Atomics.notify(this.control, 0);
  }
}
