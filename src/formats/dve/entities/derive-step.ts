import { allRows, SqlError } from '../../../backends/connection.js';
import { counted, quote } from '../../../model/names.js';
import { RECORD_INDEX } from '../contract/contract.js';
import type { DeriveStep, Grouping, Operation } from '../submission-rules.js';
import { columnOf, type Entities, type Entity, hasIndex, requiredColumn } from './entities.js';
import { flagMatches, headerQuery, join, joined, union, withColumn } from './joins.js';

const MOST_PIVOT_VALUES = 1000;

export async function runDerive(step: DeriveStep, entities: Entities): Promise<void> {
  const { entity, result, operation } = step;
  const own = entities.get(entity);
  const before =
    operation.kind === 'rename' && own.dataset !== undefined
      ? own
      : (entities.named.get(result) ?? entities.dropped.get(result));
  const made = await derive(entities, entity, operation);
  const after = { ...made, source: hasIndex(made) ? made.source : undefined, dataset: before?.dataset };
  if (operation.kind === 'rename') entities.named.delete(entity);
  entities.named.set(result, after);
  if (before?.dataset === undefined || (before === own && keepsEveryRow(operation))) return;
  const lost = await countLost(entities, before, after);
  if (lost <= 0) return;
  const message = `${step.title} (${step.place}) left ${counted(lost, 'record')} out of ${quote(result)}, with no finding.`;
  entities.warn('records-left-out', message);
}

function keepsEveryRow(operation: Operation): boolean {
  if (operation.kind === 'join') return operation.how === 'left';
  return ['copy', 'rename', 'remove', 'flag', 'header', 'union'].includes(operation.kind);
}

async function countLost(entities: Entities, before: Entity, after: Entity): Promise<number> {
  if (before.source === undefined || before.source !== after.source) return before.rows - after.rows;
  const from = `${before.table} AS earlier ANTI JOIN ${after.table} AS later USING (${RECORD_INDEX})`;
  return entities.count(from, `DISTINCT ${RECORD_INDEX}`);
}

async function derive(entities: Entities, entity: string, operation: Operation): Promise<Entity> {
  const { identifier } = entities.dialect;
  const own = entities.get(entity);
  const from = entities.from(entity);
  const store = async (query: string): Promise<Entity> => ({
    ...(await entities.store(query)),
    source: own.source,
  });
  switch (operation.kind) {
    case 'copy':
    case 'rename':
      return own;
    case 'add': {
      const value = await entities.translate(operation.expression);
      return store(`SELECT ${withColumn(entities, entity, operation.column, value)} FROM ${from}`);
    }
    case 'remove': {
      const gone = (operation.mustExist ? requiredColumn : columnOf)(own, operation.column);
      const kept = own.columns.filter((column) => column !== gone).map(({ name }) => identifier(name));
      return { ...own, ...(await entities.view(`SELECT ${kept.join(', ')} FROM ${from}`, own)) };
    }
    case 'select': {
      const query = `SELECT ${(await entities.selectList(operation.columns)).join(', ')} FROM ${from}`;
      return store(operation.distinct ? `SELECT DISTINCT * FROM (${query}) AS selected` : query);
    }
    case 'keep':
      return store(`SELECT * FROM ${from} WHERE ${await entities.condition(operation.condition, from)}`);
    case 'group':
      return store(await groupQuery(entities, entity, operation));
    case 'join':
      return join(entities, entity, operation);
    case 'semi':
    case 'anti': {
      const matched = await joined(entities, entity, operation.kind.toUpperCase(), operation);
      return store(`SELECT ${identifier(entity)}.* FROM ${matched}`);
    }
    case 'flag':
      return flagMatches(entities, entity, operation);
    case 'header':
      return store(headerQuery(entities, entity, operation.target, operation.column));
    case 'union':
      return union(entities, own, entities.get(operation.target));
  }
}

async function groupQuery(
  entities: Entities,
  entity: string,
  { keys, aggregates, pivot }: Grouping,
): Promise<string> {
  const { identifier, text, types } = entities.dialect;
  const from = entities.from(entity);
  const [groups, measures] = [await entities.selectList(keys), await entities.selectList(aggregates)];
  const grouped = (...items: string[]): string => `SELECT ${items.join(', ')} FROM ${from} GROUP BY ALL`;
  if (pivot === undefined) return grouped(...groups, ...measures);

  const column = identifier(requiredColumn(entities.get(entity), pivot.column).name);
  const heading = `coalesce(CAST(${column} AS ${types.text}), 'null')`;
  const values = pivot.values ?? (await valuesOf(entities, heading, from, pivot.column));
  const inner = grouped(...groups, `${heading} AS __pivot`, ...measures);
  const names = (await entities.connection.columnsOf(inner)).map(({ name }) => name);
  const at = names.indexOf('__pivot');
  const measured = names.slice(at + 1);
  const spread = values.flatMap((value) =>
    measured.map((name, index) => {
      const alias = identifier(measured.length === 1 ? value : `${value}_${name}`);
      return `max(CASE WHEN c${at} = ${text(value)} THEN c${at + 1 + index} END) AS ${alias}`;
    }),
  );
  const kept = names.slice(0, at).map((name, index) => `c${index} AS ${identifier(name)}`);
  const positions = names.map((_, index) => `c${index}`).join(', ');
  return `SELECT ${[...kept, ...spread].join(', ')} FROM (${inner}) AS grouped(${positions}) GROUP BY ALL`;
}

async function valuesOf(entities: Entities, heading: string, from: string, name: string): Promise<string[]> {
  const query = `SELECT DISTINCT ${heading} AS v FROM ${from} ORDER BY v LIMIT ${MOST_PIVOT_VALUES + 1}`;
  const rows = await allRows(entities.connection, query);
  if (rows.length <= MOST_PIVOT_VALUES) return rows.map(([value]) => String(value));
  throw new SqlError(
    `The column ${quote(name)} has more than ${MOST_PIVOT_VALUES} values to pivot on. List those wanted in pivot_values`,
  );
}
