import { kind, raw } from '../../backends/backend.js';
import { tagsNeeded } from '../../language/checks/check-types.js';
import type { LogicOf, ReferenceData } from '../../model/check.js';
import { columnFinder } from '../../model/columns.js';
import type { Dialect } from '../../model/dialect.js';
import { EdqCheckError } from '../../model/error.js';
import { nameKey, quote } from '../../model/names.js';
import { type BoundRules, columnOf } from '../bound-rules.js';
import type { TableCheck } from '../table-checks.js';
import { columnsOfSql } from './columns-read.js';
import { blank, emptied, RECORDS, value } from './names.js';
import type { ReferenceTable } from './references.js';

interface TableCheckScope {
  readonly bound: BoundRules;
  readonly dialect: Dialect;
  readonly hasKinds: boolean;
  readonly reference: (reference: ReferenceData) => ReferenceTable;
}

const READABLE = `${RECORDS} WHERE __fault IS NULL`;

/** A query for the `__record` and the verdict `__holds` of each record that may fail. */
export async function tableCheckQuery(
  { logic, attribute }: TableCheck,
  scope: TableCheckScope,
): Promise<string> {
  if (logic.kind === 'sql') return sqlCheckQuery(logic, attribute, scope);
  const parts = tagsNeeded(logic).map((tag) => columnOf(scope.bound, tag ?? attribute) ?? 0);
  const key = parts.map((_, index) => `__key${index}`);
  // A real boolean is also looked up as a sheet spells it.
  const asInSheet = (column: number): string =>
    `CASE WHEN ${kind(column)} = 'boolean' THEN upper(${emptied(column)}) ELSE ${emptied(column)} END`;
  const spellings = logic.kind === 'lookup' && scope.hasKinds ? [emptied, asInSheet] : [emptied];
  const keyOf = (spelling: number, index: number): string => key[index] + '_'.repeat(spelling);
  const items = spellings.flatMap((spell, spelling) =>
    parts.map((column, index) => `${spell(column)} AS ${keyOf(spelling, index)}`),
  );
  const keyed = `(SELECT __record, ${items.join(', ')} FROM ${READABLE})`;
  const from = `SELECT __record, FALSE AS __holds FROM ${keyed} r`;
  if (logic.kind === 'unique') {
    const repeated = `SELECT ${key.join(', ')} FROM ${keyed} k GROUP BY ${key.join(', ')} HAVING count(*) > 1`;
    return `${from}\nSEMI JOIN (${repeated}) d ON ${key.map((part) => `r.${part} = d.${part}`).join(' AND ')}`;
  }
  const { table, columns } = scope.reference(logic.reference);
  const joins = spellings.map((_, spelling) => {
    const matches = logic.pairs.map(
      ({ column }, index) =>
        `r.${keyOf(spelling, index)} = coalesce(d${spelling}.${raw(columnFinder(columns)(column)[0])}, '')`,
    );
    return `\nANTI JOIN ${table} d${spelling} ON ${matches.join(' AND ')}`;
  });
  return from + joins.join('');
}

async function sqlCheckQuery(
  logic: LogicOf<'sql'>,
  attribute: string | null,
  { bound, dialect, reference }: TableCheckScope,
): Promise<string> {
  const { sql, names, references } = logic;
  const { translateSql } = await import('../../backends/translate/user-sql.js');
  // A column answers to its attribute's tag, to its own name, and to any name in the SQL that loosely spells that.
  const selectList = (
    columns: readonly string[],
    tags: Iterable<readonly [string, number]>,
    read: readonly number[],
    sqlOf: (column: number) => string,
  ): string => {
    const find = columnFinder(columns);
    const byName = [...names, ...columns].flatMap((name) =>
      find(name).length === 1 ? [[name, find(name)[0]] as const] : [],
    );
    const named = byName.filter(([name]) => names.includes(name));
    const [twin] =
      named.find(([name, column]) =>
        named.some(([other, at]) => nameKey(other) === nameKey(name) && at !== column),
      ) ?? [];
    if (twin !== undefined) {
      const message = `${sql.place}: SQL cannot tell the column ${quote(twin)} from one that differs only in letter case. Name one by its position, as in "#2".`;
      throw new EdqCheckError('faulty-sql', message);
    }
    const isRead = new Set(read);
    const items = new Map<string, string>();
    for (const [name, column] of [...tags, ...byName]) {
      if (isRead.has(column) && name !== '' && !name.startsWith('__') && !items.has(name.toLowerCase()))
        items.set(name.toLowerCase(), `${sqlOf(column)} AS ${dialect.identifier(name)}`);
    }
    return [...items.values()].join(', ') || 'NULL AS __nothing';
  };
  const items = selectList(
    bound.columns,
    bound.attributes,
    columnsOfSql(bound, logic, attribute),
    (column) => `CASE WHEN NOT ${blank(column)} THEN ${value(column)} END`,
  );
  const table = (parts: readonly string[]): string | undefined => {
    const name = nameKey(parts.join('.'));
    if (name === 'data') return `(SELECT ${items} FROM ${READABLE})`;
    const named = references.find((other) => nameKey(other.name) === name);
    const found = named && reference(named);
    return found && `(SELECT ${selectList(found.columns, [], found.loaded, raw)} FROM ${found.table})`;
  };
  const variables = { column: dialect.identifier(nameKey(attribute ?? '')) };
  const condition = await translateSql(sql, dialect, { now: bound.clock.now, variables, table });
  return `SELECT __record, (${condition}) AS __holds\nFROM (SELECT __record, ${items} FROM ${READABLE}) data`;
}
