import { columnFinder, columnPosition, nameInUse } from '../../model/columns.js';
import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import { didYouMean, quote, quoteAll } from '../../model/names.js';
import { refuseTooManyColumns, type TableRequest } from '../header.js';
import { type Member, valueText } from './members.js';
import { refuseNestedRecords } from './nested-records.js';

/** The members of one record, sorted into columns. */
export interface Placed {
  readonly byColumn: readonly (Member | undefined)[];
  /** Those with no column, and all but the last under a repeated key. */
  readonly others: readonly Member[];
  readonly fault: string | undefined;
}

const MOST_REMEMBERED_KEYS = 4096;

export function twoValues(key: string): string {
  return `The record has two different values for the key ${quote(key)}. Remove one of them.`;
}

/** The columns of a file whose records need not agree on their keys, nor on how they spell them. */
export class JsonColumns {
  readonly names: readonly string[];
  private readonly indexes: ReadonlyMap<string, number>;
  /** For each wanted column, the keys that have filled it, each with its first line. */
  private readonly spellings = new Map<number, Map<string, number>>();
  private readonly looseIndexes = new Map<string, number | undefined>();
  private readonly findWanted: (key: string) => number | undefined;

  /** With `mayGrow`, a wanted key that the sample lacks gets a column all the same. */
  constructor(
    private readonly sample: readonly (readonly Member[])[],
    mayGrow: boolean,
    private readonly request: TableRequest,
  ) {
    const keys = [...new Set(sample.flatMap((members) => members.map(([key]) => key)))];
    refuseTooManyColumns(keys.length, request.name);
    const findKey = columnFinder(keys);
    const inUse = request.wanted.map((name) => nameInUse(findKey, name, request.fallbacks?.get(name)));
    const named = inUse.filter((name) => columnPosition(name) === undefined);
    const variants = new Set(named.flatMap((name) => variantsOf(name, keys, sample, named)));
    const names = keys.filter((key) => !variants.has(key));
    if (!mayGrow)
      refuseNestedRecords(
        sample,
        named.filter((name) => findKey(name).length === 0),
        request,
      );
    for (const name of mayGrow ? named : []) if (columnFinder(names)(name).length === 0) names.push(name);
    this.names = names;
    this.indexes = new Map(names.map((name, index) => [name, index]));
    const wanted = [...new Set(inUse.flatMap(columnFinder(names)))];
    for (const column of wanted) this.spellings.set(column, new Map());
    const first = wanted.map((column) => names[column]);
    // A key that the sample lacks may turn up later under its other name.
    const find = columnFinder([...first, ...first.map((name) => request.fallbacks?.get(name) ?? name)]);
    this.findWanted = (key) =>
      columnPosition(key) === undefined ? wanted[find(key)[0] % wanted.length] : undefined;
  }

  place(members: readonly Member[], line: number): Placed {
    const byColumn: (Member | undefined)[] = [];
    const others: Member[] = [];
    let fault: string | undefined;
    const put = (member: Member, column: number): void => {
      const earlier = byColumn[column];
      const spellings = this.spellings.get(column);
      byColumn[column] = member;
      if (spellings?.has(member[0]) === false && spellings.size < MOST_REMEMBERED_KEYS)
        spellings.set(member[0], line);
      if (earlier === undefined) return;
      others.push(earlier);
      if (spellings === undefined || valueText(earlier[1]) === valueText(member[1])) return;
      fault = twoValues(this.names[column]);
    };
    const strangers: Member[] = [];
    for (const member of members) {
      const column = this.indexes.get(member[0]);
      if (column === undefined) strangers.push(member);
      else put(member, column);
    }
    for (const member of strangers) {
      const column = this.looseIndex(member[0]);
      if (column === undefined || byColumn[column]?.[0] === this.names[column]) others.push(member);
      else put(member, column);
    }
    return { byColumn, others, fault };
  }

  /** Call after the last record. */
  refuseUnseenKeys(): void {
    const unseen = [...this.spellings]
      .filter(([, keys]) => keys.size === 0)
      .map(([column]) => this.names[column]);
    if (unseen.length === 0) return;
    refuseNestedRecords(this.sample, unseen, this.request);
    const known = this.names.filter((name) => !unseen.includes(name));
    throw new EdqCheckError(
      'missing-column',
      `No record of ${this.request.name} has the key ${quoteAll(unseen)}.${didYouMean(unseen[0], known)} ` +
        `Its first records have ${quoteAll(known) || 'no keys'}. Name the right key with --map.`,
    );
  }

  warnings(): Diagnostic[] {
    return [...this.spellings.values()]
      .filter((keys) => keys.size > 1)
      .map((keys) => ({
        code: 'key-spellings',
        message: `The keys ${quoteAll([...keys.keys()], 5)} were read as one column. If they differ in meaning, rename one.`,
        place: `${this.request.name}:${[...keys.values()][1]}`,
      }));
  }

  private looseIndex(key: string): number | undefined {
    if (this.looseIndexes.has(key)) return this.looseIndexes.get(key);
    const column = this.findWanted(key);
    if (this.looseIndexes.size < MOST_REMEMBERED_KEYS && key.length < 256) this.looseIndexes.set(key, column);
    return column;
  }
}

/** The lesser spellings of a wanted name. Keys that share a record, or are both wanted, are different columns. */
function variantsOf(
  name: string,
  keys: readonly string[],
  sample: readonly (readonly Member[])[],
  wanted: readonly string[],
): string[] {
  const others = keys.filter((key) => !wanted.includes(key));
  const loose = columnFinder(others)(name).map((index) => others[index]);
  const spellings = new Set(keys.includes(name) ? [name, ...loose] : loose);
  const holdsTwo = (members: readonly Member[]): boolean =>
    new Set(members.map(([key]) => key).filter((key) => spellings.has(key))).size > 1;
  return spellings.size < 2 || sample.some(holdsTwo) ? [] : [...spellings].slice(1);
}
