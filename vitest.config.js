import { defineConfig } from 'vitest/config';

/** Folders of test/ that `npm test` leaves out, as they are slow or need more than Node. `npm run test:NAME` runs one. */
const APART = ['long', 'package', 'slurm'];

export default defineConfig(({ mode }) => ({
  test: {
    include: [APART.includes(mode) ? `test/${mode}/*.test.ts` : 'test/**/*.test.ts'],
    exclude: APART.filter((name) => name !== mode).map((name) => `test/${name}/**`),
    // Software adapters compile slowly. No test passes or fails by its speed.
    testTimeout: 900_000,
    hookTimeout: 900_000,
    maxWorkers: 2,
    server: { deps: { inline: ['wgsl-preprocessor'] } },
  },
}));
