import { quote } from '../../../model/names.js';
import type { Grouping } from '../submission-rules.js';
import { allRows, SqlError } from '../../../backends/connection.js';
import { type Entities, requiredColumn } from './entities.js';

const MOST_PIVOT_VALUES = 1000;

export async function groupQuery(
  entities: Entities,
  entity: string,
  { keys, aggregates, pivot }: Grouping,
): Promise<string> {
  const { identifier, text, textType } = entities.dialect;
  const from = entities.from(entity);
  const [groups, measures] = [await entities.selectList(keys), await entities.selectList(aggregates)];
  const grouped = (...items: string[]): string => `SELECT ${items.join(', ')} FROM ${from} GROUP BY ALL`;
  if (pivot === undefined) return grouped(...groups, ...measures);

  const column = identifier(requiredColumn(entities.get(entity), pivot.column).name);
  const heading = `coalesce(CAST(${column} AS ${textType}), 'null')`;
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
