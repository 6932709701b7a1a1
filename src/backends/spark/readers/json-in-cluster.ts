import type { ByteWindow } from '../../../sources/byte-window.js';
import type { TextForm } from '../../../sources/encoding/text-form.js';
import type { TableRequest } from '../../../sources/header.js';
import { JsonColumns, twoValues } from '../../../sources/json/json-columns.js';
import { NOT_JSON, NOT_OBJECT, notRecordsError } from '../../../sources/json/json-records.js';
import { type Member, valueText } from '../../../sources/json/members.js';
import { SPARK } from '../spark-dialect.js';
import { type ClusterTable, firstFault } from './cluster-table.js';
import { type ClusterText, decoded } from './cluster-text.js';
import { plainJsonKind, refuseNestedKeys } from './json-refusals.js';
import { IS_BLANK, IS_JSON, IS_OBJECT, jsonRows, lastFirst, MEMBER, textOf, valueOf } from './json-sql.js';
import { PartitionCounts, total } from './partition-counts.js';

/** The class of an object is its keys, as they are spelled, in brackets. */
const [BLANK, BROKEN, OTHER, UNSOUND] = 'bjox';
const rowClassOf = (text: TextForm): string => `concat(
  CASE WHEN ${IS_BLANK} THEN '${BLANK}' WHEN NOT ${IS_JSON} THEN '${BROKEN}' WHEN NOT ${IS_OBJECT} THEN '${OTHER}'
    ELSE concat('[', array_join(regexp_extract_all(${decoded('__text', text)}, ${MEMBER}, 1), ','), ']') END,
  CASE WHEN is_valid_utf8(__text) THEN '' ELSE '${UNSOUND}' END)`;

export async function jsonInCluster(
  files: ClusterText,
  text: TextForm,
  sample: ByteWindow,
  request: TableRequest,
): Promise<ClusterTable> {
  const { connection, name } = files;
  const isArray = (await plainJsonKind(sample, text, request)) === 'json-array';
  const rows = await jsonRows(files, text, isArray ? 'array' : 'lines');
  const counts = await PartitionCounts.of(connection, name, rows, rowClassOf(text));
  const has = (letter: string): boolean => counts.groups.some(({ rowClass }) => rowClass.startsWith(letter));
  const unsound = counts.groups.some(({ rowClass }) => rowClass.endsWith(UNSOUND));
  if (unsound) await files.settle(text);
  if (has(BROKEN) && (isArray || !has('['))) throw notRecordsError(name);

  const objects = counts
    .where((rowClass) => rowClass.startsWith('['))
    .map(({ rowClass, firstLine }) => {
      const keys = rowClass.match(/"(?:[^"\\]|\\.)*"/g) ?? [];
      // With its place for a value, any key that comes twice is a fault.
      return { firstLine, members: keys.map((key, place): Member => [valueText(key), `${place}${key}`]) };
    });
  const columns = new JsonColumns(
    objects.map(({ members }) => members),
    objects.length === 0,
    request,
  );
  refuseNestedKeys(
    objects.map(({ members }) => members),
    request,
  );
  const spellings = columns.names.map(() => new Set<string>());
  const faults = new Set<string | undefined>();
  for (const { members, firstLine } of objects) {
    const { byColumn, fault } = columns.place(members, firstLine);
    byColumn.forEach((member, column) => member && spellings[column].add(member[1].replace(/^\d+/, '')));
    faults.add(fault);
  }
  const keysOf = (column: number): string[] =>
    [...spellings[column]]
      .sort(
        (a, b) =>
          Number(valueText(b) === columns.names[column]) - Number(valueText(a) === columns.names[column]),
      )
      .map((key) => SPARK.text(key));
  const json = (column: number): string =>
    `coalesce(${[...keysOf(column).map(valueOf), "'null'"].join(', ')})`;
  const differs = (column: number): string =>
    `size(array_distinct(transform(filter(__values, (v, i) -> __keys[i] IN (${keysOf(column).join(', ')})), v -> ${textOf('v')}))) > 1`;
  const fault = firstFault([
    has(BROKEN) && [`NOT ${IS_JSON}`, SPARK.text(NOT_JSON)],
    unsound && text.codec.kind === 'utf-8' && ['NOT is_valid_utf8(__text)', SPARK.text(text.badBytes)],
    has(OTHER) && [`NOT ${IS_OBJECT}`, SPARK.text(NOT_OBJECT)],
    ...columns.names.map(
      (key, column) => faults.has(twoValues(key)) && ([differs(column), SPARK.text(twoValues(key))] as const),
    ),
  ]);
  const records = counts.where((rowClass) => rowClass !== BLANK);
  const numbered = counts.numbered(records, has(BLANK) ? `NOT (${IS_BLANK})` : 'TRUE');
  const { keys, values } = lastFirst(decoded('__text', text));
  return {
    columns: columns.names,
    records: total(records),
    query: `SELECT *, ${fault} AS __fault FROM (SELECT *, ${keys} AS __keys, ${values} AS __values FROM (${numbered}))`,
    cell: (column) => textOf(json(column)),
    kind: (column) => `CASE WHEN ${SPARK.finds(json(column), '\\A[-\\d]')} THEN 'number'
      WHEN ${json(column)} IN ('true', 'false') THEN '${request.lowerCaseTruths ? 'text' : 'boolean'}' ELSE 'text' END`,
    copy: isArray ? SPARK.removeMatches(decoded('__text', text), '[\\r\\n]\\s*') : decoded('__text', text),
    head: '',
    fileKind: isArray ? 'json-array' : 'json-lines',
    describe: () => `${isArray ? 'JSON array' : 'JSON Lines'}, ${text.name}`,
    warnings: () => [...text.warnings(), ...columns.warnings()],
  };
}
