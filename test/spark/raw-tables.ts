import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { load } from '../dve/contract-support.js';
import { run } from '../support/rules.js';
import { ADDRESS } from './same.js';

/** Every record then has a finding, whose key holds its values as they were read, and one more for each null. */
export function showingRaw(contract) {
  const { d } = contract.datasets;
  const fields = { ...d.fields, a: { callable: 'constr', constraints: { regex: '^never$' } } };
  const names = Object.keys(fields);
  return { ...contract, datasets: { d: { ...d, fields, mandatory_fields: names, reporting_fields: names } } };
}

/** Each row is the record, its line and its raw values. `isSent` tells whether this machine's readers were needed. */
export async function readRaw(rules, input, engine = ADDRESS) {
  const { summary, findings } = await run(rules, input, { engine });
  const rows = [];
  for (const { record, line, key, attribute, category } of findings.filter(({ record }) => record !== null)) {
    rows[record - 1] ??= [record, line, ...Object.values(key)];
    const field = Object.keys(key).indexOf(attribute);
    if (category === 'Blank' && field >= 0) rows[record - 1][2 + field] = null;
  }
  expect(rows.filter(Boolean)).toHaveLength(summary.records);
  const warnings = summary.warnings.filter(({ code }) => code !== 'sent-to-spark');
  return { rows, findings, warnings, isSent: warnings.length < summary.warnings.length };
}

/** Given as a URI, the first of the files ends as it does on this machine, to the last raw value. */
export async function expectSameReading(contract, files, isSent) {
  const { rules, path } = await load(showingRaw(contract), files);
  const outcome = async (input, engine) => {
    const result = await readRaw(rules, input, engine).catch((error) => {
      if (error.code === undefined) throw error;
      return { error: error.message };
    });
    return JSON.parse(JSON.stringify(result).replaceAll(input, 'input'));
  };
  const wanted = await outcome(path, 'auto');
  // A run that fails gives no warnings, but only this machine's readers can say what is wrong.
  expect(await outcome(pathToFileURL(path).href, ADDRESS)).toEqual(
    wanted.error ? wanted : { ...wanted, isSent },
  );
  return wanted;
}
