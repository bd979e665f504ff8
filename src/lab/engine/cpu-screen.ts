import { basisBetween, loadSpectrum, type FieldView, type Outline, type Spectrum } from '../../workbench';
import { levelOf } from '../look';
import { paletteOf } from '../palettes';
import { HISTORY, type Scene, type Screen } from './screen';

/** The flat pictures, for a page with no WebGPU. */
export class CpuScreen implements Screen {
  private field: Float64Array = new Float64Array();
  private drawn = this.field;
  private readonly histories: Float64Array[] = [];
  private spectrum?: Promise<Spectrum>;

  constructor(
    private readonly counts: readonly number[],
    private readonly outline: Outline,
  ) {}

  load(source: FieldView | Float64Array): void {
    this.field = source as Float64Array;
  }

  remember(field: number, from: number, to: number): void {
    const columns = Math.min(this.counts[0], HISTORY.columns);
    const history = (this.histories[field] ??= new Float64Array(2 * HISTORY.rows * columns));
    const line = new Float64Array(2 * columns).map(
      (_, at) => this.field[2 * Math.floor(((at >> 1) * this.counts[0]) / columns) + (at % 2)],
    );
    for (let row = from; row < to; row++) history.set(line, 2 * row * columns);
  }

  private async modes(): Promise<Float64Array> {
    const spectrum = await (this.spectrum ??= loadSpectrum(
      this.counts,
      this.outline.axes.map(({ walls }) => basisBetween(walls)),
    ));
    return (await spectrum.take(this.field))!;
  }

  async draw({ look, corner, span, counts, turn, pixels: [width, height], top, rows }: Scene): Promise<ImageBitmap> {
    const { kind, quantity } = look;
    const values = (this.drawn =
      quantity === 'spectrum' ? await this.modes() : kind === 'history' ? this.histories[look.field] : this.field);
    const cells = new OffscreenCanvas(kind === 'profile' ? 1 : counts[0], rows);
    const pointAt = (column: number, row: number): number[] => {
      const at = 2 * (((row + turn[1]) % counts[1]) * counts[0] + ((column + turn[0]) % counts[0]));
      return [values[at] / top, values[at + 1] / top];
    };
    const context = new OffscreenCanvas(width, height).getContext('2d')!;
    context.setTransform(
      width / span[0],
      0,
      0,
      -height / span[1],
      (-corner[0] * width) / span[0],
      height * (1 + corner[1] / span[1]),
    );
    if (kind === 'profile') {
      for (let column = 0; column < counts[0]; column++)
        context.lineTo(column + 0.5, levelOf(quantity, ...(pointAt(column, 0) as [number, number])));
      context.resetTransform();
      Object.assign(context, { strokeStyle: '#3380e6', lineWidth: 2 * look.ratio }).stroke();
    } else {
      const [palette, image] = [paletteOf(look), new ImageData(counts[0], rows)];
      for (let point = 0; point < counts[0] * rows; point++) {
        const [re, im] = pointAt(point % counts[0], Math.floor(point / counts[0]));
        const entry = 4 * Math.round(255 * Math.min(1, Math.max(0, levelOf(quantity, re, im))));
        const light = quantity === 'phase' ? Math.sqrt(Math.min(2 * Math.hypot(re, im), 1)) : 1;
        for (let part = 0; part < 4; part++)
          image.data[4 * point + part] = 255 * (part < 3 ? palette[entry + part] * light : 1);
      }
      cells.getContext('2d')!.putImageData(image, 0, 0);
      context.drawImage(cells, 0, 0);
    }
    return context.canvas.transferToImageBitmap();
  }

  async sample(first: number, stride: number, count: number): Promise<Float64Array> {
    return new Float64Array(2 * count).map((_, at) => this.drawn[2 * (first + (at >> 1) * stride) + (at % 2)]);
  }

  dispose(): void {
    this.spectrum?.then(
      (spectrum) => spectrum.dispose(),
      () => undefined,
    );
  }
}
