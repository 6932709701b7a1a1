import { EdqCheckError } from '../../model/error.js';
import { LIMITS, MIB } from '../../model/limits.js';
import { quote } from '../../model/names.js';
import type { ByteWindow } from '../byte-window.js';
import type { TextForm } from '../encoding/text-form.js';
import {
  findHeader,
  type Header,
  HEADER_SEARCH_ROWS,
  headerLines,
  noHeaderError,
  refuseRecordAsHeader,
  type TableRequest,
} from '../header.js';
import type { Row } from '../row-shapes.js';
import { recordTooLarge } from './record-reader.js';
import { fieldText, RecordSplitter } from './record-splitter.js';

/** Those that are tried, likeliest first. */
const DELIMITERS: ReadonlyMap<string, number> = new Map([
  ['comma', 0x2c],
  ['semicolon', 0x3b],
  ['tab', 0x09],
  ['bar', 0x7c],
]);

interface TextRow extends Row {
  readonly start: number;
  readonly end: number;
  readonly nextLine: number;
}

/** The start of a file as one delimiter would read it. */
interface Layout {
  readonly delimiter: number;
  /** The length of a first line `sep=;`. */
  readonly hintLength: number;
  readonly rows: readonly TextRow[];
  readonly header: Header<TextRow>;
  readonly width: number;
}

/** Most files show their header at once. The sizes are fixed, so the choice does not depend on how bytes arrive. */
const SAMPLES = [
  { bytes: MIB / 16, rows: 30 },
  { bytes: MIB, rows: HEADER_SEARCH_ROWS },
  { bytes: LIMITS.recordBytes + MIB, rows: HEADER_SEARCH_ROWS },
];

export async function findLayout(window: ByteWindow, text: TextForm, request: TableRequest): Promise<Layout> {
  const hint = /^("?)sep=([^\r\n"\x80-\xff])\1\2*(?:\r\n|\r|\n)/i.exec(
    window.bytes.toString('latin1', 0, 1024),
  );
  const given = request.delimiter ?? hint?.[2];
  const delimiters = given === undefined ? [...DELIMITERS.values()] : [parseDelimiter(given)];
  const hintLength = hint?.[0].length ?? 0;
  let layouts: Layout[] = [];
  for (const sample of SAMPLES) {
    await window.fill(sample.bytes + 1);
    await text.settle(window);
    const bytes = window.bytes.subarray(0, sample.bytes);
    const last = window.bytes.length <= sample.bytes;
    layouts = delimiters.flatMap((delimiter) => {
      const rows = readRows(
        bytes,
        last,
        hintLength,
        delimiter,
        text,
        sample.rows,
        headerLines(request)?.first ?? 0,
      );
      const header = findHeader(rows, request);
      if (header === undefined) return [];
      const width = request.header === false ? commonestWidth(rows) : header.row.cells.length;
      return [{ delimiter, hintLength, rows, header, width }];
    });
    const searched = layouts.length > 0 && layouts.every(({ rows }) => rows.length >= HEADER_SEARCH_ROWS);
    if (searched || layouts.some(({ header }) => header.complete)) break;
  }
  if (layouts.length > 0) {
    const layout = choose(layouts, request.name);
    refuseRecordAsHeader(layout.rows, layout.header, request);
    return layout;
  }
  throw window.ended || request.headerRow !== undefined
    ? noHeaderError(request)
    : recordTooLarge(`${request.name}:1`);
}

function readRows(
  bytes: Buffer,
  last: boolean,
  from: number,
  delimiter: number,
  text: TextForm,
  most: number,
  firstLine: number,
): TextRow[] {
  const splitter = new RecordSplitter(delimiter, text);
  const rows: TextRow[] = [];
  let line = from === 0 ? 1 : 2;
  for (let start = from; start < bytes.length && rows.length < most; start = splitter.end) {
    if (!splitter.split(bytes, start, last)) break;
    const { offsets, fieldCount, end } = splitter;
    const nextLine = line + splitter.innerBreaks + 1;
    if (line >= firstLine && (splitter.unclosed || !splitter.isEmptyFrom(bytes, 0))) {
      const cells = Array.from({ length: Math.min(fieldCount, LIMITS.columns + 1) }, (_, field) =>
        fieldText(bytes, offsets[field], offsets[field + 1] - 1, text.codec),
      );
      rows.push({ line, cells, start, end, nextLine });
    }
    line = nextLine;
  }
  return rows;
}

function commonestWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort(([a, countA], [b, countB]) => countB - countA || b - a)[0][0];
}

/** The share of rows that are as wide as the header; a single column shows nothing about a delimiter. */
function evenness({ rows, header, width }: Layout): number {
  const body = rows.filter(({ line }) => line >= header.row.line);
  return width === 1 ? 0 : body.filter(({ cells }) => cells.length === width).length / body.length;
}

function choose(layouts: readonly Layout[], name: string): Layout {
  const firstLine = ({ header }: Layout): number => header.titleLine ?? header.row.line;
  // Split by the wrong delimiter, a true header is one cell and so looks like a title.
  const titleLines = (layout: Layout): number =>
    evenness(layout) > 0.5 ? layout.header.row.line - firstLine(layout) : Number.MAX_SAFE_INTEGER;
  const compare = (a: Layout, b: Layout): number =>
    Number(b.header.complete) - Number(a.header.complete) ||
    b.header.found - a.header.found ||
    (a.header.found > 0 ? firstLine(a) - firstLine(b) : titleLines(a) - titleLines(b)) ||
    evenness(b) - evenness(a);
  const [best, second] = layouts.toSorted(compare);
  if (second === undefined || !best.header.complete || best.width === 1 || compare(best, second) !== 0)
    return best;
  const [one, other] = [best, second].map(({ delimiter }) => delimiterName(delimiter));
  throw new EdqCheckError(
    'ambiguous-delimiter',
    `${name} can be split into columns by ${one} or by ${other}. Say which with --delimiter ${one} or --delimiter ${other}.`,
  );
}

function parseDelimiter(text: string): number {
  const named = DELIMITERS.get(text === '\\t' ? 'tab' : text.toLowerCase().replace('pipe', 'bar'));
  if (named !== undefined) return named;
  if (text.length === 1 && text < '\x80' && !'"\r\n'.includes(text)) return text.charCodeAt(0);
  throw new EdqCheckError(
    'bad-option',
    `${quote(text)} cannot be the delimiter. Give --delimiter one ASCII character, or comma, semicolon, tab or bar.`,
  );
}

export function delimiterName(delimiter: number): string {
  return [...DELIMITERS].find(([, byte]) => byte === delimiter)?.[0] ?? quote(String.fromCharCode(delimiter));
}
