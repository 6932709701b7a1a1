import { isBlank } from '../../model/blank.js';
import type { Diagnostic } from '../../model/error.js';
import { counted } from '../../model/names.js';
import { csvLine } from '../csv-text.js';
import type { TextForm } from '../encoding/text-form.js';
import {
  findHeader,
  headerLines,
  noHeaderError,
  numberedColumns,
  refuseRecordAsHeader,
  refuseTooManyColumns,
  type TableRequest,
  warnOfHeader,
} from '../header.js';
import { HeaderRepeats, MOST_LINES_NAMED, nonRecordsWarning } from '../non-records.js';
import type { RecordBatch } from '../records.js';
import { filledCells, type Row } from '../row-shapes.js';
import type { Table } from '../source.js';
import { type JsonRecord, NOT_OBJECT } from './json-records.js';
import type { Layout } from './layout.js';
import { isJson, splitElements, valueKind, valueText } from './members.js';
import type { Opening } from './opening.js';

/** Its `line` is its place in the array, where all may be on one line, or its line in JSON Lines. */
interface JsonRow extends Row {
  readonly record: JsonRecord;
  /** The cells as they are spelled. */
  readonly values: readonly string[];
  readonly fault: string | undefined;
}

const NOT_ROW =
  'The record is not a JSON array, as the others are. Write it as one whole array, such as [1, "Ash"], or remove it.';

/** Records that are arrays, read as the rows of a sheet are. */
export function rowTable(layout: Layout, opening: Opening, text: TextForm, request: TableRequest): Table {
  const { name, skipAfterHeader = 0, footerRows = 0 } = request;
  const isLines = layout.fileKind === 'json-lines';
  const toRow = (record: JsonRecord, index: number): JsonRow =>
    rowOf(record, isLines ? record.line : index + 1);
  const sample = opening.sample.map(toRow);
  const { columns, headerRows, warnings } = columnsOf(sample, layout.headings?.(), request);
  refuseTooManyColumns(columns.length, name);
  const header = headerRows.at(-1);
  const above = (header ? (headerLines(request)?.last ?? header.line) : 0) + skipAfterHeader;
  const short = { count: 0, firstLine: 0 };
  const headings = new HeaderRepeats([columns, ...headerRows.map(({ cells }) => cells)], name);
  const isHeader = ({ cells, fault, record }: JsonRow): boolean =>
    fault === undefined && headings.mayHold(cells[0]) && headings.isRepeat(cells, record.line);
  const repeats = { count: 0, lines: [] as number[] };
  const isRecord = (row: JsonRow): boolean => {
    if (request.header === false || !isHeader(row)) return true;
    if (repeats.count++ < MOST_LINES_NAMED) repeats.lines.push(row.record.line);
    return false;
  };
  const copy = (rows: readonly JsonRow[]): Buffer =>
    isLines
      ? text.restore(Buffer.concat(rows.map(({ record }) => record.bytes)))
      : Buffer.from(rows.map(({ cells }) => csvLine(cells)).join(''));

  async function* batches(): AsyncGenerator<RecordBatch> {
    let count = 0;
    let lastFilled = 0;
    let held: JsonRow[] = [];
    for await (const records of opening.stream) {
      const read = records.map((record) => toRow(record, count++));
      lastFilled = read.findLast((row) => filledCells(row) > 0)?.line ?? lastFilled;
      // In a table of one column, an empty array is a blank value.
      held = held.concat(
        read.filter(({ line, cells }) => line > above && (cells.length > 0 || columns.length === 1)),
      );
      const footer = footerRows === 0 ? -1 : held.findIndex(({ line }) => line > lastFilled - footerRows);
      const rows = held.splice(0, footer < 0 ? held.length : footer).filter(isRecord);
      for (const { cells, fault, record } of rows)
        if (fault === undefined && cells.length > 0 && cells.length < columns.length && short.count++ === 0)
          short.firstLine = record.line;
      if (rows.length > 0) yield batchOf(rows, columns.length, copy, request);
    }
  }
  const details = [
    `${layout.description}, ${text.name}, an array for each row`,
    header && header.line > 1 && `header on row ${header.line}`,
    skipAfterHeader > 0 && `${counted(skipAfterHeader, 'row')} under the header left out`,
    footerRows > 0 && `${counted(footerRows, 'row')} at the end left out`,
  ];
  return {
    columns,
    headerLine: header?.record.line ?? null,
    head: isLines
      ? Buffer.concat([text.mark, copy(headerRows)])
      : Buffer.from(request.header === false ? '' : csvLine(columns)),
    batches: batches(),
    describe: () => details.filter(Boolean).join(', '),
    warnings: () => [
      ...text.warnings(),
      ...layout.warnings,
      ...warnings,
      ...nonRecordsWarning(name, repeats.lines, repeats.count),
      ...warnOfShort(short, name),
    ],
  };
}

function rowOf(record: JsonRecord, line: number): JsonRow {
  const isRow = record.fault === NOT_OBJECT && record.json.startsWith('[');
  const values =
    record.json.startsWith('[') && (isRow || isJson(record.json)) ? splitElements(record.json) : undefined;
  const fault = isRow ? undefined : values ? record.fault : NOT_ROW;
  return { line, record, values: values ?? [], cells: values?.map(valueText) ?? [record.json], fault };
}

function columnsOf(
  sample: readonly JsonRow[],
  headings: readonly string[] | undefined,
  request: TableRequest,
): { columns: readonly string[]; headerRows: readonly JsonRow[]; warnings: Diagnostic[] } {
  if (headings !== undefined) return { columns: headings, headerRows: [], warnings: [] };
  if (request.header === false) {
    const width = sample.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
    return { columns: numberedColumns(width), headerRows: [], warnings: [] };
  }
  const filled = sample.filter((row) => row.values.length > 0 && filledCells(row) > 0);
  const header = findHeader(filled, request);
  if (header === undefined) throw noHeaderError(request);
  refuseRecordAsHeader(filled, header, request);
  const { row } = header;
  const first = headerLines(request)?.first ?? row.line;
  return {
    columns: row.cells,
    headerRows: filled.filter(({ line }) => line >= first && line <= row.line),
    warnings: warnOfHeader(filled, row, request),
  };
}

function batchOf(
  rows: readonly JsonRow[],
  width: number,
  copy: (rows: readonly JsonRow[]) => Buffer,
  request: TableRequest,
): RecordBatch {
  const faults = new Map<number, string>();
  rows.forEach(({ fault, cells }, index) => {
    if (fault !== undefined) faults.set(index, fault);
    else if (!cells.slice(width).every(isBlank)) {
      const problem = `The record has ${counted(cells.length, 'value')}, but the table has ${counted(width, 'column')}.`;
      faults.set(index, `${problem} Remove the extra values, or give them a heading.`);
    }
  });
  return {
    count: rows.length,
    faults,
    line: (record) => rows[record].record.line,
    value: (record, column) => rows[record].cells[column] ?? '',
    isEmptyText: (record, column) => rows[record].values[column] === '""',
    kind: (record, column) => valueKind(rows[record].values[column], request),
    copy: (chosen) => copy(chosen.map((record) => rows[record])),
  };
}

function warnOfShort({ count, firstLine }: { count: number; firstLine: number }, name: string): Diagnostic[] {
  if (count === 0) return [];
  const message =
    `In ${counted(count, 'record')} there are fewer values than columns, and the missing ones were read as blank. ` +
    'Check that no value has slipped to the left.';
  return [{ code: 'short-records', message, place: `${name}:${firstLine}` }];
}
