import { expect } from 'vitest';
import { run } from '../support/rules.js';

export const ADDRESS = process.env.SPARK_ADDRESS;

/** The summary and the findings on Spark are the interpreter's. */
export async function expectSame(rules, path, options = {}) {
  const wanted = await run(rules, path, { ...options, engine: 'interpreter' });
  const got = await run(rules, path, { ...options, engine: ADDRESS });
  expect(got.findings).toEqual(wanted.findings);
  expect(got.summary).toEqual({ ...wanted.summary, engine: 'spark' });
  return got;
}
