import { bareName } from '../../../sources/source.js';
import { FAULT, raw, RECORD } from '../../backend.js';
import { locationOf, tableNamed } from '../locations.js';
import { SPARK } from '../spark-dialect.js';
import type { ClusterTable } from './cluster-table.js';

/**
 * A query with which a user's own Spark session reads an input, every cell as text. Where one query cannot do that,
 * the user makes a view that is named like the file.
 */
export function ownQuery(
  input: string,
  table: Pick<ClusterTable, 'columns' | 'fileKind' | 'delimiter' | 'head'>,
): string {
  const { columns, delimiter, head, fileKind } = table;
  const select = (cellOf: (name: string, column: number) => string, from: string): string => {
    const cells = columns.map((name, column) => `, ${cellOf(name, column)} AS ${raw(column)}`);
    return `SELECT 0 AS ${RECORD}, NULL AS ${FAULT}${cells.join('')}\nFROM ${from}`;
  };
  const files = (format: string): string => `${format}.${SPARK.identifier(locationOf(input))}`;

  if (delimiter !== undefined) {
    const options = `map('sep', ${SPARK.text(delimiter)}, 'escape', '"')`;
    const fields = (line: string): string =>
      `from_csv(${line}, '${columns.map((_, column) => `c${column} STRING`).join(', ')}', ${options})`;
    const records = `SELECT ${fields('value')} AS fields FROM ${files('text')} WHERE value <> ''`;
    return select(
      (_, column) => `fields.c${column}`,
      `(${records}) WHERE fields <> ${fields(SPARK.text(head))}`,
    );
  }
  if (fileKind === 'json-lines') {
    const member = (name: string): string => `from_json(value, 'MAP<STRING, STRING>')[${SPARK.text(name)}]`;
    return select(member, `${files('text')} WHERE trim(value) <> ''`);
  }
  const from =
    tableNamed(input) ?? (fileKind === 'parquet' ? files('parquet') : SPARK.identifier(bareName(input)));
  return select(
    (name) => `get_json_object(to_json(named_struct('v', ${SPARK.identifier(name)})), '$.v')`,
    from,
  );
}
