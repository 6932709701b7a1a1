import { bracketed } from '../call.js';
import { isGroup, isName, isQuery, keyOf, splitAt, wordSet } from '../nodes.js';
import type { Translation } from '../writer.js';
import { asText, isText } from './casts.js';
import { comparable, compare, numeric, type Operand, operate } from './operators.js';
import { FINDS } from './text.js';
import { ValueReader } from './values.js';

/** From the loosest. */
const LOGIC = ['OR', 'AND'].map(wordSet);
const ARITHMETIC = ['|', '^', '&', '+ - ||', '* / % DIV'].map(wordSet);
const COMPARISONS = wordSet('= == != <> < <= > >= <=>');
const PREDICATES = wordSet('IN BETWEEN LIKE ILIKE RLIKE REGEXP');
const PREFIXES = wordSet('NOT ! - + ~');

/** Words that are keywords only together. Alone, each may be a column. */
const PHRASES = [
  'PARTITION BY',
  'NULLS FIRST',
  'NULLS LAST',
  'IGNORE NULLS',
  'LEFT SEMI',
  'LEFT ANTI',
  'ORDER BY',
].map((phrase) => phrase.split(' '));
const FRAME_STARTS = wordSet('BETWEEN UNBOUNDED CURRENT');

export const sparkToDuckdb: Translation = (items, writer) => new Reader(items, writer).clauses();

/** Translates each expression between one pair of brackets, and keeps the keywords between them. */
class Reader extends ValueReader {
  clauses(): string {
    const parts: string[] = [];
    let isSorting = false;
    for (let node = this.peek(); node; node = this.peek()) {
      const phrase = PHRASES.find((words) => this.skip(...words))?.join(' ');
      if (phrase) {
        isSorting ||= phrase === 'ORDER BY';
        parts.push(phrase.replace('LEFT ', ''));
      } else if (this.startsFrame()) {
        while (this.peek()) parts.push(this.next());
      } else if (this.key(-1) === 'AS' && isName(node)) {
        parts.push(this.writer.dialect.identifier(node.value));
        this.index++;
      } else if (this.startsValue() || PREFIXES.has(this.key())) {
        parts.push(this.logic().sql);
        if (isSorting) parts.push(this.direction());
      } else {
        isSorting &&= this.key() === ',';
        parts.push(this.next());
      }
    }
    return parts.join(' ');
  }

  private startsFrame(): boolean {
    return (
      ['ROWS', 'RANGE'].includes(this.key()) &&
      this.index > 1 &&
      !isQuery(this.items) &&
      ['ORDER', 'PARTITION'].includes(keyOf(this.items[0])) &&
      (FRAME_STARTS.has(this.key(1)) || this.peek(1)?.kind === 'number')
    );
  }

  /** Spark sorts NULL lowest, and DuckDB last either way. */
  private direction(): string {
    if (this.skip('DESC')) return 'DESC';
    this.skip('ASC');
    return this.key() === 'NULLS' ? '' : 'NULLS FIRST';
  }

  private chain(operators: ReadonlySet<string>, read: () => Operand): Operand {
    let left = read();
    while (operators.has(this.key())) {
      const operator = keyOf(this.items[this.index++]);
      left = operate(left, operator, read(), this.whole);
    }
    return left;
  }

  private logic(rank = 0): Operand {
    if (rank < LOGIC.length) return this.chain(LOGIC[rank], () => this.logic(rank + 1));
    let negations = '';
    while (this.skip('NOT') || this.skip('!')) negations += 'NOT ';
    const value = this.predicate();
    return negations ? { sql: negations + value.sql } : value;
  }

  private predicate(): Operand {
    let left = this.arithmetic();
    for (;;) {
      const isNegated = ['NOT', '!'].includes(this.key());
      const key = this.key(Number(isNegated));
      if (COMPARISONS.has(this.key())) {
        this.index++;
        left = compare(left, key, this.arithmetic(), this.whole);
      } else if (PREDICATES.has(key)) {
        this.index += isNegated ? 2 : 1;
        left = { sql: `(${isNegated ? 'NOT ' : ''}(${this.test(left, key)}))` };
      } else if (this.skip('IS')) {
        const is = this.skip('NOT') ? 'IS NOT' : 'IS';
        const what = this.skip('DISTINCT', 'FROM')
          ? `DISTINCT FROM ${bracketed(this.arithmetic().sql)}`
          : this.next();
        left = { sql: `(${left.sql} ${is} ${what})` };
      } else return left;
    }
  }

  private test(left: Operand, key: string): string {
    const { whole } = this;
    if (key === 'IN') return this.among(left);
    if (key === 'LIKE' || key === 'ILIKE') return this.like(left, key);
    const right = this.arithmetic();
    if (key !== 'BETWEEN') return whole.fill(FINDS, [left.sql, right.sql]);
    if (!this.skip('AND')) throw whole.refuse('BETWEEN needs two values with AND between them.');
    return `${compare(left, '>=', right, whole).sql} AND ${compare(left, '<=', this.arithmetic(), whole).sql}`;
  }

  /** Against a list of numbers, Spark compares text as text. */
  private among(left: Operand): string {
    const list = this.peek();
    if (!isGroup(list, '(')) throw this.whole.refuse('IN needs a list in brackets.');
    const parts = splitAt(list.items, ',');
    const values = this.next();
    if (left.type || !parts.every((part) => part.length === 1 && part[0].kind === 'number'))
      return `${left.sql} IN ${values}`;
    const numbers = parts.map((part) => this.writer.all(part));
    const texts = numbers.map((digits) => `'${digits}'`).join(', ');
    const [longest = ''] = numbers.toSorted((a, b) => b.length - a.length);
    const number = comparable(left, { sql: longest, type: 'fraction' }, this.whole);
    return `CASE WHEN ${isText(left.sql)} THEN ${asText(left.sql)} IN (${texts}) ELSE ${number} IN ${values} END`;
  }

  private like(left: Operand, key: string): string {
    const [quantifier, list] = [this.key(), this.peek(1)];
    const isList = ['ANY', 'SOME', 'ALL'].includes(quantifier) && isGroup(list, '(');
    if (isList && this.key(-2) === 'NOT') throw this.whole.refuse('Put NOT before the whole comparison.');
    if (isList) this.index += 2;
    const patterns = isList
      ? splitAt(list.items, ',').map((part) => this.writer.all(part))
      : [this.arithmetic().sql];
    const escape = this.skip('ESCAPE') ? this.next() : "'\\'";
    const tests = patterns.map((pattern) =>
      this.writer.bounded(`${asText(left.sql)} ${key} ${bracketed(pattern)} ESCAPE ${escape}`),
    );
    return tests.join(quantifier === 'ALL' ? ' AND ' : ' OR ');
  }

  private arithmetic(rank = 0): Operand {
    if (rank < ARITHMETIC.length) return this.chain(ARITHMETIC[rank], () => this.arithmetic(rank + 1));
    let signs = '';
    while (['-', '+', '~'].includes(this.key())) signs += `${this.next()} `;
    const value = this.value();
    if (!signs) return value;
    const number = numeric(value, this.whole);
    return { ...number, sql: `(${signs}${number.sql})` };
  }
}
