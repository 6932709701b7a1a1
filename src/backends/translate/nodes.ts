/** A place among the nodes that stand between one pair of brackets. */
export abstract class Cursor {
  protected index = 0;

  constructor(protected readonly items: readonly Node[]) {}

  protected peek(ahead = 0): Node | undefined {
    return this.items[this.index + ahead];
  }

  protected key(ahead = 0): string {
    return keyOf(this.peek(ahead));
  }

  protected brackets(ahead = 0): Group | undefined {
    const node = this.peek(ahead);
    return isGroup(node, '(') ? node : undefined;
  }

  /** Passes these keywords or symbols, if they all come next. */
  protected skip(...keys: string[]): boolean {
    if (keys.some((key, ahead) => this.key(ahead) !== key)) return false;
    this.index += keys.length;
    return true;
  }

  protected takeUntil(keys: ReadonlySet<string>): Node[] {
    let count = 0;
    while (this.peek(count) && !keys.has(this.key(count))) count++;
    return this.take(count);
  }

  protected take(count: number): Node[] {
    return this.items.slice(this.index, (this.index += count));
  }
}

/** A sentence about SQL that cannot be read, allowed or translated. */
export class SqlFault extends Error {}

interface Span {
  readonly start: number;
  readonly end: number;
}

/** A `word` is bare and may be a keyword; a `name` cannot be one. Values are decoded, and `bytes` are in hex. */
export interface Token extends Span {
  readonly kind: 'word' | 'name' | 'text' | 'bytes' | 'number' | 'symbol' | 'variable';
  readonly value: string;
}

export interface Group extends Span {
  readonly kind: 'group';
  readonly value: '(' | '[' | '{' | 'CASE';
  readonly items: readonly Node[];
}

/** A table that is read. One that the SQL itself defines, by WITH, is `local`. */
export interface Table extends Span {
  readonly kind: 'table';
  readonly parts: readonly string[];
  readonly local: boolean;
  readonly hasAlias: boolean;
}

/** An array read as a table, in a language that names its element and not its row. */
export interface Elements extends Span {
  readonly kind: 'elements';
  readonly items: readonly Node[];
  readonly alias: string | undefined;
  readonly offsetAlias: string | undefined;
  readonly lacksJoinCondition: boolean;
}

export type Node = Token | Group | Table | Elements;

export const CLOSERS = { '(': ')', '[': ']', '{': '}', CASE: 'END' } as const;

export const wordSet = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));

/** A bare word in capitals, or a symbol. Empty for anything else. */
export function keyOf(node: Node | undefined): string {
  if (node?.kind === 'symbol') return node.value;
  return node?.kind === 'word' && /^\w+$/.test(node.value) ? node.value.toUpperCase() : '';
}

export const isName = (node: Node | undefined): node is Token & { kind: 'word' | 'name' } =>
  node?.kind === 'word' || node?.kind === 'name';

export const isGroup = <Opener extends Group['value']>(
  node: Node | undefined,
  opener: Opener,
): node is Group & { value: Opener } => node?.kind === 'group' && node.value === opener;

/** Names with dots between them, as in `table.column`. */
export const isPath = (items: readonly Node[]): boolean =>
  items.every((node, index) => (index % 2 === 0 ? isName(node) : keyOf(node) === '.'));

export function isQuery(items: readonly Node[]): boolean {
  const [first, second] = items;
  if (!isGroup(first, '(')) return ['SELECT', 'WITH', 'FROM', 'VALUES'].includes(keyOf(first));
  const continues = !second || ['UNION', 'INTERSECT', 'EXCEPT', 'ORDER', 'LIMIT'].includes(keyOf(second));
  return continues && isQuery(first.items);
}

export function splitAt(items: readonly Node[], key: string): Node[][] {
  const parts: Node[][] = items.length > 0 ? [[]] : [];
  for (const item of items) {
    if (keyOf(item) === key) parts.push([]);
    else parts[parts.length - 1].push(item);
  }
  return parts;
}

/** The user's own words for a stretch of nodes, on one line. */
export function excerpt(source: string, first: Span, last: Span = first): string {
  const text = source.slice(first.start, last.end).replace(/[\s\p{Cc}]+/gu, ' ');
  return text.length > 200 ? `${text.slice(0, 200)}…` : text;
}

export const CONSTANTS = wordSet('NULL TRUE FALSE');
