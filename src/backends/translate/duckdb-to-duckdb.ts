import { clockLiteral, isClockWord } from './clock.js';
import { isGroup, keyOf, splitAt } from './nodes.js';
import type { Translation } from './writer.js';

export const duckdbToDuckdb: Translation = (items, writer) => {
  const { now } = writer.scope;
  const parts: string[] = [];
  for (let index = 0; index < items.length; index++) {
    const [item, next] = [items[index], items.at(index + 1)];
    const key = keyOf(item);
    const call = isGroup(next, '(') ? next.items : undefined;
    const readsClock = call ? call.length === 0 : isClockWord(key) && keyOf(items[index - 1]) !== 'AS';
    let sql = readsClock ? clockLiteral(key, now) : undefined;
    if (key === 'AGE' && call && splitAt(call, ',').length === 1) {
      sql = `age(${clockLiteral('CURRENT_DATE', now)}, ${writer.all(call)})`;
    } else if (key === 'AGO' && call)
      sql = `(${clockLiteral('NOW', now)} - CAST(${writer.all(call)} AS INTERVAL))`;
    if (sql !== undefined && call) index++;
    parts.push(sql ?? writer.one(item));
  }
  return parts.join(' ');
};
