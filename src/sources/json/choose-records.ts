import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import { didYouMean, quote, quoteAll } from '../../model/names.js';
import type { TableRequest } from '../header.js';
import { fitOfKeys, fitOfObjects, likeliest } from './fit.js';
import { emptyTable, innerTables, isUsualPath, onlyComplete } from './inner-tables.js';
import { type KeyedTable, keyedTables } from './keyed-tables.js';
import { type Member, splitMembers } from './members.js';
import { valuesAt } from './nested-keys.js';
import type { InnerArray } from './object-splitter.js';

/** What `--records` calls the object itself. */
export const ONE_RECORD = '.';

type Choice = { readonly warnings: Diagnostic[] } & (
  | { readonly kind: 'array'; readonly path: string }
  | { readonly kind: 'keyed'; readonly table: KeyedTable }
  | { readonly kind: 'record' }
);

type Arrays = ReadonlyMap<string, InnerArray>;

const IF_ONE_RECORD = `If the whole object is one record, add --records "${ONE_RECORD}"`;

/** Where the records are in a file that is one object with these members. */
export function chooseRecords(members: readonly Member[], arrays: Arrays, request: TableRequest): Choice {
  const { name, records } = request;
  if (records !== undefined) return namedRecords(members, arrays, request, records);
  const own = fitOfObjects([members], request);
  const mayBeRecord = own.complete && own.found > 0;
  const doubt = (how: string): Diagnostic[] =>
    mayBeRecord ? [{ code: 'ambiguous-records', message: `${how} ${IF_ONE_RECORD}`, place: name }] : [];
  const inArray = (path: string): Choice => ({
    kind: 'array',
    path,
    warnings: doubt(
      `The records in ${quote(path)} were checked, and not the keys of the object around them.`,
    ),
  });
  const inKeys = (table: KeyedTable): Choice =>
    keyedChoice(table, name, table.isNumbered || table.lists ? [] : doubt('The object was read as a table.'));

  const keyed = keyedTables(members, request);
  const fitting = keyed.find(({ complete }) => complete);
  if (fitting?.isNumbered) return inKeys(fitting);
  const tables = innerTables(arrays, request);
  const complete = tables.filter((table) => table.complete).map(({ path }) => path);
  // A person's `contacts` have names as the person does, and are no reason to pass over the person.
  if (mayBeRecord && complete.length > 0 && !complete.some(isUsualPath)) {
    const unread = new Set([...complete, ...tables.map(({ path }) => path)]);
    return { kind: 'record', warnings: warnOfLists(members, [...unread], request) };
  }
  const array = onlyComplete(arrays, request);
  if (array !== undefined) return inArray(array.path);
  const empty = emptyTable(arrays) ?? countedEmpty(members);
  if (empty !== undefined && own.found === 0 && [...tables, ...keyed].every(({ found }) => found === 0))
    return inArray(empty);
  if (fitting !== undefined) return inKeys(fitting);
  const wrapped = members
    .flatMap(([, json]) => (json.startsWith('{') ? keyedTables(splitMembers(json), request) : []))
    .filter(({ complete, found, isNumbered, lists }) => complete && found > 0 && (isNumbered || lists));
  if (wrapped.length === 1)
    return keyedChoice(
      wrapped[0],
      name,
      doubt('The table inside the object was checked, and not the keys around it.'),
    );
  if (own.complete) {
    const unread = [...tables.map(({ path }) => path), ...(empty === undefined ? [] : [empty])];
    return { kind: 'record', warnings: warnOfLists(members, unread, request) };
  }
  // Nothing has every wanted column, so the message that follows should list those of the likeliest table.
  const best = likeliest([...tables, ...keyed.filter(({ lists }) => lists !== 'uneven')]);
  if (best === undefined || best.found < own.found) return { kind: 'record', warnings: [] };
  return 'path' in best ? inArray(best.path) : inKeys(best);
}

function namedRecords(
  members: readonly Member[],
  arrays: Arrays,
  request: TableRequest,
  path: string,
): Choice {
  if (path === ONE_RECORD) return { kind: 'record', warnings: [] };
  if (arrays.has(path)) return { kind: 'array', path, warnings: [] };
  const objects = valuesAt(members, path).filter((json) => json.startsWith('{'));
  const table = objects.length === 1 ? likeliest(keyedTables(splitMembers(objects[0]), request)) : undefined;
  if (table === undefined) throw unknownRecords(request.name, path, arrays);
  return keyedChoice(table, request.name, []);
}

export function unknownRecords(name: string, path: string, arrays: Arrays): EdqCheckError {
  const paths = [...arrays.keys()];
  const advice = paths.length === 0 ? 'Leave out --records.' : `Give --records one of ${quoteAll(paths)}.`;
  const message = `${name} has no array of records at ${quote(path)}.${didYouMean(path, paths)} ${advice}`;
  return new EdqCheckError('unknown-records', message);
}

function keyedChoice(table: KeyedTable, name: string, warnings: Diagnostic[]): Choice {
  if (table.lists !== 'uneven') return { kind: 'keyed', table, warnings };
  throw new EdqCheckError(
    'ambiguous-records',
    `${name} has a list for each column, but they differ in length, so their values cannot be paired. ` +
      `Export it again with null for each missing value. ${IF_ONE_RECORD}`,
  );
}

/** The only array of an object, when it is empty and stands alone or beside a count of 0. */
function countedEmpty(members: readonly Member[]): string | undefined {
  const lists = members.filter(([, json]) => json.startsWith('['));
  const countsNone = members.some(([key, json]) => json === '0' && /count|total|size/i.test(key));
  const isEmpty = lists.length === 1 && /^\[\s*\]$/.test(lists[0][1]);
  return isEmpty && (countsNone || members.length === 1) ? lists[0][0] : undefined;
}

/** What is read as one record must not hide a table in silence. */
function warnOfLists(
  members: readonly Member[],
  tables: readonly string[],
  request: TableRequest,
): Diagnostic[] {
  const isWanted = (key: string): boolean => fitOfKeys([key], request).found > 0;
  const wanted = members.filter(([key]) => isWanted(key));
  const areColumns = wanted.every(([, json]) => /^(\[|\{\s*"\d)/.test(json));
  const warn = (message: string): Diagnostic[] => [
    {
      code: 'read-as-one-record',
      message: `The file was read as one record. ${message} ${IF_ONE_RECORD}`,
      place: request.name,
    },
  ];
  const unread = tables.filter((path) => !isWanted(path));
  if (unread.length > 0)
    return warn(`If the records are in ${quoteAll(unread, 5)}, add --records ${quote(unread[0])}.`);
  if (wanted.length === 0 || !areColumns) return [];
  return warn(`If ${quote(wanted[0][0])} holds a whole column, remove the keys that do not.`);
}
