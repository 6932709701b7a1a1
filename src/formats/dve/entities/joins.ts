import { RECORD_INDEX } from '../contract/contract.js';
import { counted, nameKey, quote } from '../../../model/names.js';
import type { Join, Match } from '../submission-rules.js';
import { SqlError } from '../../../backends/connection.js';
import { columnOf, type Entities, type Entity, hasIndex } from './entities.js';

const MATCHED = '__matched';

/** The entity's columns, with `value` in the place of any that has the name, or else after them. */
export function withColumn(entities: Entities, entity: string, name: string, value: string): string {
  const { identifier } = entities.dialect;
  const own = entities.get(entity);
  const old = columnOf(own, name);
  const added = `${value} AS ${identifier(name)}`;
  const columns = own.columns.map((column) =>
    column === old ? added : `${identifier(entity)}.${identifier(column.name)}`,
  );
  return [...columns, ...(old === undefined ? [added] : [])].join(', ');
}

export async function joined(
  entities: Entities,
  entity: string,
  how: string,
  { target, condition }: Match,
  targetSql = entities.from(target),
): Promise<string> {
  const from = entities.from(entity);
  const on = await entities.condition(condition, `${from} CROSS JOIN ${targetSql}`);
  return `${from} ${how} JOIN ${targetSql} ON ${on}`;
}

export async function join(entities: Entities, entity: string, operation: Join): Promise<Entity> {
  const { identifier } = entities.dialect;
  const [own, target] = [entities.get(entity), entities.get(operation.target)];
  const from = await joined(entities, entity, operation.how.toUpperCase(), operation);
  const items = [...(await entities.selectList(operation.columns)), `${identifier(entity)}.*`];
  const query = `SELECT ${items.join(', ')} FROM ${from}`;
  // Columns go by position, since their names may clash.
  const all = (await entities.connection.columnsOf(query)).map(({ name }, at) => ({ name, at }));
  const isNew = ({ at }: { at: number }): boolean => at < all.length - own.columns.length;
  const kept = all.filter(
    ({ name, at }) => all.findIndex((one) => nameKey(one.name) === nameKey(name)) === at,
  );
  const ordered = operation.columnsFirst
    ? kept
    : [...kept.filter((one) => !isNew(one)), ...kept.filter(isNew)];
  const result = await entities.store(
    `SELECT ${ordered.map(({ name, at }) => `c${at} AS ${identifier(name)}`).join(', ')} ` +
      `FROM (${query}) AS joined(${all.map(({ at }) => `c${at}`).join(', ')})`,
  );
  if (operation.single) requireSingle(result, own, operation);
  const takesIndex = hasIndex(target) && kept.some((one) => isNew(one) && nameKey(one.name) === RECORD_INDEX);
  return { ...result, source: (takesIndex ? target : own).source };
}

export async function flagMatches(
  entities: Entities,
  entity: string,
  operation: Match & { readonly column: string },
): Promise<Entity> {
  const own = entities.get(entity);
  const target = entities.dialect.identifier(operation.target);
  const marked = `(SELECT *, TRUE AS ${MATCHED} FROM ${entities.get(operation.target).table}) AS ${target}`;
  const from = await joined(entities, entity, 'LEFT', operation, marked);
  const columns = withColumn(entities, entity, operation.column, `${target}.${MATCHED} IS NOT NULL`);
  const result = await entities.store(`SELECT ${columns} FROM ${from}`);
  requireSingle(result, own, operation);
  return { ...result, source: own.source };
}

function requireSingle(result: Entity, own: Entity, { target }: Match): void {
  if (result.rows === own.rows) return;
  throw new SqlError(
    `Some rows match more than one row of ${quote(target)}, which would turn ${counted(own.rows, 'row')} into ${result.rows}. ` +
      'Remove the duplicates, or narrow the join_condition',
  );
}

export function headerQuery(entities: Entities, entity: string, target: string, column: string): string {
  const { table, rows } = entities.get(target);
  if (rows !== 1)
    throw new SqlError(
      `The header ${quote(target)} must have exactly one row, but has ${counted(rows, 'row')}`,
    );
  const columns = withColumn(entities, entity, column, entities.dialect.rowAsStruct('__header'));
  return `SELECT ${columns} FROM ${entities.from(entity)} CROSS JOIN ${table} AS __header`;
}

export async function union(entities: Entities, own: Entity, target: Entity): Promise<Entity> {
  const { identifier } = entities.dialect;
  const all = [...own.columns, ...target.columns.filter(({ name }) => columnOf(own, name) === undefined)];
  const select = (side: Entity): string => {
    const columns = all.map(({ name }) => {
      const column = columnOf(side, name);
      return `${column === undefined ? 'NULL' : identifier(column.name)} AS ${identifier(name)}`;
    });
    return `SELECT ${columns.join(', ')} FROM ${side.table}`;
  };
  const sources = new Set([own, target].filter(hasIndex).map(({ source }) => source));
  const result = await entities.store(`${select(own)} UNION ALL ${select(target)}`);
  return { ...result, source: sources.size === 1 ? [...sources][0] : undefined };
}
