import type { Dialect } from '../../model/dialect.js';
import { CLOSERS, Cursor, excerpt, type Node, SqlFault, type Table } from './nodes.js';
import { localName } from './tables.js';

export interface SqlScope {
  readonly now: Date;
  /** The SQL, in the target dialect, for each `$name`. */
  readonly variables?: Readonly<Record<string, string>>;
  /** The SQL of the relation, without an alias: a quoted name, or a query in brackets. */
  table(parts: readonly string[]): string | undefined;
  /** The type of a column, as the target writes it, where there is no doubt of it. */
  columnType?(column: string, table?: string): string | undefined;
}

/** One direction, from a language to a dialect. It writes the nodes between one pair of brackets. */
export type Translation = (items: readonly Node[], writer: Writer) => string;

/** A translation may repeat an argument, so that nested calls grow exponentially. */
const MOST_CHARACTERS = 2_000_000;
const OWN_NAME = /\bas\s+`?(\w+)|\b(?:(\w+)\s*,\s*)?(\w+)\s*\)\s*->|\b(\w+)\s*->/g;

/** Writes what is the same in every direction. Nothing of the source's text passes but words, numbers and symbols. */
export class Writer {
  private written = 0;
  private ownNames: ReadonlySet<string> | undefined;

  constructor(
    private readonly source: string,
    readonly dialect: Dialect,
    readonly scope: SqlScope,
    private readonly translation: Translation,
  ) {}

  all(items: readonly Node[]): string {
    return this.bounded(this.translation(items, this));
  }

  bounded(sql: string): string {
    this.written += sql.length;
    if (sql.length <= MOST_CHARACTERS && this.written <= 100 * MOST_CHARACTERS) return sql;
    throw new SqlFault('The SQL is too intricate to translate. Split it into steps with WITH.');
  }

  one(node: Node): string {
    switch (node.kind) {
      case 'word':
        return /^\w+$/.test(node.value) ? node.value : this.dialect.identifier(node.value);
      case 'number':
      case 'symbol':
        return node.value;
      case 'name':
        return this.dialect.identifier(node.value);
      case 'text':
        return this.dialect.text(node.value);
      case 'bytes':
        return `unhex('${node.value}')`;
      case 'variable':
        return this.variable(node.value);
      case 'group': {
        const space = node.value === 'CASE' ? ' ' : '';
        return [node.value, this.all(node.items), CLOSERS[node.value]].join(space);
      }
      case 'table':
        return this.table(node);
      case 'elements':
        throw this.untranslatable([node]);
    }
  }

  /** A name that the SQL gives to something of its own, such as a lambda's argument, may not be the column. */
  columnType(column: string, table?: string): string | undefined {
    this.ownNames ??= new Set(
      Array.from(this.source.toLowerCase().matchAll(OWN_NAME), (found) => found.slice(1)).flat(),
    );
    return this.ownNames.has((table ?? column).toLowerCase())
      ? undefined
      : this.scope.columnType?.(column, table);
  }

  untranslatable(nodes: readonly Node[], advice = 'Write it another way.'): SqlFault {
    const what = nodes.length > 0 ? excerpt(this.source, nodes[0], nodes.at(-1)) : 'an empty argument';
    return new SqlFault(`The SQL uses ${what}, which cannot be translated with the same meaning. ${advice}`);
  }

  private variable(name: string): string {
    const { variables = {} } = this.scope;
    if (Object.hasOwn(variables, name)) return variables[name];
    throw new SqlFault(`The SQL uses $${name}, which has no value. Correct the name, or give it a value.`);
  }

  private table({ parts, local, hasAlias }: Table): string {
    const name = parts[parts.length - 1];
    const relation = local ? this.dialect.identifier(localName(name)) : this.scope.table(parts);
    if (relation !== undefined)
      return hasAlias ? relation : `${relation} AS ${this.dialect.identifier(name)}`;
    throw new SqlFault(
      `The SQL reads the table ${parts.join('.')}, which this run does not have. Correct the name, or give its file with --ref.`,
    );
  }
}

/** Translates the nodes between one pair of brackets, from left to right. */
export abstract class Translator extends Cursor {
  constructor(
    items: readonly Node[],
    protected readonly writer: Writer,
  ) {
    super(items);
  }

  protected next(): string {
    const node = this.items.at(this.index++);
    if (!node) throw this.writer.untranslatable(this.items, 'It ends too soon.');
    return this.writer.one(node);
  }
}
