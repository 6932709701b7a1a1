import type { Rule } from '../call.js';
import { clockLiteral, isClockWord } from '../clock.js';
import { refusal } from '../guard.js';
import {
  CONSTANTS,
  isGroup,
  isName,
  keyOf,
  type Node,
  splitAt,
  type SqlFault,
  type Token,
  wordSet,
} from '../nodes.js';
import { localName } from '../tables.js';
import { Translator } from '../writer.js';
import { SparkCall } from './spark-call.js';

/** Not reserved in every language, and yet no functions where brackets follow. */
const BEFORE_BRACKETS = wordSet('VALUES ROLLUP CUBE SETS');
const CLOCK_TYPES: Readonly<Record<string, string>> = {
  TIME: 'STRING',
  TIMESTAMP: 'TIMESTAMP_NTZ',
  TIMESTAMPTZ: 'TIMESTAMP',
};

/**
 * Writes what stands between one pair of brackets in Spark's SQL. Only listed functions pass,
 * since the cluster's catalog may hold others that run any code.
 */
export abstract class Reader extends Translator {
  protected abstract readonly reserved: ReadonlySet<string>;
  protected abstract readonly functions: Pick<ReadonlyMap<string, Rule>, 'get'>;

  write(): string {
    const parts: string[] = [];
    while (this.index < this.items.length) parts.push(this.value() ?? this.keyword());
    return parts.join(' ');
  }

  protected refuse(nodes: readonly Node[]): SqlFault {
    return this.writer.untranslatable(nodes, 'Spark has nothing like it. Write it another way.');
  }

  protected keyword(): string {
    return this.next();
  }

  protected value(): string | undefined {
    let value = this.index < this.items.length ? this.atom() : undefined;
    for (let longer = value; longer !== undefined; longer = this.suffixed(longer)) value = longer;
    return value;
  }

  protected suffixed(value: string): string | undefined {
    if (this.key() !== '.' || !isName(this.peek(1))) return undefined;
    if (this.brackets(2)) throw this.refuse(this.items.slice(this.index - 1, this.index + 3));
    return `${value}.${this.writer.one(this.take(2)[1])}`;
  }

  protected atom(): string | undefined {
    const [node, key, list] = [this.items[this.index], this.key(), this.brackets(1)];
    if (node.kind === 'symbol' || node.kind === 'table' || node.kind === 'elements') return undefined;
    if (!isName(node) || CONSTANTS.has(key)) return this.next();
    if (key === 'SAFE' && this.key(1) === '.' && this.brackets(3)) return this.call(this.take(4));
    const isCall = list !== undefined && !this.namesColumns(node) && !BEFORE_BRACKETS.has(key);
    if (this.reserved.has(key) && !(isCall && this.functions.get(key))) return undefined;
    const isAlias = this.key(-1) === 'AS';
    if (list ? list.items.length === 0 : isClockWord(key) && !isAlias) {
      const now = clockLiteral(key, this.writer.scope.now);
      if (now)
        return this.take(list ? 2 : 1) && now.replace(/\w+(?=\)$)/, (type) => CLOCK_TYPES[type] ?? type);
    }
    if (/^(current|session)_user$/i.test(node.value) && !isAlias) throw refusal(node.value);
    return isCall ? this.call(this.take(2)) : this.next();
  }

  /** As in `AS t(a, b)`, `WITH t(a, b) AS` and `DECIMAL(9, 2)`, where Spark cannot read a call. */
  private namesColumns({ value }: Token): boolean {
    return this.key(-1) === 'AS' || isGroup(this.peek(-1), '(') || value.startsWith(localName(''));
  }

  private call(nodes: readonly Node[]): string {
    const { writer } = this;
    const name = nodes
      .filter(isName)
      .map(({ value }) => value.toUpperCase())
      .join('.');
    let items = nodes.flatMap((node) => (node.kind === 'group' ? node.items : []));
    let over = '';
    if (keyOf(items.at(-1)) === 'NULLS' && ['IGNORE', 'RESPECT'].includes(keyOf(items.at(-2)))) {
      over = ` ${keyOf(items.at(-2))} NULLS`;
      items = items.slice(0, -2);
    }
    if (this.key() === 'WITHIN' && this.brackets(2)) over += ` WITHIN GROUP ${writer.one(this.take(3)[2])}`;
    const filter = this.key() === 'FILTER' && this.brackets(1);
    if (filter) {
      this.take(2);
      over += ` FILTER (WHERE ${writer.all(splitAt(filter.items, 'WHERE').flat())})`;
    }
    if (this.key() === 'OVER') over += ` OVER ${writer.all(this.take(2).slice(1))}`;
    const call = new SparkCall(writer, nodes, items, false, over);
    const rule = this.functions.get(name);
    if (rule === undefined)
      throw call.refuse(`${name} is not among the functions that edq-check runs on Spark.`);
    const sql = call.apply(rule);
    if (!sql.includes(over)) throw call.refuse('Only an aggregate takes OVER or FILTER.');
    return sql;
  }
}
