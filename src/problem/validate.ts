/** Turns a schema's complaints into one message that names the key and the fix. */
import * as z from 'zod';
import { didYouMean, InputError } from '../formula/errors';

type Issue = z.core.$ZodIssue;
type Path = readonly PropertyKey[];

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The keys that the schema takes at `path`, in any of its alternatives. */
function keysAt(schema: z.core.$ZodType, path: Path): string[] {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault) return keysAt(schema.unwrap(), path);
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => keysAt(option, path));
  if (!(schema instanceof z.ZodObject)) return [];
  if (path.length === 0) return Object.keys(schema.shape);
  const inner = schema.shape[path[0] as string] as z.ZodType | undefined;
  return inner ? keysAt(inner, path.slice(1)) : [];
}

/** A misspelt key is also a missing one, and the misspelling says more. */
const mostTelling = (issues: readonly Issue[]): Issue =>
  issues.find((issue) => issue.code === 'unrecognized_keys') ?? issues[0];

/** Within a failed union, the complaint of the one alternative that the value was meant to be. */
function innermost(issue: Issue): Issue {
  if (issue.code !== 'invalid_union') return issue;
  // A map of names takes any key, so an alternative that names the key says more; it comes later.
  const meant = issue.errors.findLast((issues) => issues.every((inner) => inner.path.length > 0));
  if (!meant) return issue;
  const inner = innermost(mostTelling(meant));
  return { ...inner, path: [...issue.path, ...inner.path] };
}

function choicesOf(issue: Issue): string[] {
  if (issue.code === 'invalid_value') return issue.values.map(String);
  return issue.code === 'invalid_union' ? issue.errors.flat().flatMap(choicesOf) : [];
}

/** `value` as the schema reads it. `prefix` is the value's own place in the scenario. */
export function validate<Value>(schema: z.ZodType<Value>, value: unknown, prefix: Path = []): Value {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const issue = innermost(mostTelling(result.error.issues));
  const keyOf = (...more: Path): string => [...prefix, ...issue.path, ...more].join('.') || 'The scenario';
  if (issue.code === 'unrecognized_keys') {
    const known = keysAt(schema, issue.path);
    const offer = known.length > 0 ? `The keys here are ${known.join(', ')}.` : 'Remove it.';
    throw new InputError(`${keyOf(issue.keys[0])}: unknown key.${didYouMean(issue.keys[0], known)} ${offer}`);
  }
  const found = issue.path.reduce<unknown>((at, key) => (at as Record<PropertyKey, unknown>)?.[key], value);
  if (found === undefined || found === null) throw new InputError(`${keyOf()}: missing. It ${issue.message}.`);
  const guess = typeof found === 'string' ? didYouMean(found, choicesOf(issue)) : '';
  const shown = typeof found === 'number' ? `${found}` : JSON.stringify(found).slice(0, 60);
  throw new InputError(`${keyOf()}: ${issue.message}, not ${shown}.${guess}`);
}
