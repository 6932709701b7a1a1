import { storedNames } from '../../backends/backend.js';
import type { Dialect } from '../../model/dialect.js';
import { held, JUDGED, verdict } from './names.js';
import { rulesSql, type RulesSql } from './rules-sql.js';
import type { SqlPlan } from './sql-plan.js';

const GROUPS = '__groups';

/** In a word, each verdict has two bits. The higher is set for `FAILED` and `OPEN`. */
const VERDICTS_PER_WORD = 28;
const HIGHER_BITS = BigInt(`0b${'10'.repeat(VERDICTS_PER_WORD)}`);
/** So many are compiled as one function. */
const VERDICTS_PER_FUNCTION = 4;

/** Statements that define `JUDGED`. On a cluster, it also has the `carried` columns of `INPUT`. */
export function judgeStatements(plan: SqlPlan, dialect: Dialect, carried: readonly string[] = []): string[] {
  const { bound, tableChecks, shape } = plan;
  const rules = rulesSql(bound, tableChecks, shape, dialect);
  const kept = [
    '__record',
    '__fault',
    ...storedNames(shape),
    ...tableChecks.map((_, position) => held(position)),
  ];
  if (dialect.isRemote) return groupedStatements(rules, kept, carried, dialect);
  const verdicts = rules.verdicts.map((sql, rule) => `CAST(${sql} AS TINYINT) AS ${verdict(rule)}`);
  const items = [`${kept.join(', ')}, __line, 1 AS __count`, ...verdicts];
  return dialect.defineTable(JUDGED, `SELECT ${items.join(',\n  ')}\n${rules.from}`);
}

/**
 * Records with no finding and no doubt are only counted, so that what is kept is small. Grouping is quick only by a
 * few keys, so the verdicts are packed into words, and the rest into one value.
 */
function groupedStatements(
  { from, verdicts }: RulesSql,
  kept: readonly string[],
  carried: readonly string[],
  dialect: Dialect,
): string[] {
  const shift = (rule: number): number => 2 * (rule % VERDICTS_PER_WORD);
  const bits = verdicts.map((sql, rule) => `shiftleft(CAST(${sql} AS BIGINT), ${shift(rule)})`);
  const words = inRunsOf(VERDICTS_PER_WORD, bits).map((run) =>
    inRunsOf(VERDICTS_PER_FUNCTION, run)
      .map((few) => dialect.codegenBarrier(few.join('\n  | ')))
      .join('\n  | '),
  );
  const names = words.map((_, index) => `__word${index}`);
  const named = words.map((sql, index) => `${sql} AS ${names[index]}`);
  const packed = `SELECT ${[dialect.allColumnsBehindBarrier('__record'), ...named].join(',\n  ')}\n${from}`;
  const isNotable = ['__fault IS NOT NULL', ...names.map((name) => `(${name} & ${HIGHER_BITS}) <> 0`)];
  const notable = `CASE WHEN ${isNotable.join(' OR ')} THEN struct(${kept.join(', ')}) END AS __notable`;
  const grouped = [...carried, ...names, notable, 'min(__line) AS __line', 'count(*) AS __count'];
  const unpacked = verdicts.map(
    (_, rule) =>
      `shiftright(${names[Math.floor(rule / VERDICTS_PER_WORD)]}, ${shift(rule)}) & 3 AS ${verdict(rule)}`,
  );
  const items = [[...carried, '__notable.*', '__line', '__count'].join(', '), ...unpacked];
  return [
    ...dialect.defineTable(GROUPS, `SELECT ${grouped.join(',\n  ')}\nFROM (${packed})\nGROUP BY ALL`),
    ...dialect.defineView(JUDGED, `SELECT ${items.join(',\n  ')}\nFROM ${GROUPS}`),
  ];
}

function inRunsOf<Item>(size: number, items: readonly Item[]): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, run) =>
    items.slice(run * size, (run + 1) * size),
  );
}
