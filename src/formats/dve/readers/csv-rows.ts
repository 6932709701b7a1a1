import { LIMITS } from '../../../model/limits.js';
import { hexEscape } from '../../../model/names.js';
import { recordTooLarge, UNCLOSED_QUOTE } from '../../../sources/delimited/record-reader.js';
import { RecordSplitter } from '../../../sources/delimited/record-splitter.js';
import { refuseTooManyColumns } from '../../../sources/header.js';
import type { CsvReader } from '../contract/contract.js';
import { badBytes, type Reading, Refusal } from './reading.js';

const BATCH_BYTES = 65_536;

export interface CsvRow {
  readonly line: number;
  readonly cells: string[];
}

export function unparsable({ mismatch }: CsvReader, detail: string, line: number | null): Refusal {
  const message = 'The CSV file cannot be read with the structure that is expected';
  return new Refusal('csv_structure', { code: mismatch.code, message }, detail, line);
}

/** Every row as it stands, the header and empty lines too: the rules fix the layout, so nothing is guessed. */
export async function* csvRows(reading: Reading, reader: CsvReader): AsyncGenerator<CsvRow[]> {
  const { window, text, name } = reading;
  const quote = reader.quote.charCodeAt(0);
  const splitter = new RecordSplitter(
    [reader.delimiter.charCodeAt(0)],
    text,
    quote,
    reader.escape?.charCodeAt(0),
  );
  const unescape = unescaper(reader);
  const { offsets } = splitter;
  let line = 1;
  for (let wanted = BATCH_BYTES; window.bytes.length > 0 || !window.ended;) {
    await window.fill(wanted);
    await text.settle(window);
    const bytes = window.bytes.subarray(0, wanted);
    const last = window.ended && bytes.length === window.bytes.length;
    // Slicing one string costs far less than decoding each cell.
    const latin1 = bytes.toString('latin1');
    let isAscii = true;
    const decode = (start: number, end: number): string =>
      isAscii ? latin1.slice(start, end) : text.decode(bytes, start, end);
    const rows: CsvRow[] = [];
    let at = 0;
    for (; at < bytes.length && splitter.split(bytes, at, last); at = splitter.end) {
      if (splitter.unclosed) throw unparsable(reader, UNCLOSED_QUOTE, line + splitter.innerBreaks);
      isAscii = !/[\x80-\xff]/.test(latin1.slice(at, splitter.end));
      if (!isAscii && !text.isSound(bytes.subarray(at, splitter.end))) throw badBytes(reading, line);
      refuseTooManyColumns(splitter.fieldCount, name);
      const cells: string[] = [];
      for (let field = 0; field < splitter.fieldCount; field++) {
        const [start, end] = [offsets[field], offsets[field + 1] - 1];
        cells.push(bytes[start] === quote ? unescape(decode(start + 1, end - 1)) : decode(start, end));
      }
      rows.push({ line, cells });
      line += splitter.innerBreaks + 1;
    }
    if (at === 0 && bytes.length > LIMITS.recordBytes) throw recordTooLarge(`${name}:${line}`);
    window.consume(at);
    wanted = at === 0 ? wanted * 2 : BATCH_BYTES;
    yield rows;
  }
}

function unescaper({ quote, escape }: CsvReader): (value: string) => string {
  const [mark, before] = [hexEscape(quote), hexEscape(escape ?? quote)];
  const pairs = new RegExp(`${mark}${mark}|${before}[${mark}${before}]`, 'g');
  return (value) => value.replace(pairs, (pair) => pair[1]);
}

/** A blank as some exports write it, which a reader with a fixed layout takes for a value. In a syntax that Java shares. */
export const ONLY_QUOTES = `[= ]""| ?''`;
