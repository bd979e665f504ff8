/** The shape of a scenario. Formulas stay text here; problem.ts reads them. */
import * as z from 'zod';

const expecting = (what: string): { error: string } => ({ error: `should be ${what}` });

const formula = z.union([z.number(), z.string()], expecting('a number or a formula'));
const flag = z.boolean(expecting('true or false'));
const text = z.string(expecting('text'));
const named = z.record(z.string(), formula, expecting('a map of names to formulas'));
const section = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> =>
  z.strictObject(shape, expecting(`a map with the keys ${Object.keys(shape).join(', ')}`));

export const WALL_NAMES = ['dirichlet', 'neumann', 'absorbing', 'transparent'] as const;
const WALLS = `${WALL_NAMES.join(', ')}, { dirichlet: formula } or { robin: formula }`;
const wallForms = [z.enum(WALL_NAMES), section({ dirichlet: formula }), section({ robin: formula })] as const;
const wall = z.union(wallForms, expecting(`one of ${WALLS}`));

const axis = section({
  range: z.tuple([formula, formula], expecting('two ends, as in [-5, 5]')),
  points: formula,
  boundary: z
    .union(
      [z.literal('periodic'), ...wallForms, section({ left: wall, right: wall })],
      expecting(`one of periodic, ${WALLS}, or { left: ..., right: ... }`),
    )
    .optional(),
});

const fieldValues = z.union([formula, named], expecting('a formula, or a map of fields to formulas'));

export const scenarioSchema = section({
  title: text.optional(),
  description: text.optional(),
  equation: z.union([text, z.array(text).min(1)], expecting('an equation, or a list of equations')),
  parameters: named.optional(),
  domain: section({ x: axis, y: axis.optional() }),
  initial: fieldValues,
  exact: fieldValues.optional(),
  time: section({ start: formula.optional(), end: formula, step: formula }),
  method: z
    .union([text, z.looseObject({ name: text })], expecting('a name, or { name: ..., and its options }'))
    .optional(),
  stop: section({ growth: formula.optional(), unresolved: flag.optional() }).optional(),
  output: section({ frames: formula.optional(), samples: formula.optional() }).optional(),
  diagnostics: named.optional(),
});

/** A run, as its YAML or JSON file states it. */
export type Scenario = z.infer<typeof scenarioSchema>;
export type AxisScenario = z.infer<typeof axis>;
export type WallScenario = z.infer<typeof wall>;
export type FormulaText = z.infer<typeof formula>;
