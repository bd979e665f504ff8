/** Turns a schema's complaints into one message that names the key and the fix. */
import { didYouMean, InputError } from '../formula/errors';
import * as z from 'zod';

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

const optionsOf = (schema: z.core.$ZodType): z.core.$ZodType[] =>
  schema instanceof z.ZodOptional || schema instanceof z.ZodDefault
    ? optionsOf(schema.unwrap())
    : schema instanceof z.ZodUnion
      ? schema.options.flatMap(optionsOf)
      : [schema];

const FLAGS = new Map(Object.entries({ true: true, yes: true, on: true, false: false, no: false, off: false }));

/** Keys and choices in the schema's own letter case. The names that a user chooses are left alone. */
function conformed(schemas: readonly z.core.$ZodType[], value: unknown, path: Path): unknown {
  const options = schemas.flatMap(optionsOf);
  if (typeof value === 'string') {
    const word = value.trim().toLowerCase();
    if (options.some((each) => each instanceof z.ZodBoolean) && FLAGS.has(word)) return FLAGS.get(word);
    const choices = options.flatMap((each): unknown[] =>
      each instanceof z.ZodEnum ? each.options : each instanceof z.ZodLiteral ? [each.value] : [],
    );
    return choices.includes(word) ? word : value;
  }
  if (!isMap(value)) return value;
  const shapes = options.flatMap((each) =>
    each instanceof z.ZodObject ? Object.entries<z.core.$ZodType>(each.shape) : [],
  );
  const anyKey = options.flatMap((each) => (each instanceof z.ZodRecord ? [each.valueType] : []));
  const entries = Object.entries(value).map(([given, inner]) => {
    if (given.includes(')') && inner === null) {
      throw new InputError(
        `${path.join('.')}: inside { }, YAML cuts a formula at a comma, here before "${given}". Put the formula in quotes.`,
      );
    }
    const known = shapes.filter(([key]) => key === given.toLowerCase());
    const key = known[0]?.[0] ?? given;
    if (key !== given && key in value)
      throw new InputError(`${[...path, key].join('.')}: it is given twice, also as "${given}". Remove one.`);
    return [key, conformed([...known.map(([, schema]) => schema), ...anyKey], inner, [...path, key])];
  });
  return Object.fromEntries(entries);
}

export const conform = (schema: z.ZodType, value: unknown, prefix: Path = []): unknown =>
  conformed([schema], value, prefix);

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
export function validate<Value>(schema: z.ZodType<Value>, given: unknown, prefix: Path = []): Value {
  const value = conform(schema, given, prefix);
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
