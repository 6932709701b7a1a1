import { guardTable, refusal } from './guard.js';
import { Cursor, excerpt, isGroup, isName, isQuery, keyOf, type Node, SqlFault, wordSet } from './nodes.js';
import type { Syntax } from './syntax/syntax.js';

/** Names in lower case. */
interface Visible {
  readonly locals: ReadonlySet<string>;
  readonly aliases: ReadonlySet<string>;
}

export const AFTER_FROM = wordSet('WHERE HAVING QUALIFY WINDOW ORDER UNION INTERSECT EXCEPT SELECT');
const CALLS_WITH_FROM = wordSet('EXTRACT SUBSTRING TRIM OVERLAY');
const MOST_NAMES = 500;

/** A table defined by WITH is renamed. So it cannot hide one of ours, and a mistake about its scope reads nothing. */
export const localName = (name: string): string => `__with_${name.toLowerCase()}`;

/** Replaces each name that is read as a table by a `Table` or `Elements`, and refuses any other source of rows. */
export function markTables(items: readonly Node[], source: string, syntax: Syntax): Node[] {
  return new Level(items, source, syntax, { locals: new Set(), aliases: new Set(['data']) }).mark('query');
}

/** What stands between one pair of brackets. */
class Level extends Cursor {
  private readonly marked: (Node | (() => Node))[] = [];
  private locals: ReadonlySet<string>;
  private readonly aliases: Set<string>;

  constructor(
    items: readonly Node[],
    private readonly source: string,
    private readonly syntax: Syntax,
    outer: Visible,
  ) {
    super(items);
    this.locals = outer.locals;
    this.aliases = new Set(outer.aliases);
  }

  mark(role: 'query' | 'joins' | 'arguments'): Node[] {
    let inFrom = role === 'joins';
    if (inFrom) this.readSource(false);
    else if (this.key() === 'WITH') this.readWith();
    while (this.index < this.items.length) {
      const key = this.key();
      const compares =
        this.key(-1) === 'DISTINCT' &&
        (this.key(-2) === 'IS' || (this.key(-2) === 'NOT' && this.key(-3) === 'IS'));
      const opens = key === 'FROM' && role !== 'arguments' && !compares;
      const needsCondition = key === 'JOIN' && this.key(-1) !== 'CROSS';
      if (AFTER_FROM.has(key) || (key === 'GROUP' && this.key(1) === 'BY')) inFrom = false;
      this.keep();
      inFrom ||= opens;
      if (opens || key === 'JOIN' || (key === ',' && inFrom)) this.readSource(needsCondition);
    }
    // Brackets come last, since a subquery in a select list sees the aliases that follow it.
    return this.marked.map((node) => (typeof node === 'function' ? node() : node));
  }

  private inner(items: readonly Node[], locals = this.locals): Level {
    if (locals.size + this.aliases.size > MOST_NAMES) {
      throw new SqlFault(`The SQL names more than ${MOST_NAMES} tables. Split it into several rules.`);
    }
    return new Level(items, this.source, this.syntax, { locals, aliases: this.aliases });
  }

  private keep(role: 'query' | 'joins' = 'query'): void {
    const isCall = (this.syntax.callsWithFrom ?? CALLS_WITH_FROM).has(this.key(-1));
    const [item, locals] = [this.items[this.index++], this.locals];
    if (item.kind !== 'group') return void this.marked.push(item);
    const innerRole = isCall && !item.items.some((node) => keyOf(node) === 'SELECT') ? 'arguments' : role;
    const mark = (): Node => ({ ...item, items: this.inner(item.items, locals).mark(innerRole) });
    this.marked.push(role === 'joins' ? mark() : mark);
  }

  private readWith(): void {
    this.keep();
    const isRecursive = this.key() === 'RECURSIVE';
    if (isRecursive) this.keep();
    for (let name = this.peek(); isName(name); name = this.peek()) {
      const locals = this.inner([]).locals;
      const withThis = new Set(locals).add(name.value.toLowerCase());
      this.marked.push({ ...name, kind: 'name', value: localName(name.value) });
      this.index++;
      if (isRecursive) this.locals = withThis;
      if (this.brackets()) this.keep();
      while (['AS', 'NOT', 'MATERIALIZED'].includes(this.key())) this.keep();
      if (this.brackets()) this.keep();
      this.locals = withThis;
      if (this.key() !== ',') return;
      this.keep();
    }
  }

  private readSource(needsCondition: boolean): void {
    if (this.key() === 'LATERAL') this.keep();
    const [first, second] = [this.peek(), this.peek(1)];
    if (!first || AFTER_FROM.has(this.key())) return;
    if (isGroup(first, '(')) this.keep(isQuery(first.items) ? 'query' : 'joins');
    else if (this.syntax.readsArrays && this.key() === 'UNNEST' && isGroup(second, '(')) {
      this.index += 2;
      return this.readElements(first, second.items, undefined, needsCondition);
    } else if (this.brackets(1) && (this.syntax.tableFunctions.has(this.key()) || this.key() === 'VALUES')) {
      this.keep();
      this.keep();
    } else return this.readPath(first, needsCondition);
    this.noteAlias();
  }

  private readPath(first: Node, needsCondition: boolean): void {
    const from = this.index;
    const parts = [this.readPart()];
    while (this.skip('.')) parts.push(this.readPart());
    const [last, next] = [this.items[this.index - 1], this.peek()];
    if (isGroup(next, '(') || keyOf(next) === ':') throw refusal(excerpt(this.source, first, next));
    if (this.syntax.readsArrays && parts.length > 1 && this.aliases.has(parts[0].toLowerCase())) {
      return this.readElements(first, this.items.slice(from, this.index), parts.at(-1), needsCondition);
    }
    const path = this.syntax.quotesPaths ? parts.flatMap((part) => part.split('.')) : parts;
    const local = path.length === 1 && this.locals.has(path[0].toLowerCase());
    if (!local) guardTable(path, excerpt(this.source, first, last));
    const hasAlias = this.noteAlias(path.at(-1)) !== undefined;
    this.marked.push({ kind: 'table', parts: path, local, hasAlias, start: first.start, end: last.end });
  }

  /** A project's name may hold hyphens without being quoted. */
  private readPart(): string {
    const first = this.items.at(this.index++);
    if (first?.kind === 'text') throw refusal(`the file name ${excerpt(this.source, first)}`);
    if (!isName(first) || this.syntax.reserved.has(keyOf(first))) {
      const found = first ? excerpt(this.source, first) : 'nothing';
      throw new SqlFault(
        `The SQL has ${found} where the name of a table belongs. Name the data or reference data there.`,
      );
    }
    let part = first.value;
    for (let next = this.peek(1); this.key() === '-' && next; next = this.peek(1)) {
      if (!isName(next) && next.kind !== 'number') break;
      part += `-${next.value}`;
      this.index += 2;
      // The dot in `project-1.dataset` was read as part of the number.
      if (this.syntax.quotesPaths && part.endsWith('.') && isName(this.items[this.index])) {
        part += (this.items[this.index++] as typeof first).value;
      }
    }
    return part;
  }

  private noteAlias(implied?: string): string | undefined {
    const node = this.peek(this.key() === 'AS' ? 1 : 0);
    const alias = isName(node) && !this.syntax.reserved.has(keyOf(node)) ? node.value : undefined;
    const name = alias ?? implied;
    if (name !== undefined) this.aliases.add(name.toLowerCase());
    return alias;
  }

  private takeAlias(implied: string | undefined): string | undefined {
    const alias = this.noteAlias(implied);
    if (alias !== undefined) this.index += this.key() === 'AS' ? 2 : 1;
    return alias ?? implied;
  }

  private readElements(
    first: Node,
    array: readonly Node[],
    implied: string | undefined,
    needsCondition: boolean,
  ): void {
    const alias = this.takeAlias(implied);
    const hasOffset = this.skip('WITH', 'OFFSET');
    this.marked.push({
      kind: 'elements',
      items: this.inner(array).mark('query'),
      alias,
      offsetAlias: hasOffset ? this.takeAlias('offset') : undefined,
      lacksJoinCondition: needsCondition && !['ON', 'USING'].includes(this.key()),
      start: first.start,
      end: this.items[this.index - 1].end,
    });
  }
}
