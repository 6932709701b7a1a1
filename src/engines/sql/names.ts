/** The engine's own tables and columns. No user's name is ever one of these, so they need no quotes. */

/** The records as they came: `__record`, `__line`, `__fault`, and for some columns `raw` and `kind`. */
export const INPUT = '__input';

/** The values that the back end cannot put in form NFC, or only slowly: as `__written`, and `__composed`. */
export const COMPOSED = '__compositions';

/** `INPUT` with the values prepared for checks, and with faults in the rule-ids column. */
export const RECORDS = '__records';

/** `RECORDS` with a verdict for each rule. A row stands for `__count` records. */
export const JUDGED = '__judged';

/** `JUDGED` with the interpreter's answers filled in. */
export const VERDICTS = '__verdicts';

export const value = (column: number): string => `__value${column}`;
export const blank = (column: number): string => `__blank${column}`;
/** SQL for the value, or for the empty string if it is blank. */
export const emptied = (column: number): string =>
  `CASE WHEN ${blank(column)} THEN '' ELSE ${value(column)} END`;
export const verdict = (rule: number): string => `__verdict${rule}`;
export const reason = (rule: number): string => `__reason${rule}`;
/** The table of the records that fail a whole-table check, and the column that says that one passed. */
export const failing = (position: number): string => `__failing${position}`;
export const held = (position: number): string => `__held${position}`;

/** A verdict is `OPEN` until the interpreter has been asked. */
export const [SKIPPED, PASSED, FAILED, OPEN] = [0, 1, 2, 3];
