/** The part of the public interface that is the same in a page and in Node. */
import { decodeText } from './io/text';
import { parseScenario as readScenario } from './problem/scenario';
import type { Scenario } from './problem/schema';

export { compareBenchmarks } from './bench/compare';
export { InputError } from './formula/errors';
export { examples, methods } from './run/catalogue';

export type { Benchmark } from './bench/result';
export type { Scenario };
export type { Example } from './run/catalogue';
export type { Sample } from './run/diagnostics';
export type { StartOptions } from './run/entry';
export type { Frame } from './run/frame';
export type { Result, Simulation, Status } from './run/simulation';
export type { Summary } from './run/summary';

/** Reads a scenario from YAML or JSON, as text or a file's bytes, or checks an object. Each setting is `key.path=value`. */
export function parseScenario(source: string | Uint8Array | Scenario, settings: readonly string[] = []): Scenario {
  return readScenario(source instanceof Uint8Array ? decodeText(source) : source, settings);
}
