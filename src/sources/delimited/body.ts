import { isBlank } from '../../model/blank.js';
import { isRowCount } from '../non-records.js';
import type { TextDialect } from './dialect.js';
import type { RecordSplitter } from './record-splitter.js';
import type { HeaderRows } from './repeated-header.js';

/** Where the records of delimited text start, and how they are cut. Plain data that can be sent to another thread. */
export interface DelimitedBody {
  readonly name: string;
  readonly dialect: TextDialect;
  readonly width: number;
  readonly start: number;
  readonly firstLine: number;
  readonly footerRows: number;
  /** Undefined where a record could not be told from the header. */
  readonly header: HeaderRows | undefined;
  /** Judging by the first rows. */
  readonly bytesPerRecord: number;
}

/** Where the records end, and the lines after them that hold a query tool's count of rows, counted from 0. */
interface BodyEnd {
  readonly position: number;
  readonly countLines: number[];
}

/** Only rows that start this near the end of a file can be its footer, so that no reader need look further ahead. */
export function tailBytes({ footerRows, bytesPerRecord }: DelimitedBody): number {
  return 8192 + footerRows * Math.max(2048, Math.ceil(4 * bytesPerRecord));
}

/** `bytes` are the last rows of a file. The answer is the same whichever row they start with. */
export function findBodyEnd(
  bytes: Buffer,
  splitter: RecordSplitter,
  { width, dialect, footerRows }: DelimitedBody,
): BodyEnd {
  const rows: { start: number; end: number; line: number; isEmpty: boolean }[] = [];
  for (
    let start = 0, line = 0;
    start < bytes.length;
    start = splitter.end, line += splitter.innerBreaks + 1
  ) {
    splitter.split(bytes, start, true);
    const isEmpty =
      width === 1 ? splitter.textEnd === start : !splitter.unclosed && splitter.isEmptyFrom(bytes, 0);
    rows.push({ start, end: splitter.end, line, isEmpty });
  }
  const countLines: number[] = [];
  let last = rows.findLastIndex(({ isEmpty }) => !isEmpty) - footerRows;
  for (; last >= 0; last--) {
    if (rows[last].isEmpty) continue;
    splitter.split(bytes, rows[last].start, true);
    const filled = splitter.cells(bytes).filter((cell) => !isBlank(cell));
    // The comma of `(1,234 rows affected)` may be the delimiter.
    if (!isRowCount(filled.join(dialect.delimiter))) break;
    countLines.unshift(rows[last].line);
  }
  return { position: rows[last]?.end ?? 0, countLines };
}
