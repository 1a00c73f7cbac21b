import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // HDF5 keeps state for the whole process, so test files that run at once must not share one.
    pool: 'forks',
    // Loading the engine anew for each file would take seconds.
    isolate: false,
    // A test mostly waits for Python, so no core is kept back for the runner.
    maxWorkers: '100%',
    // Tests start Python and write real files, on machines that may be busy.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: ['unit', 'interop'].map((name) => ({
      extends: true,
      test: { name, include: [`test/${name}/**/*.test.ts`] },
    })),
  },
});
