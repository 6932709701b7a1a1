import { type InputShape, raw } from '../../backends/backend.js';
import type { SqlRow } from '../../backends/connection.js';
import type { ValueKind } from '../../model/check.js';
import type { Dialect } from '../../model/dialect.js';
import type { Records } from '../../sources/records.js';
import { add, noRecords, setOf } from '../record-set.js';
import type { BatchVerdicts } from '../verdicts.js';
import { FAILED, OPEN, PASSED, reason, SKIPPED, verdict, VERDICTS } from './names.js';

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
    `${verdict(rule)} = ${OPEN}`,
  ]);
  const counts = [...conditions, ...ofRules.flat()].map(
    (condition) => `sum(CASE WHEN ${condition} THEN __count END)`,
  );
  return `SELECT ${['sum(__count)', ...counts].join(',\n  ')}\nFROM ${table}`;
}

/** True for the first few records that cannot be read, and that fail each combination of these rules. */
export function amongFirst(rules: readonly number[], most: number): string {
  const failed = rules.map((rule) => `CASE WHEN ${verdict(rule)} = ${FAILED} THEN '${rule}' END`);
  const place = `row_number() OVER (PARTITION BY concat_ws(${["' '", "''", ...failed].join(', ')}) ORDER BY __record)`;
  const placed = `SELECT __record, ${place} AS __place FROM ${VERDICTS} WHERE ${failsAny(rules)}`;
  return `__record IN (SELECT __record FROM (${placed}) placed WHERE __place <= ${most})`;
}

/**
 * What `rowBatch` reads, then the verdicts as one digit a rule, then the reasons of the rules that have them.
 * A column that is `shown` by some rules only is left empty unless one of them failed.
 */
export function failingQuery(
  ruleCount: number,
  reasoned: readonly number[],
  shown: ReadonlyMap<number, readonly number[] | null>,
  where: string,
  dialect: Dialect,
): string {
  const values = [...shown].map(([column, rules]) =>
    rules === null
      ? raw(column)
      : `CASE WHEN ${FAILED} IN (${rules.map(verdict).join(', ')}) THEN ${raw(column)} END`,
  );
  // A cast would make a new text each time.
  const digit = (rule: number): string =>
    `CASE ${verdict(rule)} WHEN ${PASSED} THEN '${PASSED}' WHEN ${FAILED} THEN '${FAILED}' ELSE '${SKIPPED}' END`;
  const digits = `concat(${Array.from({ length: ruleCount }, (_, rule) => digit(rule)).join(', ')})`;
  const items = [
    '__record, __line, __fault',
    ...values,
    dialect.codegenBarrier(digits),
    ...reasoned.map(reason),
  ];
  return `SELECT ${items.join(',\n  ')}\nFROM ${VERDICTS}\nWHERE ${where}\nORDER BY __record`;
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

/** Rows that begin with a record's number, line and fault and then the `storedNames` of this shape, as records. */
export function rowBatch(rows: readonly SqlRow[], { columns, hasKinds }: InputShape): Records {
  const positions = new Map(columns.map((column, index) => [column, 3 + index * (hasKinds ? 2 : 1)]));
  const cell = (record: number, column: number, offset: number): string =>
    String(rows[record][(positions.get(column) ?? NaN) + offset] ?? '');
  return {
    count: rows.length,
    faults: new Map(rows.flatMap(([, , fault], record) => (fault === null ? [] : [[record, String(fault)]]))),
    number: (record) => Number(rows[record][0]),
    line: (record) => rows[record][1] as number | null,
    value: (record, column) => cell(record, column, 0),
    kind: (record, column) => (hasKinds ? (cell(record, column, 1) as ValueKind) : 'text'),
  };
}
