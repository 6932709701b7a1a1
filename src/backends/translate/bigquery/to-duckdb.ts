import { Call } from '../call.js';
import { isClockWord } from '../clock.js';
import {
  CONSTANTS,
  isGroup,
  isName,
  isQuery,
  keyOf,
  type Node,
  splitAt,
  type Token,
  wordSet,
} from '../nodes.js';
import { BIGQUERY_SYNTAX } from '../syntax/bigquery.js';
import { type Translation, Translator } from '../writer.js';
import { elements, positionalStruct, subscript } from './arrays.js';
import { castTemplate, endOfType, scalarType, writeType } from './casts.js';
import { interval, INTERVAL_UNITS } from './date-parts.js';
import { writeCall } from './functions.js';
import { groupByPosition } from './group-by.js';
import { joinPieces, type Piece } from './operators.js';

const RESERVED_FUNCTIONS = wordSet('ARRAY CAST COLLATE EXISTS EXTRACT GROUPING IF LEFT RIGHT STRUCT');
const SIGNS = wordSet('- + ~');
const AFTER_ORDER = wordSet('LIMIT ROWS RANGE');

/** Words that are keywords only after another. */
const PHRASES = wordSet('NULLS.FIRST NULLS.LAST CURRENT.ROW GROUPING.SETS');
const COMPARISONS = wordSet('= != <> IN NOT IS');

const selectsStruct = (items: readonly Node[]): boolean =>
  items.slice(0, 3).map(keyOf).join(' ') === 'SELECT AS STRUCT';

/** For a subquery after IN, whose struct is compared by position. */
function withoutFieldNames(query: readonly Node[]): readonly Node[] {
  if (selectsStruct(query)) return query.toSpliced(1, 2);
  const at = keyOf(query[1]) === 'DISTINCT' ? 2 : 1;
  const fields = query.at(at + 1);
  if (keyOf(query[at]) !== 'STRUCT' || !isGroup(fields, '(')) return query;
  const items = fields.items.filter(
    (node, index) => ![node, fields.items[index - 1]].map(keyOf).includes('AS'),
  );
  return query.toSpliced(at, 2, { ...fields, items });
}

export const bigqueryToDuckdb: Translation = (items, writer) => {
  if (selectsStruct(items)) {
    return `SELECT __struct FROM (${write(items.toSpliced(1, 2), writer)}) AS __struct`;
  }
  return write(items, writer);
};

const write: Translation = (items, writer) =>
  joinPieces(new Reader(groupByPosition(items), writer).pieces(), items, writer);

/** Cuts what stands between one pair of brackets into values, which it translates, and the keywords and symbols between. */
class Reader extends Translator {
  pieces(): Piece[] {
    const pieces: Piece[] = [];
    while (this.index < this.items.length) {
      const followsValue = pieces.length > 0 && pieces[pieces.length - 1].key === undefined;
      pieces.push(this.clause(followsValue) ?? this.signedValue(followsValue) ?? this.keyword());
    }
    return pieces;
  }

  private keyword(): Piece {
    const key = this.key();
    const [node] = this.take(1);
    if (key === 'TABLESAMPLE' || key === 'UNNEST') throw this.writer.untranslatable([node]);
    return {
      key,
      sql: node.kind === 'elements' ? elements(node, this.writer) : key || this.writer.one(node),
    };
  }

  private clause(followsValue: boolean): Piece | undefined {
    const [key, before, list] = [this.key(), this.key(-1), this.brackets(1)];
    if (this.skip('ORDER', 'BY')) return this.orderBy();
    if (PHRASES.has(`${before}.${key}`) || (key === 'OFFSET' && this.key(-2) === 'LIMIT'))
      return this.keyword();
    if (key === 'UNKNOWN' && this.key(before === 'NOT' ? -2 : -1) === 'IS')
      return { sql: keyOf(this.take(1)[0]) };
    const subquery = before === 'IN' ? this.brackets() : undefined;
    if (subquery && isQuery(subquery.items)) {
      this.take(1);
      return { sql: `(${write(withoutFieldNames(subquery.items), this.writer)})` };
    }
    if (this.skip('DISTINCT', 'FROM')) return { key: 'IS', sql: 'DISTINCT FROM' };
    if (key === '*' && !followsValue) return { key: 'STAR', sql: this.star() };
    if (!list) return undefined;
    if (before === 'LIKE' && ['ANY', 'SOME', 'ALL'].includes(key)) {
      this.take(2);
      return { key, sql: '', patterns: splitAt(list.items, ',').map((part) => this.writer.all(part)) };
    }
    if (before !== 'IN' || key !== 'UNNEST') return undefined;
    this.take(2);
    const [array, more] = list.items;
    const isListed = isGroup(array, '[') && array.items.length > 0 && !more;
    return {
      sql: isListed ? `(${this.writer.all(array.items)})` : `(SELECT unnest(${this.writer.all(list.items)}))`,
    };
  }

  /** BigQuery sorts NULL lowest, and DuckDB last either way. */
  private orderBy(): Piece {
    const nodes = this.takeUntil(AFTER_ORDER);
    if (nodes.map(keyOf).includes('ORDER')) throw this.writer.untranslatable(this.items, 'Sort once only.');
    const terms = splitAt(nodes, ',').map((term) => {
      const isPlaced = keyOf(term.at(-2)) === 'NULLS' || keyOf(term.at(-1)) === 'DESC';
      return this.writer.all(term) + (isPlaced ? '' : ' NULLS FIRST');
    });
    return { key: 'ORDER', sql: `ORDER BY ${terms.join(', ')}` };
  }

  private star(): string {
    let sql = '*';
    this.take(1);
    for (const [word, target] of [
      ['EXCEPT', 'EXCLUDE'],
      ['REPLACE', 'REPLACE'],
    ]) {
      const list = this.brackets(1);
      if (this.key() !== word || !list || isQuery(list.items)) continue;
      this.take(2);
      sql += ` ${target} ${this.writer.one(list)}`;
    }
    return sql;
  }

  private signedValue(followsValue: boolean): Piece | undefined {
    let signs = '';
    while (!followsValue && SIGNS.has(this.key())) signs += `${keyOf(this.take(1)[0])} `;
    let sql = this.value();
    if (sql === undefined) {
      if (signs) throw this.writer.untranslatable(this.items, 'A value is missing after a sign.');
      return undefined;
    }
    for (;;) {
      const [next, field] = [this.peek(), this.peek(1)];
      if (isGroup(next, '[')) {
        sql = subscript(sql, next, this.writer);
        this.take(1);
      } else if (this.key() === '.' && isName(field)) sql += `.${this.writer.one(this.take(2)[1])}`;
      else if (this.key() === '.' && this.key(1) === '*') {
        this.take(1);
        return { key: 'STAR', sql: `${sql}.${this.star()}` };
      } else return { sql: signs ? `(${signs}${sql})` : sql };
    }
  }

  private value(): string | undefined {
    const node = this.peek();
    if (!node || node.kind === 'symbol' || node.kind === 'table' || node.kind === 'elements')
      return undefined;
    return isName(node) ? this.named(node) : this.next();
  }

  private named(node: Token): string | undefined {
    const { writer } = this;
    const [key, next] = [this.key(), this.peek(1)];
    if (key === 'INTERVAL') return this.interval();
    if (CONSTANTS.has(key)) return keyOf(this.take(1)[0]);
    if (key === 'ARRAY' && isGroup(next, '[')) return writer.one(this.take(2)[1]);
    if ((key === 'ARRAY' || key === 'STRUCT') && this.key(1) === '<') return this.typedValue();
    const type = scalarType(key);
    if (type !== undefined && next?.kind === 'text') {
      const template = type === 'TIMESTAMPTZ' ? castTemplate(type) : `CAST($1 AS ${type})`;
      return new Call(writer, this.take(2)).fill(template, [writer.one(next)]);
    }
    if (BIGQUERY_SYNTAX.reserved.has(key) && !(RESERVED_FUNCTIONS.has(key) && this.brackets(1)))
      return undefined;
    let length = 1;
    while (this.key(length) === '.' && isName(this.items[this.index + length + 1])) length += 2;
    const list = this.brackets(length);
    if (list) return this.call(this.take(length + 1), list.items);
    const nodes = this.take(1);
    return isClockWord(key) && this.key(-2) !== 'AS'
      ? writeCall(key, new Call(writer, nodes))
      : writer.dialect.identifier(node.value);
  }

  private call(nodes: readonly Node[], items: readonly Node[]): string {
    const path = nodes.filter(isName).map(({ value }) => value.toUpperCase());
    const isSafe = path.length > 1 && path[0] === 'SAFE';
    // BigQuery compares fields by position. DuckDB does so only where one side has no names.
    const isCompared = COMPARISONS.has(this.key()) || (COMPARISONS.has(this.key(-3)) && this.key() !== '.');
    if (path[0] === 'STRUCT' && isCompared) return positionalStruct(splitAt(items, ','), this.writer);
    const over = this.key() === 'OVER' ? ` OVER ${this.writer.all(this.take(2).slice(1))}` : '';
    const name = path.slice(isSafe ? 1 : 0).join('.');
    return writeCall(name, new Call(this.writer, nodes, items, isSafe, over));
  }

  private interval(): string {
    let length = 2;
    while (!INTERVAL_UNITS.has(this.key(length)) || this.items[this.index + length - 1].kind === 'symbol') {
      if (this.index + length >= this.items.length || this.key(length - 1) === 'INTERVAL') break;
      length++;
    }
    const nodes = this.take(length + 1);
    const unit = keyOf(nodes.at(-1));
    const isNested = nodes.slice(1).some((node) => keyOf(node) === 'INTERVAL');
    if (!INTERVAL_UNITS.has(unit) || this.key() === 'TO' || isNested)
      throw this.writer.untranslatable(nodes, 'Write it as INTERVAL 1 DAY.');
    return interval(this.writer.all(nodes.slice(1, -1)), unit);
  }

  private typedValue(): string {
    const nodes = this.take(endOfType(this.items, this.index) - this.index);
    const [content] = this.take(1);
    if (content?.kind !== 'group') throw this.writer.untranslatable(nodes, 'Give its values in brackets.');
    return `CAST(${content.value === '(' ? 'row' : ''}${this.writer.one(content)} AS ${writeType(nodes, this.writer)})`;
  }
}
