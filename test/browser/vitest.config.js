import { defineConfig } from 'vitest/config';
import main from '../../vitest.config.js';

export default defineConfig({
  test: { ...main.test, include: ['test/browser/*.test.ts'], exclude: [], hookTimeout: 60_000 },
});
