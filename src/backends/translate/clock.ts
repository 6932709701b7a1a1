const TYPES: Readonly<Record<string, 'DATE' | 'TIME' | 'TIMESTAMP' | 'TIMESTAMPTZ'>> = {
  CURRENT_DATE: 'DATE',
  TODAY: 'DATE',
  CURRENT_TIME: 'TIME',
  LOCALTIME: 'TIME',
  CURRENT_LOCALTIME: 'TIME',
  GET_CURRENT_TIME: 'TIME',
  CURRENT_DATETIME: 'TIMESTAMP',
  LOCALTIMESTAMP: 'TIMESTAMP',
  CURRENT_LOCALTIMESTAMP: 'TIMESTAMP',
  CURRENT_TIMESTAMP: 'TIMESTAMPTZ',
  NOW: 'TIMESTAMPTZ',
  GET_CURRENT_TIMESTAMP: 'TIMESTAMPTZ',
  TRANSACTION_TIMESTAMP: 'TIMESTAMPTZ',
};

/** Whether the word reads the clock even without brackets. */
export const isClockWord = (key: string): boolean =>
  /^(CURRENT_(DATE|TIME|DATETIME|TIMESTAMP)|LOCALTIME(STAMP)?)$/.test(key);

/** The DuckDB literal, in UTC, for a function that reads the clock, so that a whole run sees one time. */
export function clockLiteral(key: string, now: Date): string | undefined {
  if (!Object.hasOwn(TYPES, key)) return undefined;
  const [date, time] = now.toISOString().slice(0, -1).split('T');
  const texts = { DATE: date, TIME: time, TIMESTAMP: `${date} ${time}`, TIMESTAMPTZ: `${date} ${time}+00` };
  return `CAST('${texts[TYPES[key]]}' AS ${TYPES[key]})`;
}
