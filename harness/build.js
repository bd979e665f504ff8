/** Bundles the library, the command line and the pages into dist. */
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { markBuilt, root } from './setup.js';

const at = (path) => join(root, path);

function bundle(name, options, folder = '.') {
  return build({
    configFile: false,
    root: at(folder),
    base: './',
    logLevel: 'error',
    worker: { format: 'es' },
    ssr: { noExternal: ['wgsl-preprocessor'] },
    build: {
      outDir: at(`dist/${name}`),
      emptyOutDir: true,
      target: 'es2022',
      cssTarget: 'chrome123',
      chunkSizeWarningLimit: 2000,
      reportCompressedSize: false,
      ...options,
    },
  });
}

const page = (name, folder, ...files) =>
  bundle(name, { rolldownOptions: { input: files.map((file) => at(`${folder}/${file}`)) } }, folder);

await Promise.all([
  bundle('node', { ssr: true, rolldownOptions: { input: { index: at('src/node.ts'), cli: at('src/cli/main.ts') } } }),
  bundle('tools', {
    ssr: true,
    rolldownOptions: { input: { validate: at('harness/validate.ts'), bench: at('bench/main.ts') } },
  }),
  bundle('page', { lib: { entry: at('src/index.ts'), formats: ['es'], fileName: 'index' } }),
  page('lab', 'src/lab', 'index.html', 'bench.html'),
  page('runner', 'src/host', 'runner.html'),
  page('harness', 'harness', 'validate.html'),
]);
// The published lab also serves the schema, so that editors can fetch it.
copyFileSync(at('docs/scenario.schema.json'), at('dist/lab/scenario.schema.json'));
markBuilt();
