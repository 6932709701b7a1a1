import { join } from 'node:path';
import fc from 'fast-check';
import { test } from 'vitest';
import { randomData, randomOptions, randomRules } from '../engines/random-runs.js';
import { folder } from '../support/cli.js';
import { load } from '../support/rules.js';
import { expectSame } from './same.js';

test('Spark equals the interpreter on random rules and data', async () => {
  const property = fc.asyncProperty(
    randomRules(),
    randomData,
    randomOptions,
    async (sheets, data, options) => {
      await expectSame(await load(sheets), join(folder({ 'data.csv': data }), 'data.csv'), options);
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 3, endOnFailure: true });
});
