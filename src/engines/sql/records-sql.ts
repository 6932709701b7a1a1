import { isBlankCharacter } from '../../model/blank.js';
import { complement, range, union } from '../../patterns/char-set.js';
import type { Dialect } from '../../sql/dialect.js';
import type { BoundRules } from '../bound-rules.js';
import { blank, emptied, INPUT, kind, raw, RECORDS, value } from './names.js';
import { printSet } from './pattern-sql.js';

/** For each text in the rule-ids column: `__ids`, its `__fault`, and `__scope`, a 1 or 0 for each rule. */
export const SCOPES = '__scopes';

/** Which columns of an input are in `INPUT`. */
export interface InputShape {
  readonly columns: readonly number[];
  readonly hasKinds: boolean;
}

const BLANKS = union(
  Array.from({ length: 0xff00 }, (_, codePoint) => codePoint)
    .filter(isBlankCharacter)
    .map((codePoint) => range(codePoint)),
);

export function storedNames({ columns, hasKinds }: InputShape): string[] {
  return columns.flatMap((column) => (hasKinds ? [raw(column), kind(column)] : [raw(column)]));
}

export function isBlankSql(text: string, dialect: Dialect): string {
  // Most text starts with a visible ASCII character, and comparing is far quicker than matching.
  const isVisible = `(${text} >= '!' AND ${text} < '~') OR ${dialect.finds(text, printSet(complement(BLANKS)))}`;
  return `(${text} = '' OR NOT (${isVisible}))`;
}

/** Prepares values as the interpreter does: form NFC, then trimming, then the words that count as blank. */
export function recordsView(
  { trim, nulls, ruleIds }: BoundRules,
  shape: InputShape,
  dialect: Dialect,
): string[] {
  const edges = `\\A${printSet(BLANKS)}+|${printSet(BLANKS)}+\\z`;
  const prepare = (text: string): string => {
    const composed = dialect.composed?.(text) ?? text;
    const trimmed = trim ? dialect.removeMatches(composed, edges) : composed;
    return nulls.length === 0
      ? trimmed
      : `CASE WHEN ${trimmed} IN (${nulls.map((word) => dialect.text(word)).join(', ')}) THEN '' ELSE ${trimmed} END`;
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
      `prepared AS (SELECT *${each((column) => `${prepare(raw(column))} AS ${value(column)}`)}\n  FROM scoped),`,
      `marked AS (SELECT *${each((column) => `${isBlankSql(value(column), dialect)} AS ${blank(column)}`)}\n  FROM prepared)`,
      `SELECT *${each((column) => `CASE WHEN ${blank(column)} THEN '' ELSE ${value(column)} END AS ${emptied(column)}`)}\nFROM marked`,
    ].join('\n'),
  );
}
