import { refusal } from '../guard.js';
import { excerpt, isGroup, keyOf, type Node, SqlFault, wordSet } from '../nodes.js';
import { AFTER_FROM } from '../tables.js';

const SET_OPERATORS = wordSet('UNION INTERSECT EXCEPT');

/**
 * Spark runs a script after `USING`. It also takes any keyword for an alias, so that in `FROM data where, other`
 * it would read a table that `markTables` has not seen.
 */
export function guardSpark(items: readonly Node[], source: string): void {
  let clause: 'none' | 'from' | 'condition' | 'list' = 'none';
  items.forEach((item, index) => {
    const key = (ahead: number): string => keyOf(items[index + ahead]);
    if ('items' in item) guardSpark(item.items, source);
    if (key(0) === 'USING' && !isGroup(items[index + 1], '('))
      throw refusal(excerpt(source, item, items.at(-1)));
    const startsList =
      (['GROUP', 'ORDER'].includes(key(0)) && key(1) === 'BY') ||
      (key(0) === 'WINDOW' && key(2) === 'AS') ||
      (key(0) === 'SELECT' && SET_OPERATORS.has(key(['ALL', 'DISTINCT'].includes(key(-1)) ? -2 : -1)));
    if (startsList) clause = 'list';
    else if (item.kind === 'table' || (key(0) === 'FROM' && key(-1) !== 'DISTINCT')) clause = 'from';
    else if (clause === 'from' && AFTER_FROM.has(key(0))) clause = 'condition';
    else if (clause === 'condition' && key(0) === ',')
      throw new SqlFault(
        `The SQL has a comma where none belongs: ${excerpt(source, items[index - 1], items.at(-1))}. Remove it.`,
      );
  });
}
