/** Holds the field that is shown, and draws it. There is one for a GPU, and one for a page that has none. */
import type { mat4 } from 'gl-matrix';
import type { FieldView } from '../../workbench';
import type { Look } from '../look';

/** The space-time picture of each 1D field has so many rows, and at most so many columns. */
export const HISTORY = { rows: 400, columns: 1024 };

export interface Scene {
  readonly look: Look;
  /** The cell at the picture's lower left corner, and the cells across it. For a profile, y counts in levels. */
  readonly corner: readonly number[];
  readonly span: readonly number[];
  readonly counts: readonly number[];
  /** The rows that hold anything. */
  readonly rows: number;
  /** The cells by which a spectrum is turned, to have k = 0 in its middle. */
  readonly turn: readonly number[];
  readonly top: number;
  readonly pixels: readonly number[];
  readonly camera: mat4;
}

export interface Screen {
  load(source: FieldView | Float64Array): void;
  /** Writes the loaded field into rows of a field's space-time picture. */
  remember(field: number, from: number, to: number): void;
  draw(scene: Scene): Promise<ImageBitmap>;
  /** Values of what was last drawn, as (re, im) pairs. */
  sample(first: number, stride: number, count: number): Promise<ArrayLike<number>>;
  dispose(): void;
}
