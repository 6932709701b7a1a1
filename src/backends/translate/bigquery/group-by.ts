import { isName, keyOf, type Node, splitAt, wordSet } from '../nodes.js';
import { BIGQUERY_SYNTAX } from '../syntax/bigquery.js';
import { INTERVAL_UNITS } from './date-parts.js';

const CLAUSES = wordSet('SELECT FROM WHERE GROUP HAVING QUALIFY WINDOW ORDER LIMIT UNION INTERSECT EXCEPT');

function aliasOf(column: readonly Node[]): string | undefined {
  const [before, last] = [column.at(-2), column.at(-1)];
  if (!before || !isName(last)) return undefined;
  const key = keyOf(before);
  const isUnit = INTERVAL_UNITS.has(keyOf(last)) && column.some((node) => keyOf(node) === 'INTERVAL');
  const followsValue = before.kind !== 'symbol' && !BIGQUERY_SYNTAX.reserved.has(key) && !isUnit;
  return key === 'AS' || followsValue ? last.value.toLowerCase() : undefined;
}

/**
 * In `SELECT LOWER(email) AS email … GROUP BY email`, BigQuery groups by the alias and DuckDB by the column.
 * Both read a position alike.
 */
export function groupByPosition(items: readonly Node[]): Node[] {
  const clauses: Node[][] = [[]];
  items.forEach((item, index) => {
    const compares = keyOf(item) === 'FROM' && keyOf(items[index - 1]) === 'DISTINCT';
    if (CLAUSES.has(keyOf(item)) && !compares) clauses.push([]);
    clauses[clauses.length - 1].push(item);
  });
  let positions = new Map<string | undefined, number>();
  return clauses.flatMap((clause) => {
    if (keyOf(clause[0]) === 'SELECT') {
      const columns = splitAt(clause, ',');
      const hasStar = columns.some((column) => keyOf(column.at(-1)) === '*');
      positions = new Map(hasStar ? [] : columns.map((column, index) => [aliasOf(column), index + 1]));
    }
    if (keyOf(clause[0]) !== 'GROUP') return clause;
    return clause.map((node, index): Node => {
      const isWhole =
        ['BY', ','].includes(keyOf(clause[index - 1])) &&
        (index === clause.length - 1 || keyOf(clause[index + 1]) === ',');
      const position = isWhole && isName(node) ? positions.get(node.value.toLowerCase()) : undefined;
      return position === undefined
        ? node
        : { start: node.start, end: node.end, kind: 'number', value: String(position) };
    });
  });
}
