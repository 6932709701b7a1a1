import { load, ruleRow, run } from './rules.js';

/** Rules that fail every record once for each of these columns, so that the findings show what was read. */
export function showing(...columns: string[]) {
  return load({ Rules: columns.map((column, index) => ruleRow(index + 1, column, ['Fail'])) });
}

/** Each record as its values, or as `@structure`. */
export async function readBack(rules, input, options = {}) {
  const { findings, summary } = await run(rules, input, options);
  const records = [];
  const lines = [];
  for (const { record, line, ruleId, value } of findings) {
    lines[record - 1] = line;
    if (ruleId === '@structure') records[record - 1] = ruleId;
    else (records[record - 1] ??= []).push(value);
  }
  return { records, lines, summary, warnings: summary.warnings.map(({ code }) => code) };
}
