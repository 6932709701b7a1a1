import type { SqlInspection } from '../../model/user-sql.js';
import { isGroup, isName, isQuery, keyOf, type Node, type Token, wordSet } from './nodes.js';

const SET_OPERATORS = wordSet('UNION INTERSECT EXCEPT');
const STAR_MODIFIERS = wordSet('EXCLUDE REPLACE RENAME');

/**
 * Tells which columns must be loaded for this SQL, since a back end plans a query in time that grows with the square of
 * their number. Leaving out one that is read would change a verdict, so any doubt gives `all`.
 */
export function columnWords(nodes: readonly Node[], reserved: ReadonlySet<string>): SqlInspection['columns'] {
  const isIdentifier = (node: Node | undefined): node is Token => isName(node) && !reserved.has(keyOf(node));
  const isOperand = (node: Node | undefined): boolean =>
    (isIdentifier(node) && !STAR_MODIFIERS.has(keyOf(node))) ||
    ['number', 'variable', 'group'].includes(node?.kind ?? '');
  const words = new Set<string>();
  const relations = new Set(['data']);
  /** Names that stand alone. One that is also a relation's stands for its whole row. */
  const bare = new Set<string>();

  const readsUnnamed = (items: readonly Node[]): boolean => {
    let hasSelect = false;
    let alias: Node | undefined;
    return items.some((node, index) => {
      const [key, before, next] = [keyOf(node), items[index - 1], items.at(index + 1)];
      hasSelect = key === 'SELECT' || (hasSelect && !SET_OPERATORS.has(key));
      if (node.kind === 'table') {
        const at = index + (keyOf(next) === 'AS' ? 2 : 1);
        const name = items.at(at);
        relations.add(node.parts[node.parts.length - 1].toLowerCase());
        if (!isIdentifier(name)) return false;
        relations.add(name.value.toLowerCase());
        alias = name;
        // An alias such as `t(a, b)` renames columns by position.
        return isGroup(items[at + 1], '(');
      }
      if ('items' in node) {
        const isCountOfRows =
          keyOf(before) === 'COUNT' && node.items.length === 1 && keyOf(node.items[0]) === '*';
        // A join in brackets can have an alias of its own.
        const isJoin = !isQuery(node.items) && node.items.some(({ kind }) => kind === 'table');
        return keyOf(before) === 'COLUMNS' || isJoin || (!isCountOfRows && readsUnnamed(node.items));
      }
      if (isIdentifier(node) || (isName(node) && keyOf(before) === '.')) words.add(node.value);

      if (isName(node) && node !== alias && keyOf(next) !== '.') bare.add(node.value.toLowerCase());
      // DuckDB takes `FROM t` with no SELECT for `SELECT * FROM t`.
      if (key === 'FROM') return !hasSelect && isQuery(items);
      return key === '*' ? !(isOperand(before) && isOperand(next)) : key === 'NATURAL';
    });
  };
  return readsUnnamed(nodes) || [...relations].some((name) => bare.has(name)) ? 'all' : [...words];
}
