import type { SqlLanguage } from '../../model/user-sql.js';
import { readNodes } from './lexer.js';
import { excerpt, isGroup, isName, keyOf, type Node, splitAt, SqlFault } from './nodes.js';
import { SAMPLE_ODS_CODES } from './sample-ods-codes.js';
import { DUCKDB_SYNTAX } from './syntax/duckdb.js';

const DIGITS = "replace(replace(CAST($a AS STRING), ' ', ''), '-', '')";
const WEIGHTED = Array.from(
  { length: 10 },
  (_, at) => `${10 - at} * (ascii(substr(${DIGITS}, ${at + 1}, 1)) - 48)`,
);

/** In the SQL that DuckDB and Spark share. The arguments are `$a`, `$b` and `$c`; a list has a body for each count. */
const BODIES = new Map<string, string | string[]>(
  Object.entries({
    over_5: '$a > 5',
    over_10: '$a > 10',
    over_1k: '$a > 1000',
    over_10k: '$a > 10000',
    under_5k: '$a < 5000',
    under_10k: '$a < 10000',
    x_not_greater_than_y: '$a <= $b',
    nhsno_mod11_check: `length(${DIGITS}) = 10 AND translate(${DIGITS}, '0123456789', '') = '' AND (${WEIGHTED.join(' + ')}) % 11 = 0`,
    check_correct_numeric_signage: [
      'CASE WHEN $a IS NOT NULL THEN TRUE END',
      "CASE WHEN $a IS NULL THEN NULL WHEN $b = '+/-' THEN TRUE WHEN $b = '+' THEN $a >= 0 WHEN $b = '-' THEN $a <= 0 END",
    ],
    number_matches_within_tolerance: 'abs($b - $a) <= abs($c)',
    number_matches_within_percentage: 'abs($b - $a) <= abs($a * $c)',
    date_in_current_financial_year: '$a >= make_date(year(current_date), 4, 1)',
    is_valid_national_org: "CAST($a AS STRING) IN ('ORG01', 'ORG02')",
    is_valid_ods_code: `CAST($a AS STRING) IN (${SAMPLE_ODS_CODES.map((code) => `'${code}'`).join(', ')})`,
  }),
);

/** DuckDB does not call an added function for NULL. Spark does, and these answer it with false. */
const FALSE_FOR_NULL_ON_SPARK = /^(nhsno|is_valid)_/;

function substitute(
  body: readonly Node[],
  values: readonly Node[][],
  span: Pick<Node, 'start' | 'end'>,
): Node[] {
  return body.map((node): Node => {
    if (node.kind === 'variable')
      return { kind: 'group', value: '(', items: values['abc'.indexOf(node.value)], ...span };
    return node.kind === 'group'
      ? { ...node, items: substitute(node.items, values, span), ...span }
      : { ...node, ...span };
  });
}

/** Replaces each call of a function that the Data Validation Engine adds to SQL. */
export async function expandAddedFunctions(
  nodes: readonly Node[],
  source: string,
  language: SqlLanguage,
): Promise<Node[]> {
  const expanded: Node[] = [];
  for (const node of nodes) {
    const before = expanded.at(-1);
    const inner =
      node.kind === 'group'
        ? { ...node, items: await expandAddedFunctions(node.items, source, language) }
        : node;
    const name = isName(before) && keyOf(expanded.at(-2)) !== '.' ? before.value.toLowerCase() : '';
    const bodies = BODIES.get(name);
    if (!before || !bodies || !isGroup(inner, '(')) {
      expanded.push(inner);
      continue;
    }
    const [values, span] = [splitAt(inner.items, ','), { start: before.start, end: inner.end }];
    const body = [bodies].flat().find((each) => new Set(each.match(/\$[abc]/g)).size === values.length);
    if (!body)
      throw new SqlFault(`The SQL uses ${excerpt(source, span)}. Check the number of its arguments.`);
    const whole =
      language === 'spark' && FALSE_FOR_NULL_ON_SPARK.test(name) ? `(coalesce(${body}, FALSE))` : `(${body})`;
    expanded.splice(-1, 1, ...substitute(await readNodes(whole, DUCKDB_SYNTAX), values, span));
  }
  return expanded;
}
