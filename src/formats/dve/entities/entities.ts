import { allRows, type Connection, type SqlColumn } from '../../../backends/connection.js';
import { translateSql } from '../../../backends/translate/user-sql.js';
import { type Author, Execution } from '../../../engines/typed/execution.js';
import { findColumn, requireColumn } from '../../../engines/typed/typed-table.js';
import type { Dialect } from '../../../model/dialect.js';
import { EdqCheckError } from '../../../model/error.js';
import { nameKey } from '../../../model/names.js';
import type { UserSql } from '../../../model/user-sql.js';
import { RECORD_INDEX } from '../contract/contract.js';
import type { SelectItem } from '../submission-rules.js';

interface Stored {
  readonly table: string;
  /** The table that holds its rows, which is another if `table` is a view. */
  readonly base: string;
  readonly columns: readonly SqlColumn[];
  readonly rows: number;
}

export interface Entity extends Stored {
  /** The dataset whose records its record index counts. Undefined when it has none, or those of several. */
  readonly source?: string;
  /** The dataset that it stands for, as opposed to being a working copy. */
  readonly dataset?: string;
}

export const hasIndex = ({ columns }: Stored): boolean =>
  columns.some(({ name }) => nameKey(name) === RECORD_INDEX);

export function columnOf({ columns }: Stored, name: string): SqlColumn | undefined {
  return columns[findColumn({ columns }, name)];
}

export function requiredColumn(entity: Stored, name: string): SqlColumn {
  return entity.columns[requireColumn(entity, name, 'The entity')];
}

/** Describes a table that the back end has. */
export async function stored(connection: Connection, table: string): Promise<Stored> {
  const columns = await connection.columnsOf(`SELECT * FROM ${table}`);
  const [[rows]] = await allRows(connection, `SELECT count(*) AS n FROM ${table}`);
  return { table, base: table, columns, rows: Number(rows) };
}

/** The entities of one submission, as its steps change them. */
export class Entities extends Execution {
  readonly dialect: Dialect;
  readonly named = new Map<string, Entity>();
  /** Datasets that a step has removed, for comparison with any entity that later takes the name. */
  readonly dropped = new Map<string, Entity>();
  private readonly made = new Set<string>();
  private tables = 0;

  constructor(
    connection: Connection,
    readonly input: string,
    private readonly now: Date,
    /** No step changes these. */
    readonly references: Map<string, Entity>,
  ) {
    super(connection);
    this.dialect = connection.dialect;
  }

  get(name: string): Entity {
    const entity = this.named.get(name) ?? this.references.get(name);
    if (entity === undefined) throw new Error(`A step uses ${name} before it is defined.`);
    return entity;
  }

  /** For a FROM clause. */
  from(name: string): string {
    return `${this.get(name).table} AS ${this.dialect.identifier(name)}`;
  }

  /** The next submission uses the same names, so that its tables replace these. */
  newTable(): string {
    return `__entity_${++this.tables}`;
  }

  /** The table lasts while an entity holds it. */
  async store(query: string): Promise<Stored> {
    const table = this.newTable();
    await this.connection.execute(this.dialect.defineTable(table, query));
    this.made.add(table);
    return stored(this.connection, table);
  }

  /** Without a copy, for a query that only picks rows or columns of `over`, and so cannot fail later. */
  async view(query: string, over: Stored): Promise<Stored> {
    const name = `${this.newTable()}_view`;
    await this.connection.execute(this.dialect.defineView(name, query));
    return { ...(await stored(this.connection, name)), base: over.base };
  }

  drop(name: string): void {
    const entity = this.named.get(name);
    if (entity?.dataset !== undefined) this.dropped.set(name, entity);
    this.named.delete(name);
  }

  async releaseUnused(): Promise<void> {
    const held = new Set(
      [...this.named.values(), ...this.dropped.values(), ...this.references.values()].map(({ base }) => base),
    );
    for (const table of [...this.made].filter((other) => !held.has(other))) {
      this.made.delete(table);
      const define = this.dialect.isRemote ? 'defineView' : 'defineTable';
      await this.connection.execute(this.dialect[define](table, 'SELECT 1 AS released'));
    }
  }

  async count(from: string, measure = '*'): Promise<number> {
    return Number((await this.rowOf([`SELECT count(${measure}) AS n FROM ${from}`]))[0]);
  }

  translate(sql: UserSql): Promise<string> {
    const table = (path: readonly string[]): string | undefined =>
      (this.named.get(path.join('.')) ?? this.references.get(path.join('.')))?.table;
    return translateSql(sql, this.dialect, { now: this.now, table, columnType: this.columnType });
  }

  /** A bare name could be any entity's, so all that have it must agree. */
  private readonly columnType = (column: string, table?: string): string | undefined => {
    const types = [...this.named, ...this.references]
      .filter(([name]) => table === undefined || name.toLowerCase() === table.toLowerCase())
      .flatMap(([, { columns }]) => columns.filter(({ name }) => name.toLowerCase() === column.toLowerCase()))
      .map(({ type }) => type);
    return new Set(types).size === 1 ? types[0] : undefined;
  };

  async condition(sql: UserSql, from: string): Promise<string> {
    const condition = await this.translate(sql);
    await this.requireCondition(condition, from);
    return `(${condition})`;
  }

  selectList(items: readonly SelectItem[]): Promise<string[]> {
    return Promise.all(
      items.map(async ({ sql, alias }) => {
        const expression = await this.translate(sql);
        return alias === undefined ? expression : `${expression} AS ${this.dialect.identifier(alias)}`;
      }),
    );
  }

  /** A step that fails ends the submission, since the later ones rest on it. */
  async step(author: Author, work: () => Promise<void>): Promise<void> {
    await this.faults.blaming(author, work);
    this.stopOnFaults();
  }

  stopOnFaults(): void {
    if (this.faults.all.length === 0) return;
    throw new EdqCheckError('processing-failure', `${this.input} could not be checked:`, this.faults.all);
  }

  warn(code: string, message: string): void {
    this.warnings.push({ code, message, place: this.input });
  }
}
