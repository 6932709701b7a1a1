import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folder } from './cli.js';
import { load, ruleRow, run } from './rules.js';
import { showing } from './values.js';

const loaded = new Map();

/** Loaded once, since a property reads thousands of files. With no columns, the rules need none. */
function failingAll(columns: string[]) {
  const key = JSON.stringify(columns);
  if (!loaded.has(key))
    loaded.set(key, columns.length > 0 ? showing(...columns) : load({ Rules: [ruleRow(1, '', ['Fail'])] }));
  return loaded.get(key);
}

/** Reads the wanted columns of a whole table, delivered in chunks of these sizes in turn. */
export async function readWhole(
  input: string | Buffer,
  { wanted = [], ...options } = {},
  chunkSizes = [65_536],
) {
  const bytes = Buffer.from(input);
  async function* chunks() {
    for (let at = 0, turn = 0; at < bytes.length; turn++) {
      yield bytes.subarray(at, (at += chunkSizes[turn % chunkSizes.length]));
    }
  }
  const { findings, summary } = await run(await failingAll(wanted), chunks(), options);
  const records = [];
  for (const { record, line, ruleId, message, value } of findings) {
    records[record - 1] ??= { line, values: [] };
    if (ruleId === '@structure') records[record - 1].fault = message;
    else records[record - 1].values.push(value);
  }
  return {
    columns: findings.filter(({ record }) => record === 1).map(({ column }) => column),
    records,
    values: records.map(({ values }) => values),
    lines: records.map(({ line }) => line),
    warnings: summary.warnings,
  };
}

/** Also gives the copy of the header and all the records, with every column. */
export async function readAndCopy(input: string | Buffer, options = {}, chunkSizes?: number[]) {
  const invalidFile = join(folder(), 'copy');
  const table = await readWhole(input, { ...options, invalidFile }, chunkSizes);
  return { ...table, copy: readFileSync(invalidFile) };
}
