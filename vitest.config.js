import { defineConfig } from 'vitest/config';

// `npm test` runs test/, and `npm run test:long` the checks in test/long that are slow or need Python.
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'long' ? 'test/long/*.test.ts' : 'test/**/*.test.ts'],
    exclude: mode === 'long' ? [] : ['test/long/**'],
    // Software adapters compile slowly. No test passes or fails by its speed.
    testTimeout: 900_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    server: { deps: { inline: ['wgsl-preprocessor'] } },
  },
}));
