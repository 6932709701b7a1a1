import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import { quote, quoteAll } from '../../model/names.js';
import { findHeader, HEADER_SEARCH_ROWS, type TableRequest } from '../header.js';
import { type Fit, fitOfKeys, fitOfObjects } from './fit.js';
import { splitElements, splitMembers, valueText } from './members.js';
import type { InnerArray } from './object-splitter.js';

/** An array inside an object whose elements are objects or rows. */
interface InnerTable extends Fit {
  readonly path: string;
}

type Arrays = ReadonlyMap<string, InnerArray>;

const RECORDS_KEY = /^(data|records|rows|results?|items|values?|entries)$/i;
const HEADINGS_KEY = /^(columns|column_?names|cols|fields|headers?)$/i;
const METADATA_KEY = /^_*(links|errors|warnings|index|schema|meta|\w*meta_?data)$/i;
const MOST_METADATA_ITEMS = 100;
const NAME_KEYS = ['name', 'id', 'label', 'title'];

export const isUsualKey = (key: string): boolean => RECORDS_KEY.test(key);

const isMetadata = (path: string): boolean => path.split('.').some((key) => METADATA_KEY.test(key));

/** Whether the name of this array says that it is there for records. */
export function isUsualPath(path: string): boolean {
  return isUsualKey(path.slice(path.lastIndexOf('.') + 1)) && !isMetadata(path);
}

export function innerTables(arrays: Arrays, request: TableRequest): InnerTable[] {
  const all = [...arrays.values()];
  // A schema lists the columns as objects with a `name`, which a rule may want too.
  const hasData = all.some(({ key }) => RECORDS_KEY.test(key));
  return all.flatMap(({ path, key, sample }) => {
    if (hasData && HEADINGS_KEY.test(key)) return [];
    const objects = sample.filter((json) => json.startsWith('{'));
    const rows = sample.filter((json) => json.startsWith('['));
    if (objects.length > rows.length) return { path, ...fitOfObjects(objects.map(splitMembers), request) };
    if (rows.length === 0) return [];
    const headings = headingsBeside(arrays, path);
    if (headings !== undefined) return { path, ...fitOfKeys(headings, request) };
    const opening = rows
      .slice(0, HEADER_SEARCH_ROWS)
      .map((row, index) => ({ line: index + 1, cells: splitElements(row).map(valueText) }));
    const { found = 0, complete = false } = findHeader(opening, request) ?? {};
    return { path, found, complete };
  });
}

/** The names of the columns, where they stand apart from the rows, as pandas's `split` has them. */
export function headingsBeside(arrays: Arrays, path: string): string[] | undefined {
  const parent = path.slice(0, path.lastIndexOf('.') + 1);
  const names = [...arrays.values()].find(
    (array) => array.path !== path && array.path.startsWith(parent) && HEADINGS_KEY.test(array.key),
  );
  if (names === undefined || names.sample.length === 0) return undefined;
  return names.sample.map((json) => {
    if (json.startsWith('[')) return splitElements(json).map(valueText).join(' ').trim();
    if (!json.startsWith('{')) return valueText(json);
    const members = new Map(splitMembers(json).map(([key, value]) => [key.toLowerCase(), value]));
    return valueText(NAME_KEYS.map((key) => members.get(key)).find(Boolean) ?? json);
  });
}

/** The path of an empty array whose name says that it is there for records, as `tags` does not. */
export function emptyTable(arrays: Arrays): string | undefined {
  return [...arrays.values()].find(({ key, sample }) => sample.length === 0 && RECORDS_KEY.test(key))?.path;
}

/** The one array that has every wanted column, if any does. Throws if another could as well hold the records. */
export function onlyComplete(arrays: Arrays, request: TableRequest): InnerTable | undefined {
  const tables = innerTables(arrays, request);
  const complete = tables.filter((table) => table.complete);
  if (complete.length === 0) return undefined;
  const fitting = complete.map(({ path }) => path);
  // Lists of columns, links and errors have keys such as `name` too, so to fit is not enough.
  const empty = [...arrays.values()].filter(({ sample }) => sample.length === 0);
  const usual = fitting.some(isUsualPath)
    ? []
    : [...tables, ...empty].map(({ path }) => path).filter(isUsualPath);
  const paths = [...usual, ...fitting];
  if (paths.length === 1) return complete[0];
  throw new EdqCheckError(
    'ambiguous-records',
    `${request.name} has more than one array that could hold the records: ${quoteAll(paths)}. ` +
      `Choose one with --records, such as --records ${quote(paths[0])}. If the whole object is one record, add --records "."`,
  );
}

/** For an array that was chosen without --records. */
export function warnOfChoice(arrays: Arrays, chosen: string, request: TableRequest): Diagnostic[] {
  const isAside = ({ path, key, sample }: InnerArray): boolean =>
    HEADINGS_KEY.test(key) ||
    (isUsualPath(chosen) && isMetadata(path) && sample.length <= MOST_METADATA_ITEMS);
  const tables = new Set(innerTables(arrays, request).map(({ path }) => path));
  const others = [...arrays.values()]
    .filter((array) => tables.has(array.path) && array.path !== chosen && !isAside(array))
    .map(({ path }) => path);
  const warn = (code: string, doubt: string): Diagnostic[] => [
    {
      code,
      message: `The records in ${quote(chosen)} were checked, ${doubt} Name the right array with --records.`,
      place: request.name,
    },
  ];
  if (others.length > 0) return warn('other-arrays', `and not those in ${quoteAll(others, 5)}.`);
  return isMetadata(chosen)
    ? warn('ambiguous-records', 'though its name suggests that it is not the data.')
    : [];
}
