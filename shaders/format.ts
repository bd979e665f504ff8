import type { Emitter } from '../src/formula/code';

/** How reals are stored and computed in WGSL. Kernel generators know no more of precision than this. */
export interface NumberFormat {
  readonly emitter: Emitter;
  /** The f32 words in a real. */
  readonly words: number;
  readonly rounding: number;
  readonly realType: string;
  readonly complexType: string;
  /** The swizzles that take a complex value apart. */
  readonly parts: readonly [re: string, im: string];
  /** The helper functions that the emitter's code may call, by name. They may call `fence`. */
  readonly library: Readonly<Record<string, string>>;
  /** The nearest f32 to a real, for comparisons. */
  leading(value: string): string;
  encode(values: Float64Array): Float32Array<ArrayBuffer>;
  decode(words: Float32Array): Float64Array;
}

/** The functions of `library` that `code` reaches. */
export function helpersFor(code: string, library: NumberFormat['library']): string[] {
  const used = new Set<string>();
  const visit = (text: string): void => {
    for (const [name, source] of Object.entries(library)) {
      if (used.has(source) || !text.includes(`${name}(`)) continue;
      used.add(source);
      visit(source);
    }
  };
  visit(code);
  return [...used];
}
