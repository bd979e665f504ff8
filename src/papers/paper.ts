/** A paper's checks, which examples/papers holds as data. docs/validation.md describes the form. */
import { parse } from 'yaml';
import { didYouMean, InputError } from '../formula/errors';
import { validate } from '../problem/validate';
import * as z from 'zod';

const text = z.string();
const probe = z.array(z.union([text, z.number()]));
/** `within` is a distance or a percentage; `below` makes the expected value a bound. */
const tolerance = { within: z.union([z.number(), text.regex(/%$/)]).optional(), below: z.number().optional() };

const check = z.strictObject({
  label: text,
  /** [run, measure, ...arguments], or a formula of those in `of`. */
  quantity: z.union([probe, text]),
  of: z.record(text, probe).optional(),
  expected: z.number().optional(),
  ...tolerance,
  published: z.boolean().default(false),
  /** In single precision. */
  single: z.strictObject(tolerance).optional(),
  /** For a comparison of the two backends. */
  only: z.literal('gpu').optional(),
  /** Checked by `npm test` too. */
  quick: z.boolean().default(false),
});

const paper = z.strictObject({
  citation: text,
  /** `double`: on a GPU, the checks that have no `single` run in double precision. */
  precision: z.enum(['single', 'double']).default('single'),
  scenarios: z.record(text, z.record(text, z.unknown())).default({}),
  /** [scenario, example or earlier run, ...settings]. The setting `backend=cpu` pins a run to the CPU. */
  runs: z.record(text, z.array(text)),
  checks: z.array(check),
});

export type Check = z.infer<typeof check>;
export type Paper = z.infer<typeof paper> & { readonly name: string };

const FILES = import.meta.glob<string>('../../examples/papers/*.yaml', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** All the papers, or the one whose name is or starts with `wanted`. */
export function papers(wanted?: string): Paper[] {
  const all = Object.entries(FILES).map(([path, source]) => ({ name: path.replace(/^.*\/|\.yaml$/g, ''), source }));
  const found = all.filter(({ name }) => name.startsWith(wanted ?? ''));
  if (wanted !== undefined && found.length !== 1) {
    const names = all.map(({ name }) => name);
    throw new InputError(
      `"${wanted}" does not name one paper.${didYouMean(wanted, names)} The papers are ${names.join(', ')}.`,
    );
  }
  return found.map(({ name, source }) => ({ name, ...validate(paper, parse(source, { merge: true }), [name]) }));
}
