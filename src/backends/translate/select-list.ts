import { isName, isPath, keyOf, type Node, splitAt, SqlFault, wordSet } from './nodes.js';
import type { Syntax } from './syntax/syntax.js';

export interface SelectItem {
  /** The expression as written, without its alias. */
  readonly text: string;
  readonly alias: string | undefined;
  /** The last name of a plain `column` or `table.column`, which names the result if there is no alias. */
  readonly column: string | undefined;
}

const ENDS_VALUE = wordSet('NULL TRUE FALSE ISNULL NOTNULL');

/** Pairs of words whose second is no alias. */
const PHRASE = /^(ZONE \w*|TIME ZONE|DOUBLE PRECISION|\w+ NULLS|COLLATE \w*)$/;

/** How many nodes at the end give the alias: two with AS, one without, or none. */
function aliasLength(item: readonly Node[], { reserved }: Syntax): number {
  const [before, last] = [item.at(-2), item.at(-1)];
  if (item.length > 2 && keyOf(before) === 'AS' && (isName(last) || last?.kind === 'text')) return 2;
  if (!before || before.kind === 'symbol' || !isName(last) || reserved.has(keyOf(last))) return 0;
  if (reserved.has(keyOf(before)) && !ENDS_VALUE.has(keyOf(before))) return 0;
  const isUnit =
    /^(YEAR|QUARTER|MONTH|WEEK|DAY|HOUR|MINUTE|\w*SECOND)S?$/.test(keyOf(last)) &&
    item.some((node) => keyOf(node) === 'INTERVAL');
  return isUnit || (item.length > 2 && PHRASE.test(`${keyOf(before)} ${keyOf(last)}`)) ? 0 : 1;
}

export function selectItems(nodes: readonly Node[], source: string, syntax: Syntax): SelectItem[] {
  return splitAt(keyOf(nodes.at(-1)) === ',' ? nodes.slice(0, -1) : nodes, ',').map((item) => {
    if (item.length === 0)
      throw new SqlFault('The SQL has a comma with no column before it. Remove the comma.');
    const value = item.slice(0, item.length - aliasLength(item, syntax));
    const [last, alias] = [value[value.length - 1], item.slice(value.length).at(-1)];
    return {
      text: source.slice(value[0].start, last.end),
      alias: alias && 'value' in alias ? alias.value : undefined,
      column: isPath(value) && isName(last) && !syntax.reserved.has(keyOf(last)) ? last.value : undefined,
    };
  });
}
