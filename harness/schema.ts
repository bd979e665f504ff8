/** The scenario's JSON Schema, for editors. A test keeps docs/scenario.schema.json equal to it. */
import * as z from 'zod';
import { METHODS } from '../src/methods/registry';
import { richardsonOption } from '../src/methods/richardson';
import { scenarioSchema } from '../src/problem/schema';

type Schema = z.core.JSONSchema.JSONSchema;

function schemaOf(type: z.ZodType): Schema {
  const schema = z.toJSONSchema(type, { target: 'draft-7', io: 'input' });
  delete schema.$schema;
  return schema;
}

const partOf = (schema: Schema | undefined, key: string): Schema | undefined => schema?.properties?.[key] as Schema;

function methodSchema(): Schema {
  const richardson = schemaOf(richardsonOption);
  const withOptions = METHODS.map(({ name, options }): Schema => {
    const own = schemaOf(options);
    return { ...own, properties: { name: { const: name }, ...own.properties, richardson }, required: ['name'] };
  });
  return { anyOf: [...METHODS.map(({ name, summary }) => ({ const: name, description: summary })), ...withOptions] };
}

/** `manual` is the page on scenarios, whose table of keys gives the descriptions. */
export function scenarioJsonSchema(manual: string): Schema {
  const schema = schemaOf(scenarioSchema);
  Object.assign(schema.properties!, { $schema: { type: 'string' }, method: methodSchema() });
  const table = manual.split('## Keys')[1].split('\n## ')[0];
  for (const [, keys, meaning] of table.matchAll(/^\| (`.*?`) \| (.*) \|$/gm)) {
    for (const [, key] of keys.matchAll(/`(.*?)`/g))
      key.split('.').reduce(partOf, schema)!.description = meaning
        .replace(/\[([^\]]*)\]\([^)]*\)/g, '$1')
        .replaceAll('\\|', '|');
  }
  // `variables` lets an axis go by any letter.
  const domain = partOf(schema, 'domain')!;
  const axis = { $ref: '#/properties/domain/properties/x' };
  Object.assign(domain, { required: undefined, patternProperties: { '^[^xy]$': axis } });
  domain.properties!.y = axis;
  return { $schema: 'http://json-schema.org/draft-07/schema#', title: 'A Townes scenario', ...schema };
}
