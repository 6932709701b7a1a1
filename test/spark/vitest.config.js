import { defineConfig } from 'vitest/config';
import { runningAddress } from '../../scripts/spark/cluster.js';
import base from '../../vitest.config.js';

const address = runningAddress();
if (address === undefined) throw new Error('No cluster is running. Start one with npm run spark:start.');

export default defineConfig({
  test: {
    ...base.test,
    include: ['test/spark/*.test.ts'],
    exclude: [],
    env: { SPARK_ADDRESS: address },
    testTimeout: 300_000,
    fileParallelism: false,
  },
});
