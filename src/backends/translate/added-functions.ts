import type { SqlLanguage } from '../../model/user-sql.js';
import { readNodes } from './lexer.js';
import { excerpt, isGroup, isName, keyOf, type Node, splitAt, SqlFault } from './nodes.js';
import { DUCKDB_SYNTAX } from './syntax/duckdb.js';

const NUMBERS = `
  140040 140156 140319 140321 140419 140781 140782 140862 140874 140926 141067 141068 141185 141208
  141310 141338 141566 141620 141850 142081 142117 142137 142147 142472 142574 142680 142863 142916
  142976 142977 143118 143149 143156 143244 143330 143473 143489 143554 143603 143640 143703 143825
  143856 144087 144126 144311 144430 144475 144527 144570 144734 144777 144841 144899 144911 145274
  145279 145502 145586 145590 145703 145780 145935 146135 146251 146438 146556 146659 146813 146899
  146935 146992 146996 147122 147326 147342 147487 147605 147614 147648 147798 147805 147862 147902
  147934 148112 148162 148209 148295 148396 148447 148534`;

/** The organisation codes that `is_valid_ods_code` accepts: a fixed sample, not the national register. */
const SAMPLE_ODS_CODES = NUMBERS.trim()
  .split(/\s+/)
  .map((number) => `EE${number}`);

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
