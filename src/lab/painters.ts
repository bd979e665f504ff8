/** Drawing |u| on a canvas. */
import { interpolateInferno } from 'd3-scale-chromatic';
import { viewShader } from '../../shaders/view';
import type { Frame, Simulation } from '../index';

/** Draws the field as it is now, with `top` at the end of the colour map. */
export type Painter = (top: number) => void | Promise<void>;

export const COLOURS = Array.from({ length: 256 }, (_, level) => interpolateInferno(level / 255));

function colourStrip(): OffscreenCanvas {
  const strip = new OffscreenCanvas(COLOURS.length, 1);
  const context = strip.getContext('2d', { willReadFrequently: true })!;
  COLOURS.forEach((colour, level) => {
    context.fillStyle = colour;
    context.fillRect(level, 0, 1, 1);
  });
  return strip;
}

const COLOUR_BYTES = colourStrip().getContext('2d')!.getImageData(0, 0, COLOURS.length, 1).data;

function gpuPainter(
  canvas: HTMLCanvasElement,
  view: NonNullable<ReturnType<Simulation['view']>>,
  { x, y }: Frame,
): Painter {
  const { device, buffer, offset, size } = view;
  const context = canvas.getContext('webgpu')!;
  const format = navigator.gpu.getPreferredCanvasFormat();
  context.configure({ device, format });
  const module = device.createShaderModule({ code: viewShader(x.length, y?.length ?? 1, view.first, view.pitch) });
  const pipeline = device.createRenderPipeline({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets: [{ format }] },
  });
  const scale = device.createBuffer({ size: 16, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
  const extent = [COLOURS.length, 1];
  const colours = device.createTexture({
    size: extent,
    format: 'rgba8unorm',
    usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
  });
  device.queue.writeTexture({ texture: colours }, COLOUR_BYTES, {}, extent);
  const resources = [{ buffer, offset, size }, { buffer: scale }, colours.createView()];
  const bindings = device.createBindGroup({
    layout: pipeline.getBindGroupLayout(0),
    entries: resources.map((resource, binding) => ({ binding, resource })),
  });
  return (top) => {
    device.queue.writeBuffer(scale, 0, Float32Array.of(top));
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view: context.getCurrentTexture().createView(), loadOp: 'clear', storeOp: 'store' }],
    });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindings);
    pass.draw(3);
    pass.end();
    device.queue.submit([encoder.finish()]);
  };
}

/** The same picture for a run on the CPU. */
function cpuPainter(canvas: HTMLCanvasElement, simulation: Simulation, { x, y }: Frame): Painter {
  [canvas.width, canvas.height] = [x.length, y?.length ?? 256];
  const context = canvas.getContext('2d')!;
  const image = context.createImageData(canvas.width, canvas.height);
  const [pixels, colours] = [image.data, COLOUR_BYTES].map((bytes) => new Uint32Array(bytes.buffer));
  return async (top) => {
    const [values] = Object.values((await simulation.frame()).fields);
    for (let row = 0; row < image.height; row++) {
      const height = (row + 0.5) / image.height;
      for (let column = 0; column < image.width; column++) {
        const at = 2 * (y ? row * image.width + column : column);
        const modulus = Math.min(1, Math.sqrt(values[at] ** 2 + values[at + 1] ** 2) / top);
        const level = y ? modulus : height < modulus ? 0.15 + 0.85 * height : 0;
        pixels[(image.height - 1 - row) * image.width + column] = colours[Math.round(255 * level)];
      }
    }
    context.putImageData(image, 0, 0);
  };
}

export function painterFor(canvas: HTMLCanvasElement, simulation: Simulation, first: Frame): Painter {
  const view = simulation.view();
  return view ? gpuPainter(canvas, view, first) : cpuPainter(canvas, simulation, first);
}
