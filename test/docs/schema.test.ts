import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { scenarioJsonSchema } from '../../harness/schema';
import { examples, parseScenario } from '../../src/node';
import { root } from '../support/command';
import { example } from '../support/runs';
import { parse } from 'yaml';

const schema = JSON.stringify(scenarioJsonSchema(readFileSync(join(root, 'docs/scenarios.md'), 'utf8')));
const accepts = new Ajv({ strictTuples: false, allowUnionTypes: true }).compile(JSON.parse(schema));

test('the published schema is up to date; "npm test -- test/docs/schema -u" renews it', async () => {
  await expect(`${schema}\n`).toMatchFileSnapshot(join(root, 'docs/scenario.schema.json'));
});

test('it accepts every example as it is written', () => {
  expect(examples().flatMap(({ name, text }) => (accepts(parse(text)) ? [] : [name]))).toEqual([]);
});

test.each([
  { method: 'strange' },
  { method: { name: 'strang', tableau: 'heun' } },
  { time: { ned: 1 } },
  { domain: { x: { range: [0, 1], points: 8, boundary: 'open' } } },
])('it marks %j', (fault) => expect(accepts({ ...example('soliton'), ...fault })).toBe(false));

test('a JSON scenario may name the schema', () => {
  const named = { $schema: 'scenario.schema.json', ...example('soliton') };
  expect([accepts(named), parseScenario(JSON.stringify(named))]).toEqual([true, example('soliton')]);
});
