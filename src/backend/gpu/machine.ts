import type { NumberFormat } from '../../../shaders/format';
import type { Kernel } from '../../../shaders/kernel';
import { dispatchSize, RECORD_WORDS, shaderModule, type Heap, type Place } from '../../../shaders/module';
import { lengthOf, type DeviceArray } from '../arrays';
import { DeviceLost, mebibytes, TooLarge, type Machine } from '../backend';
import { arraysIn, type Program } from '../operations';
import type { Gpu } from './device';
import { elementBytes, placeArrays } from './memory';
import type { PlannedProgram } from './planner';
import { Queue, type Dispatch } from './queue';

/** Large arrays cross to and from the device in pieces of this many bytes. */
const PIECE = 2 ** 24;

/** Where an array lies on the device, for drawing it without a read-back. */
export interface DeviceView {
  readonly device: GPUDevice;
  readonly buffer: GPUBuffer;
  /** In bytes. */
  readonly offset: number;
  readonly size: number;
}

export class GpuMachine implements Machine {
  readonly queue: Queue;
  private readonly buffers = new Map<Heap, GPUBuffer>();
  private readonly staging: GPUBuffer;
  private readonly dispatches = new Map<Kernel, Dispatch>();

  private constructor(
    private readonly gpu: Gpu,
    private readonly format: NumberFormat,
    private readonly programs: ReadonlyMap<Program, PlannedProgram>,
    private readonly places: ReadonlyMap<DeviceArray, Place>,
  ) {
    const { device } = gpu;
    const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
    for (const { heap } of places.values()) {
      if (this.buffers.has(heap)) continue;
      const size = heap.length * elementBytes(heap, format);
      this.buffers.set(heap, device.createBuffer({ size, usage: STORAGE | COPY_SRC | COPY_DST }));
    }
    this.queue = new Queue(gpu);
    this.staging = device.createBuffer({ size: Math.min(PIECE, this.bytes), usage: MAP_READ | COPY_DST });
  }

  /** `memory` is the bytes that the arrays may take in all. */
  static async load(
    gpu: Gpu,
    format: NumberFormat,
    programs: ReadonlyMap<Program, PlannedProgram>,
    memory: number,
  ): Promise<GpuMachine> {
    const { device } = gpu;
    const { limits } = device;
    const kernels = [...programs.values()].flatMap((planned) => planned.kernels);
    const arrays = new Set([
      ...arraysIn([...programs.keys()]),
      ...kernels.flatMap((each) => [...each.reads.keys(), ...each.writes.keys()]),
    ]);
    const places = placeArrays(
      [...arrays],
      format,
      Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize, 2 ** 30),
    );
    const bytes = [...arrays].reduce((total, each) => total + 4 * format.words * lengthOf(each), 0);
    if (bytes > memory)
      throw new TooLarge(`it needs ${mebibytes(bytes)}, and ${mebibytes(memory)} can be used`, memory / bytes);
    const modules = kernels.map((kernel) => ({ kernel, ...shaderModule(kernel, format, (of) => places.get(of)!) }));
    if (modules.some(({ heaps }) => heaps.length >= limits.maxStorageBuffersPerShaderStage)) {
      throw new TooLarge(
        `one kernel needs more than the adapter's ${limits.maxStorageBuffersPerShaderStage} buffers`,
        0.5,
      );
    }

    device.pushErrorScope('out-of-memory');
    const machine = new GpuMachine(gpu, format, programs, places);
    try {
      if (await device.popErrorScope()) throw new TooLarge(`the adapter could not allocate ${mebibytes(bytes)}`, 0.5);
      const compiled = new Map<string, Promise<Pick<Dispatch, 'pipeline' | 'bindings'>>>();
      await Promise.all(
        modules.map(async ({ kernel, code, heaps }) => {
          const key = `${heaps.map((heap) => [...machine.buffers.keys()].indexOf(heap)).join()} ${code}`;
          if (!compiled.has(key)) compiled.set(key, machine.compile(kernel.label, code, heaps));
          machine.dispatches.set(kernel, {
            ...(await compiled.get(key)!),
            size: dispatchSize(kernel),
            cost: kernel.cost,
          });
        }),
      );
      for (const each of arrays) if (each.content) machine.write(each, each.content());
      return machine;
    } catch (error) {
      machine.dispose();
      throw error;
    }
  }

  /** The bytes of device memory that the arrays take. */
  get bytes(): number {
    return [...this.buffers.values()].reduce((total, buffer) => total + buffer.size, 0);
  }

  private async compile(
    label: string,
    code: string,
    heaps: readonly Heap[],
  ): Promise<Pick<Dispatch, 'pipeline' | 'bindings'>> {
    const { device } = this.gpu;
    const visibility = GPUShaderStage.COMPUTE;
    const group = device.createBindGroupLayout({
      entries: [
        { binding: 0, visibility, buffer: { type: 'read-only-storage', hasDynamicOffset: true } },
        ...heaps.map((_, n) => ({ binding: n + 1, visibility, buffer: { type: 'storage' as const } })),
      ],
    });
    const bindings = device.createBindGroup({
      layout: group,
      entries: [
        { binding: 0, resource: { buffer: this.queue.records, size: 4 * RECORD_WORDS } },
        ...heaps.map((heap, n) => ({ binding: n + 1, resource: { buffer: this.buffers.get(heap)! } })),
      ],
    });
    const pipeline = await this.gpu.wait(
      device.createComputePipelineAsync({
        label,
        layout: device.createPipelineLayout({ bindGroupLayouts: [group] }),
        compute: { module: device.createShaderModule({ label, code }), entryPoint: 'main' },
      }),
    );
    return { pipeline, bindings };
  }

  async run(program: Program, times = 1, inputs?: (iteration: number) => readonly number[]): Promise<void> {
    const { host, kernels } = this.programs.get(program)!;
    const width = host.values.length;
    for (let done = 0; done < times;) {
      const allowed = kernels[0]?.loops ? this.queue.runsAllowed(kernels[0].cost, width * this.format.words) : 1;
      const runs = Math.min(allowed, times - done);
      const rows = new Float64Array(runs * width);
      for (let row = 0; row < runs; row++, done++) {
        host.update(inputs?.(done) ?? []);
        rows.set(host.values, row * width);
      }
      this.queue.setRecord(runs, this.format.encode(rows));
      for (const kernel of kernels) if (this.queue.add(this.dispatches.get(kernel)!)) await this.queue.drain();
    }
  }

  holds(of: DeviceArray): boolean {
    return this.places.has(of);
  }

  view(of: DeviceArray): DeviceView {
    const { heap, offset } = this.places.get(of)!;
    const size = 4 * this.format.words * lengthOf(of);
    return {
      device: this.gpu.device,
      buffer: this.buffers.get(heap)!,
      offset: offset * elementBytes(of, this.format),
      size,
    };
  }

  write(target: DeviceArray, values: Float64Array): void {
    const { buffer, offset } = this.view(target);
    const realBytes = 4 * this.format.words;
    this.queue.submit();
    for (let at = 0; at < values.length; at += PIECE / realBytes) {
      this.gpu.device.queue.writeBuffer(
        buffer,
        offset + at * realBytes,
        this.format.encode(values.subarray(at, at + PIECE / realBytes)),
      );
    }
  }

  /** Small arrays share one wait for the device. */
  async read(...sources: readonly DeviceArray[]): Promise<Float64Array[]> {
    const { staging, format } = this;
    const results = sources.map((source) => new Float64Array(lengthOf(source)));
    const pieces = sources.flatMap((source, n) => {
      const { buffer, offset, size } = this.view(source);
      return Array.from({ length: Math.ceil(size / PIECE) }, (_, piece) => ({
        buffer,
        from: offset + piece * PIECE,
        size: Math.min(PIECE, size - piece * PIECE),
        into: results[n].subarray((piece * PIECE) / (4 * format.words)),
      }));
    });
    while (pieces.length > 0) {
      const batch: ((typeof pieces)[number] & { at: number })[] = [];
      let end = 0;
      for (; pieces.length > 0 && end + pieces[0].size <= staging.size; end += batch[batch.length - 1].size) {
        batch.push({ ...pieces.shift()!, at: end });
      }
      this.queue.submit((encoder) =>
        batch.forEach(({ buffer, from, at, size }) => encoder.copyBufferToBuffer(buffer, from, staging, at, size)),
      );
      await this.gpu.wait(staging.mapAsync(GPUMapMode.READ, 0, end)).catch((error: Error) => {
        throw new DeviceLost(error.message);
      });
      const mapped = staging.getMappedRange(0, end);
      for (const { into, at, size } of batch) into.set(format.decode(new Float32Array(mapped, at, size / 4)));
      staging.unmap();
    }
    this.queue.check();
    return results;
  }

  dispose(): void {
    for (const buffer of [...this.buffers.values(), this.staging, this.queue.records]) buffer.destroy();
  }
}
