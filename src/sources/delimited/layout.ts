import { LIMITS } from '../../model/limits.js';
import type { TextForm } from '../encoding/text-form.js';
import { findHeader, type Header, headerLines, type TableRequest } from '../header.js';
import type { Row } from '../row-shapes.js';
import { splitterFor, type TextDialect } from './dialect.js';
import type { RecordSplitter } from './record-splitter.js';

export interface TextRow extends Row {
  readonly start: number;
  readonly end: number;
  readonly nextLine: number;
}

/** The start of a file as one dialect would read it. */
export interface Layout {
  readonly dialect: TextDialect;
  /** The length of a first line `sep=;`. */
  readonly hintLength: number;
  /** Those that are not empty. */
  readonly rows: readonly TextRow[];
  readonly header: Header<TextRow>;
  readonly width: number;
}

/** The first bytes of a file, and how many of their rows to read. */
interface Sample {
  readonly bytes: Buffer;
  readonly isWhole: boolean;
  readonly hintLength: number;
  readonly rows: number;
  readonly text: TextForm;
}

/** With the quotes and spaces that the header shows. Undefined if there is no row. */
export function layoutOf(sample: Sample, given: TextDialect, request: TableRequest): Layout | undefined {
  const read = (dialect: TextDialect): Layout | undefined => {
    const rows = readRows(sample, dialect, headerLines(request)?.first ?? 0);
    const header = findHeader(rows, request);
    if (header === undefined) return undefined;
    const width = request.header === false ? commonestWidth(rows) : header.row.cells.length;
    return { dialect, hintLength: sample.hintLength, rows, header, width };
  };
  const first = read(given);
  if (first === undefined) return undefined;
  // One record shows less than a header does.
  const witnesses = request.header === false ? first.rows.slice(0, 10) : [first.header.row];
  const allShow = (
    dialect: TextDialect,
    shows: (splitter: RecordSplitter, field: number) => boolean,
  ): boolean => {
    const splitter = splitterFor({ ...dialect, spaced: true }, sample.text);
    return witnesses.every(({ start }) => {
      splitter.split(sample.bytes, start, true);
      const fields = Array.from(
        { length: Math.min(splitter.fieldCount, LIMITS.columns) },
        (_, field) => field,
      );
      const filled = fields.filter((field) => splitter.ends[field] > splitter.offsets[field]);
      return !splitter.unclosed && filled.length > 0 && filled.every((field) => shows(splitter, field));
    });
  };
  const single = { ...given, quote: 'single' } as const;
  const opensWith = (mark: string): boolean =>
    first.rows.some(
      ({ line, start, end }) =>
        line > first.header.row.line &&
        `${given.delimiter}${sample.bytes.toString('latin1', start, end)}`.includes(given.delimiter + mark),
    );
  const isSingle =
    request.quote === undefined &&
    allShow(single, ({ offsets }, field) => sample.bytes[offsets[field]] === 0x27) &&
    (opensWith("'") || opensWith(" '") || !opensWith('"'));
  const quoted = isSingle ? single : given;
  const isSpaced =
    !given.delimiter.includes(' ') &&
    allShow(quoted, ({ offsets, ends, fieldCount }, field) =>
      field === 0 ? fieldCount > 1 && ends[1] > offsets[1] : sample.bytes[offsets[field] - 1] === 0x20,
    );
  return isSingle || isSpaced ? read({ ...quoted, spaced: given.spaced || isSpaced }) : first;
}

function readRows(
  { bytes, isWhole, hintLength, text, rows: most }: Sample,
  dialect: TextDialect,
  firstLine: number,
): TextRow[] {
  const splitter = splitterFor(dialect, text);
  const rows: TextRow[] = [];
  let line = hintLength === 0 ? 1 : 2;
  for (let start = hintLength; start < bytes.length && rows.length < most; start = splitter.end) {
    if (!splitter.split(bytes, start, isWhole)) break;
    const nextLine = line + splitter.innerBreaks + 1;
    if (line >= firstLine && (splitter.unclosed || !splitter.isEmptyFrom(bytes, 0)))
      rows.push({ line, cells: splitter.cells(bytes), start, end: splitter.end, nextLine });
    line = nextLine;
  }
  return rows;
}

function commonestWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort(([a, countA], [b, countB]) => countB - countA || b - a)[0][0];
}
