import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/browser/**', 'test/spark/**'],
    testTimeout: 60_000,
    // Tests run the build as Node loads it, with its child processes and worker threads.
    server: { deps: { external: [/\/dist\//] } },
  },
});
