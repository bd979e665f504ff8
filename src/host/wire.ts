/** What Node and a page in Chrome tell each other. */
import type { BenchOptions } from '../bench/suite';
import type { Scenario } from '../problem/schema';
import type { Checkpoint } from '../run/checkpoint';
import type { Sample } from '../run/diagnostics';
import type { Order } from '../run/entry';
import type { Frame } from '../run/frame';
import type { Status } from '../run/simulation';

/** What Node asks of the page. */
export type Task =
  | { readonly kind: 'run'; readonly scenario: Scenario; readonly options: Order; readonly keeps: boolean }
  | { readonly kind: 'bench'; readonly options: BenchOptions };

export type Message =
  | { readonly kind: 'start' | 'progress'; readonly status: Status }
  | { readonly kind: 'sample'; readonly sample: Sample }
  | { readonly kind: 'frame'; readonly frame: Frame }
  | { readonly kind: 'checkpoint'; readonly checkpoint: Checkpoint }
  | { readonly kind: 'line'; readonly text: string }
  | { readonly kind: 'result'; readonly result: unknown }
  | { readonly kind: 'error'; readonly message: string; readonly isInput: boolean };
