import type { TableRequest } from '../header.js';
import { type Fit, fitOfKeys, fitOfObjects } from './fit.js';
import { type Member, splitElements, splitMembers } from './members.js';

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
  const inner = members
    .slice(0, SAMPLE_RECORDS)
    .map(([, json]) => splitMembers(json).slice(0, SAMPLE_RECORDS));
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
  const rowsByLabel = new Map<string, number[]>();
  let count = 0;
  const columns = members.map(([, json]) => {
    const values: string[] = [];
    const repeats = new Map<string, number>();
    for (const [label, value] of splitMembers(json)) {
      const rows = rowsByLabel.get(label) ?? [count++];
      const turn = values[rows[0]] === undefined ? 0 : (repeats.get(label) ?? 0) + 1;
      if (turn > 0) repeats.set(label, turn);
      rowsByLabel.set(label, rows);
      values[(rows[turn] ??= count++)] = value;
    }
    return values;
  });
  return across(keysOf(members), columns, count);
}

function* across(keys: readonly string[], columns: readonly string[][], count: number): Generator<Member[]> {
  for (let row = 0; row < count; row++)
    yield keys.map((key, column) => [key, columns[column][row] ?? 'null']);
}
