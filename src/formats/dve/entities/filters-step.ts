import { ruleAuthor } from '../../../engines/typed/execution.js';
import { counted, quote } from '../../../model/names.js';
import type { Filter, FiltersStep } from '../submission-rules.js';
import type { Entities, Entity } from './entities.js';

export interface FilterCounts {
  readonly filter: Filter;
  readonly passed: number;
  readonly failed: number;
  /** The rows for which its condition is null. */
  readonly skipped: number;
}

/** An entity as its filters saw it. Its table also has a `verdictColumn` for each, and holds only rows that failed. */
export interface Filtered {
  readonly entity: Entity;
  readonly counts: readonly FilterCounts[];
}

export const verdictColumn = (position: number): string => `__verdict_${position}`;

export async function runFilters({ entity, filters }: FiltersStep, entities: Entities): Promise<Filtered> {
  const { dialect } = entities;
  const own = entities.get(entity);
  const scanned = await judge(entities, entities.from(entity), filters);
  const judged = scanned.table;
  const verdicts = filters.map((_, position) => verdictColumn(position));
  const measures = verdicts.map(
    (v, at) => `count(CASE WHEN ${v} THEN 1 END) AS p${at}, count(${v}) AS j${at}`,
  );
  const failures = entities.newTable();
  const row = await entities.rowOf([
    ...dialect.defineTable(failures, `SELECT * FROM ${judged} WHERE NOT (${verdicts.join(' AND ')})`),
    `SELECT ${measures.join(', ')} FROM ${judged}`,
  ]);
  const counts = filters.map((filter, at) => {
    const [passed, decided] = [Number(row[2 * at]), Number(row[2 * at + 1])];
    return { filter, passed, failed: decided - passed, skipped: own.rows - decided };
  });
  const removing = counts.filter(({ filter, passed }) => filter.level === 'record' && passed < own.rows);
  if (removing.length > 0) {
    const columns = own.columns.map(({ name }) => dialect.identifier(name)).join(', ');
    const good = removing.map((one) => verdicts[counts.indexOf(one)]).join(' AND ');
    const kept = await entities.view(`SELECT ${columns} FROM ${judged} WHERE ${good}`, scanned);
    entities.named.set(entity, { ...own, ...kept });
  }
  for (const { filter, skipped } of removing.filter((one) => one.skipped > 0)) {
    entities.warn(
      'null-filter',
      `The rule ${quote(filter.ruleId)} removed ${counted(skipped, 'row')} from ${quote(entity)} with no finding, because ` +
        'its expression was null. To keep such rows, start it with "COLUMN IS NULL OR".',
    );
  }
  return { entity: { ...own, table: failures, base: failures }, counts };
}

async function judge(entities: Entities, from: string, filters: readonly Filter[]): Promise<Entity> {
  const { faults } = entities;
  const authors = filters.map(({ ruleId, condition }) => ruleAuthor(ruleId, condition.place));
  const conditions: (string | undefined)[] = [];
  for (const [at, { condition }] of filters.entries())
    conditions.push(await faults.blaming(authors[at], () => entities.condition(condition, from)));
  entities.stopOnFaults();
  try {
    const verdicts = conditions.map((sql, at) => `CAST(${sql} AS BOOLEAN) AS ${verdictColumn(at)}`);
    return await entities.store(`SELECT *, ${verdicts.join(', ')} FROM ${from}`);
  } catch (error) {
    await entities.blameEach(
      error,
      from,
      '*',
      conditions.map((sql = '', at) => ({ author: authors[at], sql, verdict: sql })),
    );
    entities.stopOnFaults();
    throw error;
  }
}
