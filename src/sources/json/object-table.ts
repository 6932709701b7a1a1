import { csvLine } from '../csv-text.js';
import type { TextForm } from '../encoding/text-form.js';
import type { TableRequest } from '../header.js';
import type { RecordBatch } from '../records.js';
import type { Table } from '../source.js';
import { JsonColumns, type Placed } from './json-columns.js';
import type { JsonRecord } from './json-records.js';
import type { Layout } from './layout.js';
import { valueKind, valueText } from './members.js';
import { nestedNames, withNested } from './nested-keys.js';
import type { Opening } from './opening.js';

/** A CSV header is written before the last key is known, so this column takes whatever has no other. */
const OTHER_KEYS = '(other keys)';

type Copier = (records: readonly { record: JsonRecord; placed: Placed }[]) => Uint8Array;

/** Records that are objects, whose keys are the columns. */
export function objectTable(
  layout: Layout,
  { sample, whole, stream }: Opening,
  text: TextForm,
  request: TableRequest,
): Table {
  const paths = nestedNames(request);
  const own = sample.flatMap(({ members }) => (members ? [members] : []));
  const objects = own.map((members) => withNested(members, paths));
  const columns = new JsonColumns(objects, !whole || objects.length === 0, request);
  const place = ({ members = [], line }: JsonRecord): Placed =>
    columns.place(withNested(members, paths), line);
  const isKeyIn = (records: typeof own, name: string): boolean =>
    records.some((members) => members.some(([key]) => key === name));
  // A copy holds a nested value once, inside its parent.
  const nested = paths.filter((path) => isKeyIn(objects, path) && !isKeyIn(own, path));
  const shown = [...columns.names.keys()].filter((column) => !nested.includes(columns.names[column]));
  const isLines = layout.fileKind === 'json-lines';
  const withOthers =
    !isLines && (!whole || sample.some((record) => !record.members || place(record).others.length > 0));
  const copy: Copier = isLines
    ? (records) => text.restore(Buffer.concat(records.map(({ record }) => record.bytes)))
    : csvCopier(shown, withOthers);
  const headings = [...shown.map((column) => columns.names[column]), ...(withOthers ? [OTHER_KEYS] : [])];
  return {
    columns: columns.names,
    headerLine: null,
    head: isLines ? text.mark : Buffer.from(csvLine(headings)),
    batches: readBatches(stream, columns, (records) => batchOf(records, place, copy, request)),
    fileKind: nested.length === 0 ? layout.fileKind : undefined,
    describe: () => `${layout.description}, ${text.name}`,
    warnings: () => [...text.warnings(), ...layout.warnings, ...columns.warnings()],
  };
}

async function* readBatches(
  stream: AsyncIterable<JsonRecord[]>,
  columns: JsonColumns,
  toBatch: (records: readonly JsonRecord[]) => RecordBatch,
): AsyncGenerator<RecordBatch> {
  let sawObject = false;
  for await (const records of stream) {
    sawObject ||= records.some(({ members }) => members !== undefined);
    yield toBatch(records);
  }
  if (sawObject) columns.refuseUnseenKeys();
}

function batchOf(
  records: readonly JsonRecord[],
  place: (record: JsonRecord) => Placed,
  copy: Copier,
  request: TableRequest,
): RecordBatch {
  const faults = new Map<number, string>();
  const rows = records.map((record, index) => {
    const placed = place(record);
    const fault = record.fault ?? placed.fault;
    if (fault !== undefined) faults.set(index, fault);
    return { record, placed };
  });
  return {
    count: records.length,
    faults,
    line: (record) => records[record].line,
    value: (record, column) => columnText(rows[record].placed, column),
    isEmptyText: (record, column) => rows[record].placed.byColumn[column]?.[1] === '""',
    kind: (record, column) => valueKind(rows[record].placed.byColumn[column]?.[1], request),
    copy: (chosen) => copy(chosen.map((record) => rows[record])),
  };
}

function columnText({ byColumn }: Placed, column: number): string {
  const member = byColumn[column];
  return member === undefined ? '' : valueText(member[1]);
}

function csvCopier(shown: readonly number[], withOthers: boolean): Copier {
  return (records) => {
    const lines = records.map(({ record, placed }) => {
      const cells = shown.map((column) => columnText(placed, column));
      if (!withOthers) return csvLine(cells);
      const written = new Set(shown.map((column) => placed.byColumn[column]));
      const others = record.members
        ?.filter((member) => !written.has(member))
        .map(([key, json]) => `${JSON.stringify(key)}:${json}`)
        .join(',');
      return csvLine([...cells, others === undefined ? record.json : others && `{${others}}`]);
    });
    return Buffer.from(lines.join(''));
  };
}
