import type { TableRequest } from '../header.js';
import { type Fit, fitOfKeys, fitOfObjects } from './fit.js';
import { firstMembers, type Member, splitElements, splitMembers } from './members.js';

/** An object that is a table by itself, with a key for each column or for each record. */
export interface KeyedTable extends Fit {
  readonly keyedBy: 'column' | 'record';
  /** Whether numbers or dates label the records, as they hardly would the parts of one record. */
  readonly isNumbered: boolean;
  /** Whether its columns are lists, and whether they are of one length. */
  readonly lists?: 'even' | 'uneven';
  records(): Iterable<readonly Member[]>;
}

const SAMPLE_RECORDS = 1000;

const keysOf = (members: readonly Member[]): string[] => members.map(([key]) => key);
const areNumbers = (keys: readonly string[]): boolean => keys.every((key) => /^[-([]?\d/.test(key));

/** The ways to read these members as a table, the likelier first. */
export function keyedTables(members: readonly Member[], request: TableRequest): KeyedTable[] {
  if (members.length === 0) return [];
  if (members.every(([, json]) => json.startsWith('['))) return columnLists(members, request);
  if (!members.every(([, json]) => json.startsWith('{'))) return [];
  const inner = members.slice(0, SAMPLE_RECORDS).map(([, json]) => firstMembers(json, SAMPLE_RECORDS));
  const labels = new Set(keysOf(inner[0]));
  const areAlike = inner.every((own) => own.length === labels.size && own.every(([key]) => labels.has(key)));
  const byColumn: KeyedTable = {
    ...fitOfKeys(keysOf(members), request),
    keyedBy: 'column',
    isNumbered: inner.every((own) => areNumbers(keysOf(own))),
    records: () => labelledRecords(members),
  };
  const byRecord: KeyedTable = {
    ...fitOfObjects(inner, request),
    keyedBy: 'record',
    isNumbered: areNumbers(keysOf(members)),
    *records() {
      for (const [, json] of members) yield splitMembers(json);
    },
  };
  const eachFits = inner.every((own) => fitOfObjects([own], request).found > 0);
  return [
    ...(byColumn.isNumbered || (areAlike && !byRecord.isNumbered) ? [byColumn] : []),
    ...(byRecord.isNumbered || areAlike || eachFits ? [byRecord] : []),
  ];
}

function columnLists(members: readonly Member[], request: TableRequest): KeyedTable[] {
  if (members.every(([, json]) => /^\[\s*[[{]/.test(json))) return [];
  const columns = members.map(([, json]) => splitElements(json));
  const table: KeyedTable = {
    ...fitOfKeys(keysOf(members), request),
    keyedBy: 'column',
    isNumbered: false,
    lists: columns.every(({ length }) => length === columns[0].length) ? 'even' : 'uneven',
    records: () => across(keysOf(members), columns, columns[0].length),
  };
  return [table];
}

/** Values belong together by their label, since a column may leave some out or have another order. */
function labelledRecords(members: readonly Member[]): Iterable<Member[]> {
  const rows = new Map<string, number>();
  const rowOf = (label: string): number => rows.get(label) ?? rows.set(label, rows.size).size - 1;
  const columns = members.map(([, json]) => {
    const values: string[] = [];
    const repeats = new Map<string, number>();
    for (const [label, value] of splitMembers(json)) {
      let row = rowOf(label);
      if (values[row] !== undefined) {
        // A label that comes again starts another record.
        repeats.set(label, (repeats.get(label) ?? 0) + 1);
        row = rowOf(`${label}\0${repeats.get(label)}`);
      }
      values[row] = value;
    }
    return values;
  });
  return across(keysOf(members), columns, rows.size);
}

function* across(keys: readonly string[], columns: readonly string[][], count: number): Generator<Member[]> {
  for (let row = 0; row < count; row++)
    yield keys.map((key, column) => [key, columns[column][row] ?? 'null']);
}
