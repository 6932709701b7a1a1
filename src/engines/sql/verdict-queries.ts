import type { SqlRow } from '../../sql/connection.js';
import type { Dialect } from '../../sql/dialect.js';
import type { Records } from '../../tables/table.js';
import { add, noRecords, setOf } from '../record-set.js';
import type { BatchVerdicts } from '../verdicts.js';
import { FAILED, PASSED, reason, verdict, VERDICTS } from './names.js';
import { type InputShape, storedNames } from './records-sql.js';

const UNREADABLE = '__fault IS NOT NULL';

/** True for a record that cannot be read or that fails any of these rules. */
export function failsAny(rules: readonly number[]): string {
  return rules.length === 0
    ? UNREADABLE
    : `(${UNREADABLE} OR ${FAILED} IN (${rules.map(verdict).join(', ')}))`;
}

/** One row: all records, those that meet each of `conditions`, then for each rule those that passed, failed and lack a verdict. */
export function countsQuery(ruleCount: number, conditions: readonly string[], table: string): string {
  const ofRules = Array.from({ length: ruleCount }, (_, rule) => [
    `${verdict(rule)} = ${PASSED}`,
    `${verdict(rule)} = ${FAILED}`,
    `${verdict(rule)} IS NULL`,
  ]);
  const counts = [...conditions, ...ofRules.flat()].map(
    (condition) => `sum(CASE WHEN ${condition} THEN __count END)`,
  );
  return `SELECT ${['sum(__count)', ...counts].join(',\n  ')}\nFROM ${table}`;
}

/** True for the first few records that cannot be read, and that fail each of these rules. */
export function amongFirst(rules: readonly number[], most: number): string {
  const firsts = [UNREADABLE, ...rules.map((rule) => `${verdict(rule)} = ${FAILED}`)].map(
    (condition) => `(SELECT __record FROM ${VERDICTS} WHERE ${condition} ORDER BY __record LIMIT ${most})`,
  );
  return `__record IN (${firsts.join(' UNION ALL ')})`;
}

/** What `rowBatch` reads, then the verdicts as one digit a rule, then the reasons of the rules that have them. */
export function failingQuery(
  ruleCount: number,
  reasoned: readonly number[],
  shape: InputShape,
  where: string,
  dialect: Dialect,
): string {
  const digits = Array.from(
    { length: ruleCount },
    (_, rule) => `CAST(${verdict(rule)} AS ${dialect.textType})`,
  );
  const items = [
    '__record',
    '__line',
    '__fault',
    ...storedNames(shape),
    `concat(${digits.join(', ')})`,
    ...reasoned.map(reason),
  ];
  return `SELECT ${items.join(', ')}\nFROM ${VERDICTS}\nWHERE ${where}\nORDER BY __record`;
}

/** Only failures are filled in, since the counts come from `countsQuery`. */
export function verdictsOfRows(
  rows: readonly SqlRow[],
  { faults }: Records,
  ruleCount: number,
  reasoned: readonly number[],
): BatchVerdicts {
  const none = noRecords(rows.length);
  const rules = Array.from({ length: ruleCount }, () => ({
    passed: none,
    failed: noRecords(rows.length),
    reasons: new Map<number, string>(),
  }));
  rows.forEach((row, record) => {
    const [digits, ...reasons] = row.slice(-reasoned.length - 1) as (string | null)[];
    for (let rule = 0; rule < ruleCount; rule++)
      if (Number(digits?.[rule]) === FAILED) add(rules[rule].failed, record);
    reasons.forEach((text, at) => text !== null && rules[reasoned[at]].reasons.set(record, text));
  });
  return { unreadable: setOf(faults.keys(), none), faults, rules };
}
