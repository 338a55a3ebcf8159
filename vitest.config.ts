import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // Software WebGL and the solver's threads each want every core.
    fileParallelism: false,
    clearMocks: false,
    expect: { poll: { timeout: 60_000 } },
    include: ['test/**/*.test.ts'],
    testTimeout: 180_000,
    hookTimeout: 120_000,
  },
});
