/** Pieces of SQL that give a verdict only where it is sure to be the interpreter's, and NULL elsewhere. */

export const ISO_DAY = '[12][0-9]{3}-[0-9]{2}-[0-9]{2}';
export const NOT_ASCII = '[^\\x{0}-\\x{7f}]';

export const plainNumber = (sign: string, digits: number, places: number): string =>
  `-?[0-9]{1,${digits}}(?:[${sign}][0-9]{1,${places}})?`;

export const when = (sure: string, verdict: string): string => `CASE WHEN ${sure} THEN ${verdict} END`;

/** SQL's own AND and OR will not do: a part that is NULL may stand for an error, which ends the whole. */
export function inTurn(operator: 'and' | 'or', parts: readonly string[]): string {
  const [decides, otherwise] = operator === 'and' ? ['FALSE', 'TRUE'] : ['TRUE', 'FALSE'];
  const cases = parts.map(
    (part) => `WHEN ${part} IS NULL THEN NULL WHEN ${part} = ${decides} THEN ${decides}`,
  );
  return `CASE ${cases.join(' ')} ELSE ${otherwise} END`;
}
