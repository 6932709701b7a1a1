import type { CheckLogic, ReferenceData } from '../../model/check.js';
import { columnFinder } from '../../model/columns.js';
import { didYouMean, nameKey, quote, quoteAll, shorten } from '../../model/names.js';
import type { SqlInspection, UserSql } from '../../model/user-sql.js';
import type { CheckDefinition, CheckType, NamedCheck, TableLogic } from './check-type.js';

declare module '../../model/check.js' {
  interface CheckLogics {
    unique: { others: readonly string[] };
    lookup: {
      reference: ReferenceData;
      /** A null tag stands for the attribute that the check is applied to. */
      pairs: readonly { readonly tag: string | null; readonly column: string }[];
    };
    sql: Pick<SqlInspection, 'names' | 'columns'> & {
      sql: UserSql;
      references: readonly ReferenceData[];
      readsValue: boolean;
    };
  }
}

export function isTableLogic(logic: CheckLogic): logic is TableLogic {
  return logic.kind === 'unique' || logic.kind === 'lookup' || logic.kind === 'sql';
}

const items = (text: string): string[] =>
  text
    .split(/[,;\n]/)
    .map((item) => item.trim())
    .filter((item) => item !== '');

const UNIQUE_CHECK: NamedCheck = {
  name: 'Unique Check',
  options: [1],
  read: (options) => ({ kind: 'unique', others: items(options.option(1).text) }),
};

const LOOKUP_CHECK: NamedCheck = {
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
  options: CheckDefinition,
  reference: ReferenceData,
  wanted: readonly string[],
): Promise<void> {
  const columns = await options.referenceColumns(reference, wanted);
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

const SQL_CHECK: NamedCheck = {
  name: 'SQL Check',
  options: [1],
  async read(options) {
    const { text, place } = options.option(1);
    const sql = { text, place, language: 'duckdb' } as const;
    const { fault, names, columns, tables, variables } = await options.inspectSql(sql);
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
    return { kind: 'sql', sql, names, columns, references, readsValue: variables.includes('column') };
  },
};

export const UNIQUE: CheckType<'unique'> = {
  names: [UNIQUE_CHECK],
  describe: ({ others }) => ({
    verb: 'be',
    rest: others.length === 0 ? 'unique' : `unique together with ${others.join(' and ')}`,
  }),
  tags: ({ others }) => [null, ...others],
};

export const LOOKUP: CheckType<'lookup'> = {
  names: [LOOKUP_CHECK],
  describe({ reference, pairs }) {
    const matches = pairs.map(({ tag, column }) => `${tag ?? 'the value'} as ${quote(column)}`);
    return {
      verb: 'be',
      rest: `found in the reference data ${quote(reference.name)} (${matches.join(', ')})`,
    };
  },
  tags: ({ pairs }) => pairs.map(({ tag }) => tag),
};

export const SQL: CheckType<'sql'> = {
  names: [SQL_CHECK],
  describe: ({ sql }) => ({ verb: 'satisfy', rest: `the SQL ${shorten(sql.text.trim(), 160)}` }),
  tags: ({ readsValue }) => (readsValue ? [null] : []),
  judgesBlanks: true,
};
