import { MIB } from '../../model/limits.js';
import type { ByteWindow } from '../byte-window.js';
import { csvLine } from '../csv-text.js';
import type { TextForm } from '../encoding/text-form.js';
import { findHeader, type TableRequest } from '../header.js';
import type { RecordBatch } from '../records.js';
import type { Table } from '../source.js';
import { JsonColumns, type Placed } from './json-columns.js';
import { type JsonRecord, notRecordsError, readRecords } from './json-records.js';
import { valueText } from './members.js';

const SAMPLE_BYTES = MIB;
/** A CSV header is written before the last key is known, so this column takes whatever has no other. */
const OTHER_KEYS = '(other keys)';

type Copier = (records: readonly { record: JsonRecord; placed: Placed }[]) => Uint8Array;

export function isJsonArray(window: ByteWindow): boolean {
  return window.bytes.find((byte) => byte > 0x20) === '['.charCodeAt(0);
}

export async function openJsonTable(
  window: ByteWindow,
  text: TextForm,
  request: TableRequest,
): Promise<Table> {
  const isArray = isJsonArray(window);
  const rest = readRecords(window, text, request.name, isArray);
  const opening = await readOpening(rest);
  const sample = opening.flat().filter(({ offset }) => offset < SAMPLE_BYTES);
  const whole = sample.length === opening.flat().length;
  const objects = sample.flatMap(({ members }) => (members ? [members] : []));
  const columns = new JsonColumns(objects, !whole || objects.length === 0, request);
  if (!isArray && whole && isWrapper(sample, columns.names, request)) throw notRecordsError(request.name);
  const spills = (record: JsonRecord): boolean =>
    !record.members || columns.place(record.members, record.line).others.length > 0;
  const withOthers = isArray && (!whole || sample.some(spills));
  const copy: Copier = isArray
    ? csvCopier(columns.names, withOthers)
    : (records) => text.restore(Buffer.concat(records.map(({ record }) => record.bytes)));
  return {
    columns: columns.names,
    headerLine: null,
    head: isArray ? Buffer.from(csvLine([...columns.names, ...(withOthers ? [OTHER_KEYS] : [])])) : text.mark,
    batches: readBatches(opening, rest, columns, copy),
    fileKind: isArray ? 'json-array' : 'json-lines',
    describe: () => `${isArray ? 'JSON array' : 'JSON Lines'}, ${text.name}`,
    warnings: () => [...text.warnings(), ...columns.warnings()],
  };
}

/** Reads until a record starts beyond the sample, or the file ends. */
async function readOpening(source: AsyncGenerator<JsonRecord[], void>): Promise<JsonRecord[][]> {
  const opening: JsonRecord[][] = [];
  while ((opening.at(-1)?.at(-1)?.offset ?? 0) < SAMPLE_BYTES) {
    const next = await source.next();
    if (next.done) break;
    opening.push(next.value);
  }
  return opening;
}

/** Whether the file is one object that lacks wanted keys and holds an array of objects. */
function isWrapper(records: readonly JsonRecord[], keys: readonly string[], request: TableRequest): boolean {
  if (records.length !== 1 || findHeader([{ line: 1, cells: keys }], request)?.complete) return false;
  return /"\s*:\s*\[\s*\{/.test(records[0].json);
}

async function* readBatches(
  opening: JsonRecord[][],
  rest: AsyncIterable<JsonRecord[]>,
  columns: JsonColumns,
  copy: Copier,
): AsyncGenerator<RecordBatch> {
  let sawObject = false;
  for (const source of [opening, rest]) {
    for await (const records of source) {
      sawObject ||= records.some(({ members }) => members !== undefined);
      yield batchOf(records, columns, copy);
    }
  }
  if (sawObject) columns.refuseUnseenKeys();
}

function batchOf(records: readonly JsonRecord[], columns: JsonColumns, copy: Copier): RecordBatch {
  const faults = new Map<number, string>();
  const rows = records.map((record, index) => {
    const placed = columns.place(record.members ?? [], record.line);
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
    kind: (record, column) =>
      /^[-\d]/.test(rows[record].placed.byColumn[column]?.[1] ?? '') ? 'number' : 'text',
    copy: (chosen) => copy(chosen.map((record) => rows[record])),
  };
}

function columnText({ byColumn }: Placed, column: number): string {
  const member = byColumn[column];
  return member === undefined ? '' : valueText(member[1]);
}

function csvCopier(columns: readonly string[], withOthers: boolean): Copier {
  return (records) => {
    const lines = records.map(({ record, placed }) => {
      const cells = columns.map((_, column) => columnText(placed, column));
      const others = placed.others.map(([key, json]) => `${JSON.stringify(key)}:${json}`).join(',');
      if (withOthers) cells.push(record.members ? others && `{${others}}` : record.json);
      return csvLine(cells);
    });
    return Buffer.from(lines.join(''));
  };
}
