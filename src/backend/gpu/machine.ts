import type { NumberFormat } from '../../../shaders/format';
import type { Kernel } from '../../../shaders/kernel';
import { dispatchSize, RECORD_WORDS, shaderModule, type Heap, type Place } from '../../../shaders/module';
import { CONTROL } from '../../../shaders/steering';
import { lengthOf, type DeviceArray } from '../arrays';
import { Breakdown, DeviceLost, mebibytes, TooLarge, type Machine, type PlanName, type Traffic } from '../backend';
import { arraysIn, ZERO_PIVOT, type Program } from '../operations';
import type { Gpu } from './device';
import { elementBytes, placeArrays } from './memory';
import type { PlannedProgram } from './planner';
import { Queue, type Dispatch } from './queue';
import { Forecast } from './steering';

/** Large arrays cross to and from the device in pieces of this many bytes. */
const PIECE = 2 ** 24;

/** Bytes to be read back, and what takes them. */
interface Piece {
  readonly buffer: GPUBuffer;
  readonly from: number;
  readonly size: number;
  take(bytes: ArrayBuffer): unknown;
}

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
  private readonly control: GPUBuffer;
  private readonly forecasts = new Map<Program, Forecast>();
  private readonly breakdown: readonly DeviceArray[];
  private readonly dispatches = new Map<Kernel, Dispatch>();

  private constructor(
    private readonly gpu: Gpu,
    private readonly format: NumberFormat,
    private readonly programs: ReadonlyMap<Program, PlannedProgram>,
    private readonly places: ReadonlyMap<DeviceArray, Place>,
  ) {
    const { device } = gpu;
    const { STORAGE, COPY_SRC, COPY_DST, MAP_READ, UNIFORM } = GPUBufferUsage;
    for (const { heap } of places.values()) {
      if (this.buffers.has(heap)) continue;
      const size = heap.length * elementBytes(heap, format);
      this.buffers.set(heap, device.createBuffer({ size, usage: STORAGE | COPY_SRC | COPY_DST }));
    }
    this.queue = new Queue(gpu);
    const planned = [...programs.values()];
    const controlBytes = 4 * (CONTROL.loops + 2 * Math.max(...planned.map(({ repeats }) => repeats.length)));
    this.control = device.createBuffer({ size: controlBytes, usage: STORAGE | UNIFORM | COPY_SRC | COPY_DST });
    for (const [program, each] of programs)
      if (each.repeats.length > 0) this.forecasts.set(program, new Forecast(each));
    this.breakdown = planned.flatMap((each) => each.breakdown ?? []).slice(0, 1);
    this.staging = device.createBuffer({
      size: Math.min(PIECE, this.bytes + controlBytes),
      usage: MAP_READ | COPY_DST,
    });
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
    const bytesOf = (all: DeviceArray[]): number =>
      all.reduce((total, each) => total + 4 * format.words * lengthOf(each), 0);
    const bytes = bytesOf([...arrays]);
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
          if (!compiled.has(key)) compiled.set(key, machine.compile(kernel, code, heaps));
          machine.dispatches.set(kernel, {
            ...(await compiled.get(key)!),
            size: dispatchSize(kernel),
            cost: kernel.cost,
            bytes: bytesOf([...kernel.reads.keys(), ...kernel.writes.keys()]),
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

  get plan(): PlanName {
    return [...this.programs.values()][0].plan;
  }

  get traffic(): Traffic {
    return { dispatches: this.queue.dispatches, bytes: this.queue.bytes };
  }

  /** The bytes of device memory that the arrays take. */
  get bytes(): number {
    return [...this.buffers.values()].reduce((total, buffer) => total + buffer.size, 0);
  }

  private async compile(
    { label, block, steers }: Kernel,
    code: string,
    heaps: readonly Heap[],
  ): Promise<Pick<Dispatch, 'pipeline' | 'bindings'>> {
    const { device } = this.gpu;
    const visibility = GPUShaderStage.COMPUTE;
    type Binding = [layout: GPUBufferBindingLayout, resource: GPUBufferBinding];
    const bound: Binding[] = [
      [
        { type: 'read-only-storage', hasDynamicOffset: true },
        { buffer: this.queue.records, size: 4 * RECORD_WORDS },
      ],
      ...heaps.map((heap): Binding => [{ type: 'storage' }, { buffer: this.buffers.get(heap)! }]),
    ];
    if (block !== undefined) bound.push([{ type: steers ? 'storage' : 'uniform' }, { buffer: this.control }]);
    const group = device.createBindGroupLayout({
      entries: bound.map(([buffer], binding) => ({ binding, visibility, buffer })),
    });
    const bindings = device.createBindGroup({
      layout: group,
      entries: bound.map(([, resource], binding) => ({ binding, resource })),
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
    if (this.forecasts.has(program)) return this.runSteered(program, times, inputs);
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
      this.queue.setRecord(runs, 0, this.format.encode(rows));
      for (const kernel of kernels) if (this.queue.add(this.dispatches.get(kernel)!)) await this.queue.drain();
    }
  }

  private async runSteered(
    program: Program,
    times: number,
    inputs?: (iteration: number) => readonly number[],
  ): Promise<void> {
    const { queue, control } = this;
    const { host } = this.programs.get(program)!;
    const forecast = this.forecasts.get(program)!;
    let words = new Uint32Array(control.size / 4);
    for (let done = 0; done < times;) {
      this.gpu.device.queue.writeBuffer(control, 0, words);
      const sent = Math.min(times, done + forecast.runs);
      for (let run = done; run < sent; run++) {
        host.update(inputs?.(run) ?? []);
        queue.setRecord(1, run, this.format.encode(host.values));
        for (const kernel of forecast.kernels()) if (queue.add(this.dispatches.get(kernel)!)) await queue.drain();
      }
      await this.fetch([
        { buffer: control, from: 0, size: control.size, take: (bytes) => (words = new Uint32Array(bytes)) },
      ]);
      done = forecast.learn(words, sent);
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

  write(target: DeviceArray, values: Float64Array, from = 0): void {
    const { buffer, offset } = this.view(target);
    const realBytes = 4 * this.format.words;
    this.queue.submit();
    for (let at = 0; at < values.length; at += PIECE / realBytes) {
      this.gpu.device.queue.writeBuffer(
        buffer,
        offset + (from + at) * realBytes,
        this.format.encode(values.subarray(at, at + PIECE / realBytes)),
      );
    }
  }

  read(...sources: readonly DeviceArray[]): Promise<Float64Array[]> {
    const { format } = this;
    return this.readInto(
      sources,
      (source) => new Float64Array(lengthOf(source)),
      (result, bytes, at) => result.set(format.decode(new Float32Array(bytes)), at / (4 * format.words)),
    );
  }

  save(...sources: readonly DeviceArray[]): Promise<Uint8Array[]> {
    return this.readInto(
      sources,
      (source) => new Uint8Array(this.view(source).size),
      (result, bytes, at) => result.set(new Uint8Array(bytes), at),
    );
  }

  restore(target: DeviceArray, bytes: Uint8Array, from = 0): void {
    const { buffer, offset } = this.view(target);
    this.queue.submit();
    for (let at = 0; at < bytes.length; at += PIECE)
      this.gpu.device.queue.writeBuffer(buffer, offset + from + at, bytes.slice(at, at + PIECE));
  }

  private async readInto<Values extends Float64Array | Uint8Array>(
    wanted: readonly DeviceArray[],
    allocate: (source: DeviceArray) => Values,
    fill: (result: Values, bytes: ArrayBuffer, at: number) => void,
  ): Promise<Values[]> {
    const sources = [...wanted, ...this.breakdown];
    const results = sources.map(allocate);
    const pieces = sources.flatMap((source, n) => {
      const { buffer, offset, size } = this.view(source);
      return Array.from({ length: Math.ceil(size / PIECE) }, (_, piece): Piece => ({
        buffer,
        from: offset + piece * PIECE,
        size: Math.min(PIECE, size - piece * PIECE),
        take: (bytes) => fill(results[n], bytes, piece * PIECE),
      }));
    });
    await this.fetch(pieces);
    if (results.splice(wanted.length).some((flag) => flag.some((word) => word !== 0))) throw new Breakdown(ZERO_PIVOT);
    return results;
  }

  /** Small pieces share one wait for the device. */
  private async fetch(pieces: Piece[]): Promise<void> {
    const { staging } = this;
    while (pieces.length > 0) {
      const batch: (Piece & { at: number })[] = [];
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
      for (const { take, at, size } of batch) take(mapped.slice(at, at + size));
      staging.unmap();
    }
    this.queue.check();
  }

  dispose(): void {
    for (const buffer of [...this.buffers.values(), this.staging, this.control, this.queue.records]) buffer.destroy();
  }
}
