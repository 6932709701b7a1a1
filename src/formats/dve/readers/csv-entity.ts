import { counted } from '../../../model/names.js';
import { noOddities, noteOddity, oddityWarnings } from '../../../sources/delimited/oddities.js';
import type { CsvReader } from '../contract/contract.js';
import { matchHeader } from './csv-header.js';
import { type CsvRow, csvRows, ONLY_QUOTES, unparsable } from './csv-rows.js';
import { cleaned, type RawRow, type Reading, Refusal } from './reading.js';

const MOST_VALUES_SHOWN = 10;
const IS_ONLY_QUOTES = new RegExp(`^(?:${ONLY_QUOTES})$`);

export function csvEntity(reading: Reading, reader: CsvReader): AsyncIterable<RawRow[]> {
  const records = csvRecords(reading, reader);
  return reader.repeating === null ? records : theOneRecord(records, reading, reader.repeating);
}

async function* csvRecords(reading: Reading, reader: CsvReader): AsyncGenerator<RawRow[]> {
  let columns = reader.header ? undefined : reading.dataset.fields.map((_, field) => field);
  let width = columns?.length ?? 0;
  let count = 0;
  const oddities = noOddities();
  const padsRecords = reader.lenient || reader.match !== 'position';
  const recordOf = ({ cells, line }: CsvRow, wanted: readonly number[]): RawRow => {
    if (cells.length < width ? !padsRecords : cells.length > width && cells.slice(width).some(Boolean)) {
      const counts = `The record has ${counted(cells.length, 'field')} where ${width} are expected.`;
      throw unparsable(reader, `${counts} Put quotes around any value that holds the delimiter.`, line);
    }
    if (cells.length < width) noteOddity(oddities, 'short-records', { count: 1, firstLine: line });
    if (cells.some((cell) => cell.length <= 3 && IS_ONLY_QUOTES.test(cell)))
      noteOddity(oddities, 'quotes-as-value', { count: 1, firstLine: line });
    const record: RawRow = [++count, line];
    for (const column of wanted) record.push(cells[column] ? cleaned(cells[column], reader) : null);
    return record;
  };
  // In a file of one column, an empty line is a record if another follows it.
  let nextLine: number | undefined;
  for await (const rows of csvRows(reading, reader)) {
    const records: RawRow[] = [];
    for (const row of rows) {
      if (row.cells.length === 1 && (width === 1 ? row.cells[0] : row.cells[0].trim()) === '') {
        if (width === 1) nextLine ??= row.line;
      } else if (columns === undefined) {
        columns = matchHeader(reading, reader, row);
        width = row.cells.length;
      } else {
        for (let line = nextLine ?? row.line; line < row.line; line++)
          records.push(recordOf({ line, cells: [''] }, columns));
        nextLine = undefined;
        records.push(recordOf(row, columns));
      }
    }
    yield records;
  }
  if (count === 0 && reader.needsRecords) throw unparsable(reader, 'The file has no records.', null);
  for (const warning of oddityWarnings(oddities, reading.name)) reading.warn(warning);
}

async function* theOneRecord(
  portions: AsyncIterable<RawRow[]>,
  { dataset }: Reading,
  { code, message }: NonNullable<CsvReader['repeating']>,
): AsyncGenerator<RawRow[]> {
  const distinct = new Map<string, RawRow>();
  for await (const records of portions) {
    for (const record of records) {
      const key = JSON.stringify(record.slice(2));
      if (!distinct.has(key)) distinct.set(key, record);
    }
  }
  const records = [...distinct.values()];
  if (records.length === 1) {
    yield records;
    return;
  }
  const differences = dataset.fields.flatMap(({ name }, field) => {
    const values = [...new Set(records.map((record) => String(record[field + 2] ?? '(blank)')))];
    return values.length === 1 ? [] : [`${name}: ${values.sort().slice(0, MOST_VALUES_SHOWN).join(', ')}`];
  });
  const coded = {
    code,
    message: message ?? `Found ${records.length} distinct combination of header values.`,
  };
  throw new Refusal('Pre-validation', coded, differences.join(' -- '), Number(records[1][1]));
}
