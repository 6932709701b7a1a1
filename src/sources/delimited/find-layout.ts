import { EdqCheckError } from '../../model/error.js';
import { LIMITS, MIB } from '../../model/limits.js';
import type { ByteWindow } from '../byte-window.js';
import type { TextForm } from '../encoding/text-form.js';
import { HEADER_SEARCH_ROWS, noHeaderError, refuseRecordAsHeader, type TableRequest } from '../header.js';
import { delimiterName, DELIMITERS, parseDialect } from './dialect.js';
import { type Layout, layoutOf } from './layout.js';
import { recordTooLarge } from './record-reader.js';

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
  const dialects = (given === undefined ? [...DELIMITERS.keys()] : [given]).map((name) =>
    parseDialect(name, request.quote ?? 'double'),
  );
  const hintLength = hint?.[0].length ?? 0;
  let layouts: Layout[] = [];
  for (const sample of SAMPLES) {
    await window.fill(sample.bytes + 1);
    await text.settle(window);
    const bytes = window.bytes.subarray(0, sample.bytes);
    const isWhole = window.bytes.length <= sample.bytes;
    layouts = dialects.flatMap(
      (dialect) => layoutOf({ bytes, isWhole, hintLength, text, rows: sample.rows }, dialect, request) ?? [],
    );
    const searched = layouts.length > 0 && layouts.every(({ rows }) => rows.length >= HEADER_SEARCH_ROWS);
    if (
      (isWhole && sample.rows === HEADER_SEARCH_ROWS) ||
      searched ||
      layouts.some(({ header }) => header.complete)
    )
      break;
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
  const [one, other] = [best, second].map(({ dialect }) => delimiterName(dialect.delimiter));
  throw new EdqCheckError(
    'ambiguous-delimiter',
    `${name} can be split into columns by ${one} or by ${other}. Say which with --delimiter ${one} or --delimiter ${other}.`,
  );
}
