import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import * as page from '../../src/index';
import * as node from '../../src/node';
import { root } from '../support/command';

// Whatever is listed here is promised to keep working in every later version. Add with care, and never remove.
const COMMON = {
  values: [
    'InputError',
    'benchmark',
    'compareBenchmarks',
    'examples',
    'explain',
    'methods',
    'parseScenario',
    'run',
    'start',
  ],
  types: [
    'Benchmark',
    'Example',
    'Frame',
    'Result',
    'RunOptions',
    'Sample',
    'Scenario',
    'Simulation',
    'StartOptions',
    'Status',
    'Summary',
  ],
};
const NODE = {
  values: [
    ...COMMON.values,
    'collectSweep',
    'converge',
    'doctor',
    'exportRun',
    'reproduce',
    'resume',
    'resumeSweep',
    'serveLab',
    'sweep',
  ],
  types: [
    ...COMMON.types,
    'CheckResult',
    'ReproduceOptions',
    'Reproduction',
    'ResumeOptions',
    'ResumeSweepOptions',
    'Sweep',
    'SweepOptions',
  ],
};

test.each([
  ['index', page, COMMON],
  ['node', node, NODE],
])('src/%s.ts exports these, and no more', (name, library, { values, types }) => {
  expect(Object.keys(library).sort()).toEqual(values.toSorted());
  const path = join(root, 'src', `${name}.ts`);
  const program = ts.createProgram([path], {
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: [],
    noLib: true,
  });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)));
  expect(exported.map((symbol) => symbol.name).sort()).toEqual([...values, ...types].sort());
});
