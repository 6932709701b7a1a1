/** What DuckDB and Spark say of the commonest mistakes, and the same in words for those who write rules. */
const WORDINGS: readonly (readonly [RegExp, string])[] = [
  [/^(Binder|Catalog|Conversion|Invalid Input|Out of Range|Parser) Error: /, ''],
  [/^Referenced column (".*?") not found in FROM clause!/, 'There is no column $1.'],
  [/Candidate bindings:(?! *$)/, 'The nearest names are'],
  [/ *Candidate bindings: *$/, ''],
  [
    /^No function matches the given name and argument types '(.*?)'\..*/s,
    'Its values have the wrong types for $1. Convert one with CAST',
  ],
  [
    /^Cannot mix values of type (\w+) and BOOLEAN in COALESCE .*/,
    'Its SQL gives $1 where true or false is needed. Make it a comparison',
  ],
  [
    /^column +must appear in the GROUP BY clause.*__record.*/,
    'A total such as sum(x) gives no answer for one record. Write it as (select sum(x) from data)',
  ],
  [/^WHERE clause cannot contain aggregates.*/, 'WHERE cannot test a total such as count(x). Use HAVING'],
  [/^\[UNRESOLVED_COLUMN[^\]]*\] .*? name (`.*?`) cannot be resolved\./, 'There is no column $1.'],
  [/Did you mean one of the following\? \[(.*)\]/, 'The nearest names are $1'],
  [
    /^\[DATATYPE_MISMATCH[^\]]*\] Cannot resolve "coalesce\(.*, true\)".*\("(\w+).*/,
    'Its SQL gives $1 where true or false is needed. Make it a comparison',
  ],
  [/^\[DIVIDE_BY_ZERO\].*/, 'It divides by zero. Write the divisor as nullif(x, 0)'],
  [/ Use `try_\w+` to tolerate .*| If necessary set "spark.*/, ''],
];

/** A sentence for the message of an `SqlError`, without the names of the engine's own columns. */
export function plainReason(message: string): string {
  const own = message.replace(/"(\w+\.)?__\w+",? ?|, (`\w+`\.)?`__\w+`(?!\.)/g, '');
  const reason = WORDINGS.reduce((text, [said, plain]) => text.replace(said, plain), own);
  return reason.replace(/[.,!]?\s*$/, '.');
}
