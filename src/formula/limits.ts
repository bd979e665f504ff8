/** Past any of these, input is refused at once. docs/scenarios.md lists them. */
export const MOST = {
  scenarioCharacters: 2 ** 20,
  /** With YAML aliases written out. */
  scenarioValues: 50_000,
  formulaCharacters: 20_000,
  formulaDepth: 100,
  formulaOperations: 1000,
  /** With parameters written out. */
  formulaNodes: 100_000,
  derivativeOrder: 12,
  /** Products of two terms, in multiplying one formula out. */
  products: 12_000,
  terms: 300,
  fields: 16,
  parameters: 2000,
  parameterDepth: 50,
  /** Along one axis, and in a data file. Memory bounds the whole grid. */
  points: 2 ** 28,
  outputs: 10 ** 7,
  /** Of a data file, and of what it unpacks to. */
  fileBytes: 2 ** 30,
  textBytes: 2 ** 28,
  archiveEntries: 100_000,
  sweepMembers: 100_000,
};
