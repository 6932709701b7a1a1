import { type InputShape, raw, storedNames } from '../../backends/backend.js';
import { blankCharacters, isBlankSql, printSet } from '../../language/checks/sql/print-set.js';
import type { Dialect } from '../../model/dialect.js';
import type { BoundRules } from '../bound-rules.js';
import { blank, COMPOSED, INPUT, RECORDS, value } from './names.js';

/** For each text in the rule-ids column: `__ids`, its `__fault`, and `__scope`, a 1 or 0 for each rule. */
export const SCOPES = '__scopes';

/**
 * Prepares values as the interpreter does: form NFC, then trimming, then the words that count as blank.
 * The columns `lookedUp` get their form NFC from `COMPOSED`, for the values that it has.
 */
export function recordsView(
  { trim, nulls, ruleIds }: BoundRules,
  shape: InputShape,
  lookedUp: readonly number[],
  dialect: Dialect,
): string[] {
  const blanks = `${printSet(blankCharacters(), dialect)}+`;
  const edges = `\\A${blanks}|${blanks}\\z`;
  const joins = lookedUp.map(
    (column) => `\n  LEFT JOIN ${COMPOSED} c${column} ON c${column}.__written = ${raw(column)}`,
  );
  const prepare = (column: number): string => {
    const text = raw(column);
    const own = dialect.composed?.(text) ?? text;
    const composed = lookedUp.includes(column) ? `coalesce(c${column}.__composed, ${own})` : own;
    const trimmed = trim ? dialect.removeMatches(composed, edges) : composed;
    const words = nulls.map((word) => dialect.text(word)).join(', ');
    const prepared = words ? `CASE WHEN ${trimmed} IN (${words}) THEN '' ELSE ${trimmed} END` : trimmed;
    return prepared === text ? text : dialect.codegenBarrier(prepared);
  };
  const each = (item: (column: number) => string): string =>
    shape.columns.map((column) => `,\n  ${item(column)}`).join('');
  const scoped =
    ruleIds === null
      ? `SELECT * FROM ${INPUT}`
      : `SELECT __record, __line, coalesce(i.__fault, s.__fault) AS __fault, __scope, ${storedNames(shape).join(', ')}\n` +
        `  FROM ${INPUT} i LEFT JOIN ${SCOPES} s ON s.__ids = ${raw(ruleIds.column)}`;
  return dialect.defineView(
    RECORDS,
    [
      `WITH scoped AS (${scoped}),`,
      `prepared AS (SELECT scoped.*${each((column) => `${prepare(column)} AS ${value(column)}`)}\n  FROM scoped${joins.join('')})`,
      `SELECT ${dialect.allColumnsBehindBarrier('__record')}${each((column) => `${dialect.codegenBarrier(isBlankSql(value(column), dialect))} AS ${blank(column)}`)}\nFROM prepared`,
    ].join('\n'),
  );
}
