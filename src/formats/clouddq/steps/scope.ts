import { raw, RECORD } from '../../../backends/backend.js';
import type { Connection } from '../../../backends/connection.js';
import { translateSql } from '../../../backends/translate/user-sql.js';
import { Execution } from '../../../engines/typed/execution.js';
import type { StepResult } from '../../../engines/typed/table-findings.js';
import { typedQuery } from '../../../engines/typed/typed-query.js';
import { findColumn, type TypedTable } from '../../../engines/typed/typed-table.js';
import type { Dialect } from '../../../model/dialect.js';
import { nameKey } from '../../../model/names.js';
import type { RuleResult, StandaloneQuery, Watermarks } from '../../../model/rule-result.js';
import type { UserSql } from '../../../model/user-sql.js';
import type { TablePath } from './steps.js';

/** A view is planned again by every query over it, which with more columns than this takes longer than a copy. */
const WIDE = 200;

/** A named query. Besides the columns of its table it has `RECORD`, which users' SQL never sees. */
interface Relation {
  readonly name: string;
  readonly query: string;
  readonly table: TypedTable;
  readonly reads: readonly Relation[];
}

/** What a view step has made. It has no `rows` if its filter failed. */
export interface View extends Relation {
  readonly alias: string;
  readonly tableId: string;
  rows: number | undefined;
  latestTime: string | null;
}

export interface Translated {
  readonly sql: string;
  readonly reads: readonly Relation[];
}

export interface Terms {
  readonly dialect: Dialect;
  readonly now: Date;
  readonly watermarks: Watermarks;
  readonly tables: readonly TypedTable[];
  readonly tableAt: (path: TablePath) => TypedTable | undefined;
}

/** The relations that the steps so far have defined, and what they found. */
export class Scope extends Execution {
  readonly results: StepResult[] = [];
  readonly dialect: Dialect;
  readonly views = new Map<string, View>();
  private readonly typed: ReadonlyMap<TypedTable | undefined, Relation>;
  private names = 0;

  constructor(
    connection: Connection,
    readonly terms: Terms,
  ) {
    super(connection);
    this.dialect = terms.dialect;
    this.typed = new Map(
      terms.tables.map((table) => [
        table,
        { name: this.newName('typed'), query: typedQuery(table, this.dialect), table, reads: [] },
      ]),
    );
  }

  /** What must be executed before the first step. */
  get statements(): string[] {
    const { dialect } = this;
    return [...this.typed.values()].flatMap(({ name, query, table }) =>
      dialect[table.visible.length > WIDE && !dialect.isRemote ? 'defineTable' : 'defineView'](name, query),
    );
  }

  newName(purpose: string): string {
    return `__${purpose}_${++this.names}`;
  }

  table(path: TablePath): Relation {
    return defined(this.typed.get(this.terms.tableAt(path)), path.join('.'));
  }

  view(name: string): View {
    return defined(this.views.get(name), name);
  }

  /** For the FROM clause of a query that holds these expressions. */
  from({ name, table }: Relation, alias: string, expressions: readonly string[]): string {
    const quoted = (word: string): string => this.dialect.identifier(word);
    const asRow = new RegExp(`(?<!\\bAS .?)\\b${alias}\\b(?!\\W? ?\\.)`, 'i');
    if (findColumn(table, alias) >= 0 || !expressions.some((sql) => asRow.test(sql)))
      return `${quoted(name)} AS ${quoted(alias)}`;
    // The alias may stand for the whole row, which must then be without `RECORD`. This form is slower.
    const names = table.visible.map((column) => quoted(table.columns[column].name));
    const cells = [RECORD, ...names.map((column, index) => `${column} AS ${raw(index)}`)];
    const row = names.map((column, index) => `${raw(index)} AS ${column}`);
    return `(SELECT ${cells.join(', ')} FROM ${quoted(name)}) AS __cells, LATERAL (SELECT ${row.join(', ')}) AS ${quoted(alias)}`;
  }

  /** What users' SQL sees of a relation, which may be no column at all. */
  columnsOf({ table }: Relation): string {
    return (
      table.visible.map((column) => this.dialect.identifier(table.columns[column].name)).join(', ') ||
      'NULL AS nothing'
    );
  }

  /** In the SQL, `alias` stands for `own`. */
  async translate(source: UserSql, own: Relation, alias: string): Promise<Translated> {
    const { dialect } = this;
    const reads = [own];
    const table = (path: TablePath): string | undefined => {
      const relation = isAlias(path, alias) ? own : this.typed.get(this.terms.tableAt(path));
      if (relation === undefined) return undefined;
      reads.push(relation);
      return `(SELECT ${this.columnsOf(relation)} FROM ${dialect.identifier(relation.name)})`;
    };
    return { sql: await translateSql(source, dialect, { now: this.terms.now, table }), reads };
  }

  /** The query with all that it reads defined in it, down to the files. */
  standalone({ sql, reads }: Translated): StandaloneQuery {
    const definitions = new Map<string, string>();
    const define = ({ name, query, table, reads: inner }: Relation): void => {
      definitions.set(table.name, table.staged.standaloneQuery());
      inner.forEach(define);
      definitions.set(name, query);
    };
    reads.forEach(define);
    const parts = [...definitions].map(
      ([name, query]) => `${this.dialect.identifier(name)} AS (\n${query}\n)`,
    );
    return { sql: `WITH ${parts.join(',\n')}\n${sql}`, dialect: this.dialect };
  }
}

export function isAlias(path: TablePath, alias: string): boolean {
  return path.length === 1 && nameKey(path[0]) === nameKey(alias);
}

function defined<Thing>(thing: Thing | undefined, name: string): Thing {
  if (thing === undefined) throw new Error(`A step uses ${name} before it is defined.`);
  return thing;
}

/** What the results of a view's rules share. */
export function resultBase({
  tableId,
  table,
  rows = 0,
  latestTime,
}: View): Pick<RuleResult, 'tableId' | 'path' | 'rows' | 'latestTime'> {
  return { tableId, path: table.source.path, rows, latestTime };
}
