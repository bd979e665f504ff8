/** What Node and a page in Chrome tell each other, and its encoding: JSON, followed by the arrays that it refers to. */
import type { BenchOptions } from '../bench/suite';
import type { Scenario } from '../problem/schema';
import type { BackendOptions } from '../run/platform';
import type { Sample } from '../run/diagnostics';
import type { Frame } from '../run/frame';
import type { Status } from '../run/simulation';

/** What Node asks of the page. */
export type Task =
  | { readonly kind: 'run'; readonly scenario: Scenario; readonly options: BackendOptions }
  | { readonly kind: 'bench'; readonly options: BenchOptions };

export type Message =
  | { readonly kind: 'start' | 'progress'; readonly status: Status }
  | { readonly kind: 'sample'; readonly sample: Sample }
  | { readonly kind: 'frame'; readonly frame: Frame }
  | { readonly kind: 'line'; readonly text: string }
  | { readonly kind: 'result'; readonly result: unknown }
  | { readonly kind: 'error'; readonly message: string; readonly isInput: boolean };

const ARRAY = '#array';

export function encode(messages: unknown): Blob {
  const arrays: Float64Array<ArrayBuffer>[] = [];
  const json = JSON.stringify(messages, (_, value: unknown) => {
    if (!(value instanceof Float64Array)) return value;
    arrays.push(value as Float64Array<ArrayBuffer>);
    return { [ARRAY]: value.length };
  });
  return new Blob([json, '\n', ...arrays]);
}

export function decode<Value>(bytes: Uint8Array): Value {
  let at = bytes.indexOf(10) + 1;
  return JSON.parse(new TextDecoder().decode(bytes.subarray(0, at)), (_, value: Record<string, number> | null) => {
    if (value?.[ARRAY] === undefined) return value;
    const values = new Float64Array(value[ARRAY]);
    new Uint8Array(values.buffer).set(bytes.subarray(at, (at += values.byteLength)));
    return values;
  }) as Value;
}
