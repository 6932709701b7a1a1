import type { Clock } from '../../../model/clock.js';
import type { Dialect } from '../../../model/dialect.js';

/** Pieces of SQL that give a verdict only where it is sure to be the interpreter's, and NULL elsewhere. */

export const ISO_DAY = '[12][0-9]{3}-[0-9]{2}-[0-9]{2}';
export const NOT_ASCII = '[^\\x{0}-\\x{7f}]';

export const plainNumber = (sign: string, digits: number, places: number): string =>
  `-?[0-9]{1,${digits}}(?:[${sign}][0-9]{1,${places}})?`;

export const when = (isSure: string, verdict: string): string => `CASE WHEN ${isSure} THEN ${verdict} END`;

/** SQL's own AND and OR will not do: a part that is NULL may stand for an error, which ends the whole. */
export function shortCircuit(operator: 'and' | 'or', parts: readonly string[]): string {
  const [decides, otherwise] = operator === 'and' ? ['FALSE', 'TRUE'] : ['TRUE', 'FALSE'];
  const cases = parts.map(
    (part) => `WHEN ${part} IS NULL THEN NULL WHEN ${part} = ${decides} THEN ${decides}`,
  );
  return `CASE ${cases.join(' ')} ELSE ${otherwise} END`;
}

/** In SQL for checks, NULL never stands for a missing value. It means that SQL cannot give the interpreter's answer. */
export const UNSURE = 'CAST(NULL AS BOOLEAN)';

export interface Subject {
  /** SQL for the text that is judged, and for whether it is blank. */
  readonly value: string;
  readonly blank: string;
  /** The same for another attribute. */
  readonly other: (tag: string) => Pick<Subject, 'value' | 'blank'>;
  /** Whether the input can hold real dates and numbers. */
  readonly hasKinds: boolean;
  readonly dialect: Dialect;
  readonly clock: Clock;
}

/** The verdict of a check on one value. Unless `isSure`, it is NULL wherever SQL might differ from the interpreter. */
export interface CheckSql {
  readonly holds: string;
  readonly isSure: boolean;
}

/** A longer list is left to the interpreter. */
export const MOST_LISTED = 5000;

export const sure = (holds: string): CheckSql => ({ holds, isSure: true });
export const unsure = (holds = UNSURE): CheckSql => ({ holds, isSure: false });
