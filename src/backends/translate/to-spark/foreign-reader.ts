import type { Call } from '../call.js';
import { isGroup, isName, keyOf, type Node, wordSet } from '../nodes.js';
import { intervalOf, knownUnit } from './dates.js';
import { Reader } from './reader.js';
import { SparkCall } from './spark-call.js';

const LITERAL_TYPES = wordSet('DATE TIME DATETIME TIMESTAMP TIMESTAMPTZ NUMERIC BIGNUMERIC DECIMAL JSON');
const UNIT = /^(YEAR|QUARTER|MONTH|WEEK|DAY|HOUR|MINUTE|(MILLI|MICRO)?SECOND)S?$/;

/** What DuckDB's SQL and BigQuery's write alike, and Spark's otherwise. */
export abstract class ForeignReader extends Reader {
  /** Whether a date and an interval of days add up to a date. */
  protected abstract readonly keepsDates: boolean;

  /** A literal such as `DATE '2026-06-15'`. */
  protected abstract typed(call: Call, type: string, text: string): string;

  protected abstract subscript(call: Call, list: string): string;

  /** The end of a generator's name. Spark loses the row of an empty list from a plain left join. */
  protected outerSuffix(): string {
    const before = [-4, -3, -2, -1].map((back) => this.key(back)).join(' ');
    return /LEFT (OUTER )?JOIN( LATERAL)?$/.test(before) ? '_outer' : '';
  }

  protected override keyword(): string {
    const key = this.key();
    if (key === 'QUALIFY' || key === 'AT' || key === 'TABLESAMPLE') throw this.refuse(this.take(1));
    const endsList = !this.peek(1) || this.key(1) === 'FROM';
    return endsList && this.skip(',') ? '' : super.keyword();
  }

  protected override atom(): string | undefined {
    const { writer } = this;
    const [node, next, key] = [this.items[this.index], this.peek(1), this.key()];
    if (key === 'INTERVAL') return this.interval();
    if (key === 'ARRAY' && isGroup(next, '[')) return this.take(2) && `array(${writer.all(next.items)})`;
    if (isGroup(node, '[')) {
      const items = writer.all(node.items);
      return this.take(1) && (this.key(-2) === 'IN' ? `(${items})` : `array(${items})`);
    }
    if (isGroup(node, '{')) throw this.refuse([node]);
    if (LITERAL_TYPES.has(key) && next?.kind === 'text')
      return this.typed(new SparkCall(writer, this.take(2)), key, writer.one(next));
    return node.kind === 'number' ? this.next().replaceAll('_', '') : super.atom();
  }

  protected override suffixed(value: string): string | undefined {
    const next = this.peek();
    if (!isGroup(next, '[')) return super.suffixed(value);
    return this.subscript(new SparkCall(this.writer, this.take(1), next.items), value);
  }

  private interval(): string {
    const amount = this.peek(1);
    if (amount?.kind === 'text' && !UNIT.test(this.key(2))) {
      const call = new SparkCall(this.writer, this.take(2));
      const [, count, unit = ''] = /^\s*([+-]?\d+)\s*(\w+)\s*$/.exec(amount.value) ?? [];
      return intervalOf(count, knownUnit(call, unit), this.keepsDates);
    }
    const isUnit = (node: Node, index: number): boolean =>
      index > this.index + 1 &&
      isName(node) &&
      UNIT.test(keyOf(node)) &&
      this.items[index - 1].kind !== 'symbol';
    const nodes = this.take(Math.max(1, this.items.findIndex(isUnit) - this.index + 1));
    const call = new SparkCall(this.writer, nodes);
    if (nodes.length < 3 || this.key() === 'TO') throw call.refuse('Write it as INTERVAL 1 DAY.');
    const count = `CAST(${this.writer.all(nodes.slice(1, -1))} AS BIGINT)`;
    return intervalOf(count, knownUnit(call, keyOf(nodes.at(-1))), this.keepsDates);
  }
}
