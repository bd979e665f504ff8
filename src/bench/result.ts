/** A benchmark's result file. docs/performance.md describes it. */
import * as z from 'zod';
import { InputError } from '../formula/errors';
import { validate } from '../problem/validate';

export const FORMAT = 1;

const [text, number] = [z.string({ error: 'should be text' }), z.number({ error: 'should be a number' })];

const timedCase = z.object({
  name: text,
  plan: text.nullable(),
  nanoseconds: z.object({ median: number, least: number, most: number }),
  dispatches: number.nullable(),
  bytes: number.nullable(),
  bandwidthShare: number.nullable(),
  setupSeconds: number,
  difference: number.nullable(),
  pass: z.boolean(),
});

const accuracy = z.object({
  method: text,
  target: number,
  error: number.nullable(),
  points: number,
  steps: number,
  seconds: number,
  setupSeconds: number,
  pass: z.boolean(),
});

const benchmark = z.object({
  format: number,
  version: text,
  date: text,
  adapter: text,
  backend: text,
  precision: text,
  browser: text,
  limits: z.record(text, number),
  copyBandwidth: number.nullable(),
  cases: z.array(timedCase),
  accuracy: z.array(accuracy),
});

export type TimedCase = z.infer<typeof timedCase>;
export type Accuracy = z.infer<typeof accuracy>;
export type Benchmark = z.infer<typeof benchmark>;

export function readBenchmark(name: string, content: string): Benchmark {
  const refusal = (why: string): InputError =>
    new InputError(`${name} is not a benchmark's result (${why}). Make one with "townes bench".`);
  let value: { format?: unknown } | null;
  try {
    value = JSON.parse(content.replace(/^\uFEFF/, ''));
  } catch {
    throw refusal('it is not JSON');
  }
  if (typeof value?.format !== 'number') throw refusal('it has no "format"');
  if (value.format > FORMAT)
    throw new InputError(`${name} has format ${value.format}, from a later Townes. Update Townes.`);
  try {
    return validate(benchmark, value);
  } catch (error) {
    throw refusal((error as Error).message);
  }
}
