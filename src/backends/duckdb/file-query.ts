import { basename, resolve } from 'node:path';
import type { Dialect } from '../../model/dialect.js';
import { isStandard } from '../../sources/delimited/dialect.js';
import type { Source, Table } from '../../sources/source.js';
import { FAULT, raw, RECORD } from '../backend.js';

/** DuckDB reads the first two by itself, and fetches its `encodings` extension for any other. */
const ENCODINGS: readonly (readonly [RegExp, string])[] = [
  [/^(utf-8|.*ascii)$/i, 'utf-8'],
  [/^utf-16le$/i, 'utf-16'],
  [/^windows-(\d+)$/i, 'CP$1'],
];

/** A query with which a user's own DuckDB reads a file as it was read here, every cell as text. */
export function fileQuery(
  { name: input, path }: Source,
  table: Table,
  { identifier, text, types, isRemote }: Dialect,
): string {
  const select = (cellOf: (name: string, column: number) => string, from: string): string => {
    const cells = table.columns.map((name, column) => `, ${cellOf(name, column)} AS ${raw(column)}`);
    return `SELECT ${number} AS ${RECORD}, NULL AS ${FAULT}${cells.join('')}\nFROM ${from}`;
  };
  const byName = (name: string): string => `CAST(${identifier(name)} AS ${types.text})`;
  const number = isRemote ? '0' : 'row_number() OVER ()';
  // A stream is gone, a cluster may not see the file, and a sheet's cells would be read differently: the user makes a table of that name.
  const ownTable = (): string => select(byName, identifier(basename(input).replace(/(?<=.)\.[^.]*$/, '')));
  if (path === undefined || isRemote) return ownTable();
  // DuckDB takes a path for a pattern.
  const file = text(resolve(path).replace(/[*?[]/g, '[$&]'));
  const kind = table.fileKind;
  if (table.delimited !== undefined) {
    const { body, text: form, oddities } = table.delimited;
    const hasOtherRows =
      body.footerRows + oddities.nonRecords.count > 0 || body.firstLine > (table.headerLine ?? 0) + 1;
    if (hasOtherRows || !isStandard(body.dialect)) return ownTable();
    const known = ENCODINGS.find(([name]) => name.test(form.name));
    const options = [
      `columns = {${table.columns.map((_, column) => `c${column}: 'VARCHAR'`).join(', ')}}`,
      `delim = ${text(body.dialect.delimiter)}, quote = '"', escape = '"'`,
      `skip = ${(table.headerLine ?? 1) - 1}, header = true, encoding = ${text(known ? form.name.replace(...known) : form.name)}`,
      'auto_detect = false, null_padding = true, ignore_errors = true, parallel = false',
    ];
    return select((_, column) => `c${column}`, `read_csv(${file}, ${options.join(', ')})`);
  }
  if (kind === 'json-lines' || kind === 'json-array') {
    const format = kind === 'json-lines' ? "'newline_delimited', ignore_errors = true" : "'array'";
    const pointer = (name: string): string => text(`/${name.replaceAll('~', '~0').replaceAll('/', '~1')}`);
    const objects = `read_json_objects(${file}, format = ${format}) WHERE json_type(json) = 'OBJECT'`;
    return select((name) => `json_extract_string(json, ${pointer(name)})`, objects);
  }
  if (kind !== 'parquet') return ownTable();
  return select((name) => `json_extract_string(to_json(${identifier(name)}), '$')`, `read_parquet(${file})`);
}
