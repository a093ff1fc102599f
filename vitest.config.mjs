import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/vscode/**'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Tests share no state, and loading the numerical libraries once for each file is slow.
    isolate: false,
    // The default leaves a core idle, which on two is half of them.
    maxWorkers: '100%',
  },
});
