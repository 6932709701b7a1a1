import type { CheckLogic, ReferenceData } from '../model/check.js';
import { didYouMean, nameKey, quote, quoteAll } from '../model/names.js';
import { columnFinder } from '../tables/header.js';
import { readReferenceTable } from '../tables/reference-table.js';
import type { CheckOptions, CheckType } from './check-type.js';

/** The checks whose verdict on a record depends on other records, or on another table. */
export type TableLogic = Extract<CheckLogic, { kind: 'unique' | 'lookup' | 'sql' }>;

export function isTableLogic(logic: CheckLogic): logic is TableLogic {
  return logic.kind === 'unique' || logic.kind === 'lookup' || logic.kind === 'sql';
}

/** The attributes that form the key. Null stands for the one that the check is applied to. */
export function keyTags(logic: Exclude<TableLogic, { kind: 'sql' }>): (string | null)[] {
  return logic.kind === 'unique' ? [null, ...logic.others] : logic.pairs.map(({ tag }) => tag);
}

const items = (text: string): string[] =>
  text
    .split(/[,;\n]/)
    .map((item) => item.trim())
    .filter((item) => item !== '');

const UNIQUE_CHECK: CheckType = {
  name: 'Unique Check',
  options: [1],
  read: (options) => ({ kind: 'unique', others: items(options.option(1).text) }),
};

const LOOKUP_CHECK: CheckType = {
  name: 'Lookup Check',
  options: [1, 3],
  async read(options) {
    const { text: name, place } = options.option(3);
    const reference = await options.reference(name.trim(), place);
    const pairs = items(options.option(1).text).map((item) => {
      const [, tag = 'value', column] = /^(?:(.*?)\s*=)?\s*(.*)$/s.exec(item) ?? [];
      return { tag: nameKey(tag) === 'value' ? null : tag, column };
    });
    if (pairs.some(({ tag, column }) => tag === '' || column === '')) {
      const message =
        'Write each attribute with the column that it must match, as in: country=Country, city=Name';
      options.fault('bad-lookup', options.option(1).place, message);
    } else if (reference !== undefined) {
      await reportMissingColumns(
        options,
        reference,
        pairs.map(({ column }) => column),
      );
    }
    return {
      kind: 'lookup',
      reference: reference ?? { name, path: '' },
      pairs: pairs.length > 0 ? pairs : [{ tag: null, column: '#1' }],
    };
  },
};

async function reportMissingColumns(
  options: CheckOptions,
  reference: ReferenceData,
  wanted: readonly string[],
): Promise<void> {
  const columns = await readReferenceTable(reference, wanted, (table) => table.columns);
  const find = columnFinder(columns);
  for (const column of wanted.filter((name) => find(name).length !== 1)) {
    const problem =
      find(column).length === 0
        ? `no column ${quote(column)}.${didYouMean(column, columns)}`
        : `several columns like ${quote(column)}. Name one by its position, as in #2.`;
    options.fault(
      'bad-lookup',
      options.option(1).place,
      `The reference data ${quote(reference.name)} has ${problem} Its columns are ${quoteAll(columns)}.`,
    );
  }
}

const SQL_CHECK: CheckType = {
  name: 'SQL Check',
  options: [1],
  async read(options) {
    const { text, place } = options.option(1);
    const sql = { text, place, language: 'duckdb' } as const;
    const { inspectSql } = await import('../sql/user/user-sql.js');
    const { fault, names, tables, variables } = await inspectSql(sql);
    const stranger = variables.find((name) => name !== 'column');
    if (text.trim() === '')
      options.fault(
        'missing-option',
        place,
        'Option 1 is empty. Type a condition in SQL, such as: length($column) > 3',
      );
    else if (fault !== undefined) options.fault('bad-sql', place, fault);
    else if (stranger !== undefined)
      options.fault('bad-sql', place, `$${stranger} means nothing here. Only $column does.`);
    const others = [...new Set(tables.map((parts) => parts.join('.')))].filter(
      (name) => nameKey(name) !== 'data',
    );
    const references: ReferenceData[] = [];
    for (const name of fault === undefined ? others : []) {
      const reference = await options.reference(name, place);
      if (reference !== undefined) references.push(reference);
    }
    return { kind: 'sql', sql, names, references, readsValue: variables.includes('column') };
  },
};

export const WHOLE_TABLE_CHECKS = [UNIQUE_CHECK, LOOKUP_CHECK, SQL_CHECK];
