import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder of src imports only from those before it. docs/architecture.md gives each one's job. */
const LAYERS = ['formula', 'problem', 'backend', 'methods', 'run', 'papers', 'io', 'bench', 'host', 'sweep'];
const ENTRIES = ['index', 'node', 'common', 'workbench'];
const APPLICATIONS = ['cli', 'lab'];

const within = (names, message) => ({ regex: `^(\\.\\./)+(src/)?(${names.join('|')})(/|$)`, message });
const noNode = { regex: '^node:', message: 'Only src/host, src/sweep and src/cli may use Node.' };
const forbid = (files, ...patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

function layerRules(layer, files, ...alsoForbidden) {
  const above = [...LAYERS.slice(LAYERS.indexOf(layer) + 1), ...ENTRIES, ...APPLICATIONS, 'harness', ...alsoForbidden];
  return forbid(
    files,
    within(above, `Import only from: ${LAYERS.slice(0, LAYERS.indexOf(layer) + 1).join(', ')}.`),
    ...(['host', 'sweep'].includes(layer) ? [] : [noNode]),
  );
}

export default defineConfig(
  { ignores: ['dist', 'runs'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  {
    files: ['{src,shaders,harness,bench}/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      eqeqeq: 'error',
    },
  },
  ...LAYERS.map((layer) => layerRules(layer, [`src/${layer}/**`], 'shaders')),
  layerRules('backend', ['src/backend/gpu/**', 'shaders/**']),
  forbid(
    ['src/cli/**'],
    within([...LAYERS, 'index', 'common', 'workbench', 'lab', 'shaders'], 'Use the public entry point, src/node.'),
  ),
  forbid(['src/lab/**'], within([...LAYERS, 'node', 'common', 'cli'], 'Use src/index, or src/workbench.'), noNode),
  {
    files: ['src/{formula,problem,backend,methods,run,papers,io,bench}/**', 'shaders/**'],
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer', 'window', 'document', 'navigator', 'fetch'] },
  },
);
