import type { CsvReader } from '../contract/contract.js';
import { counted, nameKey, quote, quoteAll } from '../../../model/names.js';
import { type CsvRow, unparsable } from './csv-rows.js';
import { type Reading, Refusal } from './reading.js';

/** For each field, the column that holds it, or -1. */
export function matchHeader(reading: Reading, reader: CsvReader, header: CsvRow): number[] {
  const { cells, line } = header;
  const names = reading.dataset.fields.map(({ name }) => name);
  const place = `${reading.name}:${line}`;
  if (reader.checksHeader) checkNames(reading, reader, header);
  const keyOf = reader.match === 'name' ? (name: string): string => name : nameKey;
  const keys = cells.map(keyOf);
  const columns = names.map((name) => keys.indexOf(keyOf(name)));
  if (reader.match !== 'position') {
    const missing = names.filter((_, field) => columns[field] < 0);
    const message = `The header has no column ${quoteAll(missing)}.`;
    if (missing.length > 0 && !reader.lenient) throw unparsable(reader, message, line);
    if (missing.length > 0)
      reading.warn({ code: 'missing-column', message: `${message} It was read as blank.`, place });
    const repeated = names.filter(
      (_, field) => columns[field] >= 0 && keys.lastIndexOf(keys[columns[field]]) !== columns[field],
    );
    if (repeated.length > 0) {
      const message = `The header has ${quoteAll(repeated)} more than once, and only the first was read. Rename the others.`;
      reading.warn({ code: 'repeated-column', message, place });
    }
    return columns;
  }
  if (cells.length !== names.length) {
    const message = `The header has ${counted(cells.length, 'column')}, but ${quote(reading.dataset.name)} has ${counted(names.length, 'field')}.`;
    if (!reader.lenient) throw unparsable(reader, message, line);
    reading.warn({ code: 'column-count', message: `${message} They were matched by position.`, place });
  }
  if (columns.every((column) => column < 0)) {
    const message =
      `The first line was taken for a header and not checked, but it names no field of ${quote(reading.dataset.name)}. ` +
      'If it is a record, add a header, or set the reader\'s "header" to false.';
    reading.warn({ code: 'doubtful-header', message, place });
  }
  const moved = columns.findIndex((column, field) => column >= 0 && column !== field);
  if (moved >= 0) {
    const message =
      `${quote(names[moved])} is column ${columns[moved] + 1} of the file, but was read from column ${moved + 1}, ` +
      'since this reader goes by position. Put the columns in the order of the fields.';
    reading.warn({ code: 'column-order', message, place });
  }
  return names.map((_, field) => field);
}

function checkNames({ dataset, knownFields }: Reading, reader: CsvReader, { cells, line }: CsvRow): void {
  const missing = dataset.fields.map(({ name }) => name).filter((name) => !cells.includes(name));
  const additional = [...new Set(cells)].filter((cell) => !knownFields.has(cell));
  const detail = Object.entries({ missing, additional })
    .filter(([, names]) => names.length > 0)
    .map(([kind, names]) => `${kind} fields: ${names.sort().join(', ')};`)
    .join('');
  if (detail !== '') throw new Refusal('Pre-validation', reader.mismatch, detail, line);
}
