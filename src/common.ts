/** The part of the public interface that is the same in a page and in Node. */
export { compareBenchmarks } from './bench/compare';
export { InputError } from './formula/errors';
export { parseScenario } from './problem/scenario';
export { examples, methods } from './run/catalogue';
export { explain } from './run/entry';

export type { Benchmark } from './bench/result';
export type { Scenario } from './problem/schema';
export type { Example } from './run/catalogue';
export type { Sample } from './run/diagnostics';
export type { StartOptions } from './run/entry';
export type { Frame } from './run/frame';
export type { Result, Simulation, Status } from './run/simulation';
export type { Summary } from './run/summary';
