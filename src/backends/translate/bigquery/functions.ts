import { AGGREGATES } from './aggregates.js';
import { ARRAY_FUNCTIONS } from './arrays.js';
import type { Call, Rule } from './call.js';
import { CASTS } from './casts.js';
import { DATE_FUNCTIONS } from './dates.js';
import { NUMBER_FUNCTIONS } from './numbers.js';
import { TEXT_FUNCTIONS } from './text.js';

const FUNCTIONS = new Map<string, Rule>(
  [AGGREGATES, ARRAY_FUNCTIONS, CASTS, DATE_FUNCTIONS, NUMBER_FUNCTIONS, TEXT_FUNCTIONS].flatMap((rules) =>
    Object.entries(rules),
  ),
);

/** A function that is not listed is refused, since DuckDB may have the same name with another meaning. */
export function writeCall(name: string, call: Call): string {
  const rule = FUNCTIONS.get(name);
  if (rule === undefined)
    throw call.refuse(`${name} is not among the BigQuery functions that edq-check knows.`);
  if (Object.hasOwn(AGGREGATES, name) ? call.isSafe : call.over !== '') throw call.refuse();
  return call.apply(rule);
}
