import { bracketed, Call } from '../call.js';
import {
  CONSTANTS,
  isGroup,
  isName,
  isPath,
  keyOf,
  type Node,
  splitAt,
  type Token,
  wordSet,
} from '../nodes.js';
import { SPARK_SYNTAX } from '../syntax/spark.js';
import { Translator } from '../writer.js';
import { subscript } from './arrays.js';
import { elementType, fieldType, TEXT } from './declared-types.js';
import { isFunction, writeFunction } from './functions.js';
import type { Operand } from './operators.js';

const CLOCK_WORDS = wordSet('CURRENT_DATE CURRENT_TIMESTAMP');
const TAKE_NUMBER = wordSet('SUM AVG MEAN ABS ROUND BROUND FLOOR CEIL CEILING SQRT SIGN POW POWER MOD PMOD');
const TAKE_ONE_TYPE = wordSet('COALESCE NVL IFNULL');
const GIVE_TEXT = wordSet(
  'STRING SUBSTRING SUBSTR LEFT RIGHT TRIM LTRIM RTRIM UPPER LOWER LPAD RPAD REPLACE CONCAT_WS SPLIT_PART REGEXP_EXTRACT REGEXP_REPLACE DATE_FORMAT',
);
const UNIT = /^(YEAR|MONTH|WEEK|DAY|HOUR|MINUTE|(MILLI|MICRO)?SECOND)S?$/;

const RESULT_TYPES: [Operand['type'], ReadonlySet<string>][] = [
  ['date', wordSet('DATE TO_DATE CURRENT_DATE DATE_ADD DATE_SUB ADD_MONTHS LAST_DAY MAKE_DATE TRUNC')],
  ['timestamp', wordSet('TIMESTAMP TO_TIMESTAMP CURRENT_TIMESTAMP NOW DATE_TRUNC')],
  ['whole', wordSet('INT INTEGER LENGTH SIZE COUNT YEAR MONTH DAY DATEDIFF')],
  ['fraction', wordSet('DOUBLE MONTHS_BETWEEN')],
];
const resultType = (name: string): Operand['type'] => RESULT_TYPES.find(([, names]) => names.has(name))?.[0];

/** Reads the values that stand between operators: literals, names, calls and brackets. */
export class ValueReader extends Translator {
  protected readonly whole = new Call(this.writer, this.items);

  protected startsValue(): boolean {
    const [node, key] = [this.peek(), this.key()];
    if (!node || node.kind === 'symbol' || node.kind === 'table') return false;
    if (!SPARK_SYNTAX.reserved.has(key) || CONSTANTS.has(key) || key === 'INTERVAL') return true;
    return isFunction(key) && isGroup(this.peek(1), '(');
  }

  protected value(): Operand {
    if (!this.startsValue()) throw this.whole.refuse('A value is missing.');
    const first = this.peek();
    let value = this.atom();
    let table = isName(first) && this.peek(-1) === first ? first.value : undefined;
    for (let next = this.peek(); ; next = this.peek()) {
      if (isGroup(next, '[')) {
        this.index++;
        value = { sql: subscript(value.sql, next.items, this.whole), declared: elementType(value.declared) };
      } else if (this.skip('.')) {
        value = this.member(value, table);
      } else return value;
      table = undefined;
    }
  }

  /** After a dot: a column of `table`, a field of a struct, or that field of each struct in an array. */
  private member({ sql, declared }: Operand, table: string | undefined): Operand {
    const node = this.peek();
    const name = isName(node) ? node.value : '';
    const written = this.next();
    const ofTable = table === undefined ? undefined : this.writer.columnType(name, table);
    const ofEach = ofTable === undefined ? fieldType(elementType(declared), name) : undefined;
    if (ofEach !== undefined)
      return { sql: `list_transform(${sql}, lambda __each: __each.${written})`, declared: `${ofEach}[]` };
    const owner = sql.startsWith('"') ? sql : bracketed(sql);
    return { sql: `${owner}.${written}`, declared: ofTable ?? fieldType(declared, name) };
  }

  /** The arguments, with the casts that Spark adds when one is a text column. */
  private converted(name: Token, items: readonly Node[]): readonly Node[] {
    const key = name.value.toUpperCase();
    if (!TAKE_NUMBER.has(key) && !TAKE_ONE_TYPE.has(key)) return items;
    const parts = splitAt(items, ',');
    const isText = (part: readonly Node[]): boolean =>
      part.length % 2 === 1 && isPath(part) && new ValueReader(part, this.writer).value().declared === TEXT;
    if (!parts.some(isText)) return items;
    const cast = (part: readonly Node[], type: string): Node[] => [
      { ...name, kind: 'word', value: type },
      { ...name, kind: 'group', value: '(', items: [...part] },
    ];
    return parts.flatMap((part, at): Node[] => [
      ...(at === 0 ? [] : [{ ...name, kind: 'symbol', value: ',' } as const]),
      ...(TAKE_ONE_TYPE.has(key) ? cast(part, 'STRING') : isText(part) ? cast(part, 'DOUBLE') : part),
    ]);
  }

  private atom(): Operand {
    const node = this.items[this.index];
    if (isName(node)) return this.named(node);
    if (node.kind === 'number')
      return { sql: this.next(), type: /^\d+$/.test(node.value) ? 'whole' : 'fraction' };
    if (node.kind !== 'text') return { sql: this.next() };
    let text = '';
    for (let part = this.peek(); part?.kind === 'text'; part = this.items[++this.index]) text += part.value;
    return { sql: this.writer.dialect.text(text), type: 'literal' };
  }

  private named(node: Token): Operand {
    const [key, next] = [this.key(), this.peek(1)];
    if (CONSTANTS.has(key)) return { sql: this.next() };
    this.index++;
    if (key === 'INTERVAL') return this.interval();
    if (isGroup(next, '(')) return this.call(node, next, this.converted(node, next.items));
    if ((key === 'DATE' || key === 'TIMESTAMP') && next?.kind === 'text')
      return { sql: `CAST(${this.next()} AS ${key})`, type: resultType(key) };
    if (!CLOCK_WORDS.has(key))
      return {
        sql: this.writer.dialect.identifier(node.value),
        declared: this.writer.columnType(node.value),
      };
    return { sql: writeFunction(key, new Call(this.writer, [node])), type: resultType(key) };
  }

  private call(node: Token, brackets: Node, items: readonly Node[]): Operand {
    const name = node.value.toUpperCase();
    let [values, over] = [items, ''];
    this.index++;
    if (this.brackets(1) && this.skip('FILTER')) over += ` FILTER ${this.next()}`;
    const ignoresInside = keyOf(items.at(-2)) === 'IGNORE' && keyOf(items.at(-1)) === 'NULLS';
    if (ignoresInside || this.skip('IGNORE', 'NULLS')) {
      const kept = ignoresInside ? items.slice(0, -2) : items;
      const words = /^(FIRST|LAST|ANY)/.test(name) ? [',', 'TRUE'] : ['IGNORE', 'NULLS'];
      values = [
        ...kept,
        ...words.map((value): Node => ({ ...node, kind: value === ',' ? 'symbol' : 'word', value })),
      ];
    } else this.skip('RESPECT', 'NULLS');
    if (this.skip('OVER')) over += ` OVER ${this.next()}`;
    const sql = writeFunction(name, new Call(this.writer, [node, brackets], values, false, over));
    const result = name.endsWith('CAST') ? keyOf(items.at(-1)) : name;
    return { sql, type: resultType(result), declared: GIVE_TEXT.has(result) ? TEXT : undefined };
  }

  /** `INTERVAL 1 YEAR -2 DAYS`, `INTERVAL '1' DAY` or `INTERVAL '1 day'`. */
  private interval(): Operand {
    const words: string[] = [];
    for (;;) {
      const signs = this.key() === '-' ? 1 : 0;
      const [amount, hasUnit] = [this.peek(signs), UNIT.test(this.key(signs + 1))];
      if (amount?.kind !== 'number' && amount?.kind !== 'text') break;
      if (!hasUnit && (words.length > 0 || amount.kind === 'number')) break;
      words.push(`${'-'.repeat(signs)}${amount.value} ${hasUnit ? this.key(signs + 1) : ''}`);
      this.index += signs + (hasUnit ? 2 : 1);
    }
    if (words.length === 0 || this.key() === 'TO')
      throw this.whole.refuse('Write the interval as INTERVAL 1 DAY.');
    return { sql: `CAST(${this.writer.dialect.text(words.join(' '))} AS INTERVAL)`, type: 'interval' };
  }
}
