import { COPY_SHADER, FACETS, viewShader } from '../../../shaders/view';
import { basisBetween, loadSpectrum, type FieldView, type Gpu, type Outline, type Spectrum } from '../../workbench';
import type { Look } from '../look';
import { paletteOf } from '../palettes';
import { HISTORY, type Scene, type Screen } from './screen';

type Block = Record<'first' | 'across' | 'down' | 'words' | 'columns' | 'rows' | 'to', number>;

export class GpuScreen implements Screen {
  private readonly device: GPUDevice;
  private readonly buffers: GPUBuffer[] = [];
  private readonly field: GPUBufferBinding;
  private readonly histories: GPUBufferBinding[] = [];
  private readonly uniforms: Record<'block' | 'scene' | 'palette', GPUBufferBinding>;
  private readonly copier: GPUComputePipeline;
  private readonly pipelines = new Map<string, GPURenderPipeline>();
  private readonly canvas = new OffscreenCanvas(1, 1);
  private readonly context = this.canvas.getContext('webgpu')!;
  private spectrum?: Promise<Spectrum>;
  private drawn: GPUBufferBinding;

  constructor(
    readonly gpu: Gpu,
    private readonly counts: readonly number[],
    private readonly outline: Outline,
  ) {
    const device = (this.device = gpu.device);
    this.drawn = this.field = this.allocate(8 * counts[0] * counts[1]);
    const [block, scene, palette] = [32, 128, 4096].map((size) => this.allocate(size, GPUBufferUsage.UNIFORM));
    this.uniforms = { block, scene, palette };
    this.copier = device.createComputePipeline({
      layout: 'auto',
      compute: { module: device.createShaderModule({ code: COPY_SHADER }) },
    });
    this.context.configure({ device, format: 'rgba8unorm', alphaMode: 'premultiplied' });
  }

  private allocate(size: number, usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC): GPUBufferBinding {
    this.buffers.push(this.device.createBuffer({ size, usage: usage | GPUBufferUsage.COPY_DST }));
    return { buffer: this.buffers.at(-1)! };
  }

  private bind(pipeline: GPUPipelineBase, ...resources: GPUBufferBinding[]): GPUBindGroup {
    const entries = resources.map(({ buffer, offset, size }, binding) => ({
      binding,
      resource: { buffer, offset, size },
    }));
    return this.device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
  }

  private copy(source: GPUBufferBinding, target: GPUBufferBinding, given: Partial<Block>): void {
    const { device, counts } = this;
    const { first = 0, across = 1, down = counts[0], words = 1, columns = counts[0], rows = counts[1], to = 0 } = given;
    const block = Uint32Array.of(first, 0, down, words, columns, rows, to);
    new Float32Array(block.buffer)[1] = across;
    device.queue.writeBuffer(this.uniforms.block.buffer, 0, block);
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(this.copier);
    pass.setBindGroup(0, this.bind(this.copier, this.uniforms.block, source, target));
    pass.dispatchWorkgroups(Math.min(Math.ceil(columns / 64), 4096), rows);
    pass.end();
    device.queue.submit([encoder.finish()]);
  }

  load(source: FieldView | Float64Array): void {
    if (source instanceof Float64Array) this.device.queue.writeBuffer(this.field.buffer, 0, new Float32Array(source));
    else this.copy(source, this.field, { first: source.first, down: source.pitch, words: source.words });
  }

  private historyOf(field: number): GPUBufferBinding {
    return (this.histories[field] ??= this.allocate(8 * HISTORY.rows * HISTORY.columns));
  }

  remember(field: number, from: number, to: number): void {
    const columns = Math.min(this.counts[0], HISTORY.columns);
    this.copy(this.field, this.historyOf(field), {
      across: this.counts[0] / columns,
      down: 0,
      columns,
      rows: to - from,
      to: from * columns,
    });
  }

  private async modes(): Promise<GPUBufferBinding> {
    const spectrum = await (this.spectrum ??= loadSpectrum(
      this.counts,
      this.outline.axes.map(({ walls }) => basisBetween(walls)),
      this.gpu,
    ));
    this.copy(this.field, spectrum.view!, {});
    await spectrum.take();
    return spectrum.view!;
  }

  private pipelineOf({ kind, quantity }: Look): GPURenderPipeline {
    const key = `${kind} ${quantity}`;
    if (!this.pipelines.has(key)) {
      const module = this.device.createShaderModule({ code: viewShader(quantity) });
      const isSolid = kind === 'surface';
      this.pipelines.set(
        key,
        this.device.createRenderPipeline({
          layout: 'auto',
          vertex: { module, entryPoint: isSolid ? 'surface' : kind === 'profile' ? 'column' : 'flat' },
          fragment: { module, entryPoint: kind === 'profile' ? 'profile' : 'map', targets: [{ format: 'rgba8unorm' }] },
          primitive: { topology: 'triangle-strip' },
          ...(isSolid && {
            multisample: { count: 4 },
            depthStencil: { format: 'depth24plus', depthWriteEnabled: true, depthCompare: 'less' },
          }),
        }),
      );
    }
    return this.pipelines.get(key)!;
  }

  async draw({ look, camera, corner, span, counts, turn, pixels, top, rows }: Scene): Promise<ImageBitmap> {
    const { device, uniforms, canvas } = this;
    const { kind, quantity } = look;
    this.drawn =
      quantity === 'spectrum' ? await this.modes() : kind === 'history' ? this.historyOf(look.field) : this.field;
    const scene = Float32Array.of(
      ...camera,
      ...corner,
      ...span,
      ...counts,
      ...turn,
      ...pixels,

      top,
      rows,
      look.ratio,
    );
    device.queue.writeBuffer(uniforms.scene.buffer, 0, scene);
    device.queue.writeBuffer(uniforms.palette.buffer, 0, paletteOf(look));
    if (canvas.width !== pixels[0] || canvas.height !== pixels[1]) [canvas.width, canvas.height] = pixels;

    const formats: GPUTextureFormat[] = kind === 'surface' ? ['rgba8unorm', 'depth24plus'] : [];
    const textures = formats.map((format) =>
      device.createTexture({ size: [...pixels], format, sampleCount: 4, usage: GPUTextureUsage.RENDER_ATTACHMENT }),
    );
    const [shown, samples, depth] = [this.context.getCurrentTexture(), ...textures].map((texture) =>
      texture.createView(),
    );
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginRenderPass({
      colorAttachments: [
        { view: samples ?? shown, resolveTarget: samples && shown, loadOp: 'clear', storeOp: 'store' },
      ],
      depthStencilAttachment: depth && {
        view: depth,
        depthClearValue: 1,
        depthLoadOp: 'clear',
        depthStoreOp: 'discard',
      },
    });
    const pipeline = this.pipelineOf(look);
    pass.setPipeline(pipeline);
    pass.setBindGroup(
      0,
      this.bind(pipeline, uniforms.scene, this.drawn, ...(kind === 'profile' ? [] : [uniforms.palette])),
    );
    if (kind === 'surface') pass.draw(2 * (FACETS + 1), FACETS);
    else if (kind === 'profile') pass.draw(4, pixels[0]);
    else pass.draw(3);
    pass.end();
    device.queue.submit([encoder.finish()]);
    for (const texture of textures) texture.destroy();
    const bitmap = canvas.transferToImageBitmap();
    // The time that a picture takes decides how many are drawn.
    await device.queue.onSubmittedWorkDone();
    return bitmap;
  }

  async sample(first: number, across: number, columns: number): Promise<Float32Array> {
    const { device } = this;
    const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
    const [line, staging] = [STORAGE | COPY_SRC, COPY_DST | MAP_READ].map((usage) =>
      device.createBuffer({ size: 8 * columns, usage }),
    );
    try {
      this.copy(this.drawn, { buffer: line }, { first, across, columns, rows: 1 });
      const encoder = device.createCommandEncoder();
      encoder.copyBufferToBuffer(line, 0, staging, 0, line.size);
      device.queue.submit([encoder.finish()]);
      await staging.mapAsync(GPUMapMode.READ);
      return new Float32Array(staging.getMappedRange().slice(0));
    } finally {
      line.destroy();
      staging.destroy();
    }
  }

  dispose(): void {
    for (const buffer of this.buffers) buffer.destroy();
    this.spectrum?.then(
      (spectrum) => spectrum.dispose(),
      () => undefined,
    );
  }
}
