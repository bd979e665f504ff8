/** The shape of a scenario. Formulas stay text here; problem.ts reads them. */
import * as z from 'zod';

const expecting = (what: string): { error: string } => ({ error: `should be ${what}` });

const formula = z.union([z.number(), z.string()], expecting('a number or a formula'));
const flag = z.boolean(expecting('true or false'));
const text = z.string(expecting('text'));
const named = z.record(z.string(), formula, expecting('a map of names to formulas'));
const section = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> =>
  z.strictObject(shape, expecting(`a map with the keys ${Object.keys(shape).join(', ')}`));

export const positiveNumber = z.number(expecting('a number')).positive(expecting('above zero'));
export function wholeNumber(least: number, most: number): z.ZodNumber {
  const range = expecting(`a whole number from ${least} to ${most}`);
  return z.number(range).int(range).min(least, range).max(most, range);
}
const pair = (example: string): z.ZodTuple<[typeof formula, typeof formula], null> =>
  z.tuple([formula, formula], expecting(`two values, as in ${example}`));
const numbers = z
  .array(positiveNumber, expecting('a list of numbers'))
  .min(1, expecting('at least one number'))
  .max(64, expecting('at most 64 numbers'));

const fieldValues = z.union([formula, named], expecting('a formula, or a map of fields to formulas'));

const absorber = section({
  order: wholeNumber(1, 64).optional(),
  band: pair('[0.25, 8]').optional(),
  coefficients: section({ a0: positiveNumber, a: numbers, d: numbers }).optional(),
  width: formula.optional(),
  wavenumber: formula.optional(),
});

const WALL_NAMES = ['dirichlet', 'neumann', 'absorbing', 'transparent'] as const;
const WALLS = `${WALL_NAMES.join(', ')}, { dirichlet: formula }, { neumann: formula }, { robin: formula }, { absorbing: options }`;
const wallForms = [
  z.enum(WALL_NAMES),
  section({ dirichlet: fieldValues }),
  section({ neumann: fieldValues }),
  section({ robin: formula }),
  section({ absorbing: absorber }),
] as const;
const wall = z.union(wallForms, expecting(`one of ${WALLS}`));

const axis = section({
  range: pair('[-5, 5]'),
  points: formula,
  boundary: z
    .union(
      [z.literal('periodic'), ...wallForms, section({ left: wall, right: wall })],
      expecting(`one of periodic, ${WALLS}, or { left: ..., right: ... }`),
    )
    .optional(),
});

export const dataFile = section({
  file: text.min(1, expecting("a file's name")),
  key: text.optional(),
  frame: wholeNumber(-1e9, 1e9).optional(),
  columns: z.array(text, expecting('a list, as in [x, re, im]')).optional(),
  decimal: z.enum(['point', 'comma'], expecting('point or comma')).optional(),
  transpose: flag.optional(),
  outside: z.enum(['zero', 'edge'], expecting('zero or edge')).optional(),
});

const valued = z.record(
  z.string(),
  z.union([z.number(), z.string(), dataFile], expecting('a number, a formula or { file: ... }')),
  expecting('a map of names to formulas'),
);

const groundState = section({
  mass: fieldValues.optional(),
  frequency: formula.optional(),
  guess: formula.optional(),
  times: fieldValues.optional(),
});

const polygon = section({
  vertices: z.array(pair('[0, 1]'), expecting('a list of corners, as in [[0, 0], [1, 0], [0, 1]]')),
  boundary: z.enum(['neumann', 'dirichlet'], expecting('neumann or dirichlet')).optional(),
});

/** Of scenarios and run folders. */
export const FORMAT = 1;

export const scenarioSchema = section({
  format: wholeNumber(1, FORMAT).optional(),
  title: text.optional(),
  description: text.optional(),
  equation: z.union([text, z.array(text).min(1)], expecting('an equation, or a list of equations')),
  variables: section({
    time: text.optional(),
    space: z.array(text, expecting('a list, as in [T]')).optional(),
  }).optional(),
  parameters: valued.optional(),
  domain: section({ x: axis, y: axis.optional(), polygon: polygon.optional() }),
  initial: z.union(
    [formula, dataFile, valued, section({ 'ground-state': groundState })],
    expecting('a formula, a map of fields to formulas, { file: ... } or { ground-state: ... }'),
  ),
  exact: fieldValues.optional(),
  time: section({ start: formula.optional(), end: formula, step: formula.optional(), tolerance: formula.optional() }),
  method: z
    .union([text, z.looseObject({ name: text })], expecting('a name, or { name: ..., and its options }'))
    .optional(),
  zoom: flag.optional(),
  stop: section({ growth: formula.optional(), unresolved: flag.optional() }).optional(),
  output: section({ frames: formula.optional(), samples: formula.optional() }).optional(),
  diagnostics: named.optional(),
});

/** A run, as its YAML or JSON file states it. */
export type Scenario = z.infer<typeof scenarioSchema>;
export type AxisScenario = z.infer<typeof axis>;
export type WallScenario = z.infer<typeof wall>;
export type FormulaText = z.infer<typeof formula>;
export type FieldValues = z.infer<typeof fieldValues>;
export type GroundStateScenario = z.infer<typeof groundState>;
export type AbsorberScenario = z.infer<typeof absorber>;
export type DataFile = z.infer<typeof dataFile>;

/** One of some names, the first by default. */
export const choice = <const Names extends readonly [string, ...string[]]>(...names: Names): z.ZodType<Names[number]> =>
  z.enum(names, expecting(`one of ${names.join(', ')}`)).default(names[0] as never);
