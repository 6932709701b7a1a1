/** What DuckDB says of the commonest mistakes, and the same in words for those who write rules. */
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
];

/** A sentence for the message of an `SqlError`, without the names of the engine's own columns. */
export function plainReason(message: string): string {
  const own = message.replace(/"(\w+\.)?__\w+",? ?/g, '');
  const reason = WORDINGS.reduce((text, [said, plain]) => text.replace(said, plain), own);
  return reason.replace(/[.,!]?\s*$/, '.');
}
