/** Collects dispatches into submissions, each short enough that no driver takes the device away. */
import { RECORD_HEADER, RECORD_WORDS } from '../../../shaders/module';
import { DeviceLost } from '../backend';
import type { Gpu } from './device';

export interface Dispatch {
  readonly pipeline: GPUComputePipeline;
  readonly bindings: GPUBindGroup;
  readonly size: readonly [x: number, y: number];
  readonly cost: number;
  /** Of the arrays that it reads, and of those that it writes. */
  readonly bytes: number;
}

/** The time that a submission aims for, in milliseconds; Windows resets a GPU after about 2,000. */
const SUBMISSION_TIME = 60;
/** In the units of a kernel's cost. A software adapter gets through this in a few milliseconds. */
const FIRST_BUDGET = 2e7;
const MOST_DISPATCHES = 2048;
const RING_WORDS = 2 ** 17;
/** Dynamic offsets are multiples of 256 bytes. */
const RECORD_ALIGNMENT = 64;

/** A queue that listened for the loss itself would live as long as the device. */
const losses = new WeakMap<GPUDevice, DeviceLost | undefined>();

function watch(device: GPUDevice): void {
  if (losses.has(device)) return;
  losses.set(device, undefined);
  void device.lost.then(({ message }) => losses.set(device, new DeviceLost(message)));
}

export class Queue {
  /** The host's records for the submission being collected. */
  readonly records: GPUBuffer;
  dispatches = 0;
  bytes = 0;
  submissions = 0;
  private readonly ring = new Float32Array(RING_WORDS + RECORD_WORDS);
  private readonly ringIntegers = new Uint32Array(this.ring.buffer);
  private record: { runs: number; run: number; values: Float32Array; at?: number } = {
    runs: 1,
    run: 0,
    values: new Float32Array(),
  };
  private ringEnd = 0;
  private open?: { encoder: GPUCommandEncoder; pass: GPUComputePassEncoder; cost: number; count: number };
  private budget = FIRST_BUDGET;
  private latest: Promise<void> = Promise.resolve();
  private lastFinish = 0;
  private failure?: Error;

  constructor(private readonly gpu: Gpu) {
    const { device } = gpu;
    this.records = device.createBuffer({
      size: this.ring.byteLength,
      usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST,
    });
    watch(device);
  }

  /** How many runs of a kernel that loops may share a dispatch. */
  runsAllowed(cost: number, wordsEach: number): number {
    const room = Math.floor((RECORD_WORDS - RECORD_HEADER) / Math.max(wordsEach, 4));
    return Math.max(1, Math.min(room, Math.floor(this.budget / cost)));
  }

  /** Sets the host values for the dispatches that follow. */
  setRecord(runs: number, run: number, values: Float32Array): void {
    this.record = { runs, run, values };
  }

  /** Returns whether the submission is now full, and so must be sent with `drain`. */
  add({ pipeline, bindings, size, cost, bytes }: Dispatch): boolean {
    if (!this.open) {
      const encoder = this.gpu.device.createCommandEncoder();
      this.open = { encoder, pass: encoder.beginComputePass(), cost: 0, count: 0 };
    }
    const { open, record } = this;
    if (record.at === undefined) {
      record.at = this.ringEnd;
      this.ringIntegers.set([0, record.runs, record.run], record.at);
      this.ring.set(record.values, record.at + RECORD_HEADER);
      this.ringEnd += Math.ceil((RECORD_HEADER + record.values.length) / RECORD_ALIGNMENT) * RECORD_ALIGNMENT;
    }
    open.pass.setPipeline(pipeline);
    open.pass.setBindGroup(0, bindings, [4 * record.at]);
    open.pass.dispatchWorkgroups(size[0], size[1]);
    this.dispatches++;
    this.bytes += bytes * record.runs;
    open.cost += cost * record.runs;
    return open.cost >= this.budget || ++open.count >= MOST_DISPATCHES || this.ringEnd > RING_WORDS;
  }

  /** Submits what has been collected, followed by any copies. */
  submit(copies?: (encoder: GPUCommandEncoder) => void): void {
    if (!this.open && !copies) return;
    this.open?.pass.end();
    const encoder = this.open?.encoder ?? this.gpu.device.createCommandEncoder();
    copies?.(encoder);
    if (this.ringEnd > 0) this.gpu.device.queue.writeBuffer(this.records, 0, this.ring, 0, this.ringEnd);
    this.gpu.device.queue.submit([encoder.finish()]);
    this.submissions++;
    this.open = undefined;
    this.ringEnd = 0;
    this.record.at = undefined;
  }

  /** Submits, and waits for the submission before, so that the device has work while the next is collected. */
  async drain(): Promise<void> {
    const { cost } = this.open!;
    const earlier = this.latest;
    const submitted = performance.now();
    this.submit();
    this.latest = this.gpu.device.queue.onSubmittedWorkDone().then(
      () => {
        const took = performance.now() - Math.max(submitted, this.lastFinish);
        this.lastFinish = performance.now();
        this.budget = Math.min(4 * this.budget, Math.max(FIRST_BUDGET, (cost * SUBMISSION_TIME) / Math.max(took, 0.1)));
      },
      (error: Error) => void (this.failure ??= new DeviceLost(error.message)),
    );
    await this.gpu.wait(earlier);
    this.check();
  }

  check(): void {
    const failure = this.failure ?? losses.get(this.gpu.device);
    if (failure) throw failure;
  }
}
