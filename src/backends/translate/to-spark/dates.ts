import { INTERVAL_UNITS } from '../bigquery/date-parts.js';
import type { Call } from '../call.js';

const LETTERS = new Map(
  Object.entries({
    Y: 'yyyy',
    m: 'MM',
    d: 'dd',
    H: 'HH',
    I: 'hh',
    M: 'mm',
    S: 'ss',
    j: 'DDD',
    b: 'MMM',
    B: 'MMMM',
    p: 'a',
  }),
);
const ONLY_WRITTEN = new Map(Object.entries({ y: 'yy', a: 'EEE', A: 'EEEE', f: 'SSSSSS' }));
const ONLY_READ = new Map(Object.entries({ z: '[this.brackets()][XX][X]', Z: 'z', f: 'SSSSSS' }));
const SHORTHANDS: Readonly<Record<string, string>> = { '%F': '%Y-%m-%d', '%T': '%H:%M:%S', '%R': '%H:%M' };

/** A format in the manner of `strftime`, as a literal for Spark. */
export function dateFormat(call: Call, position: number, use: 'read' | 'write'): string {
  const format = call
    .requiredLiteral(position, 'format')
    .replace(/%[^]/g, (part) => SHORTHANDS[part] ?? part);
  const parts = format.match(/%[^]?|[^%]+/g) ?? [];
  const letters = parts.map((part, index) => {
    if (!part.startsWith('%')) return `'${part.replaceAll("'", "''")}'`;
    const found = LETTERS.get(part[1]) ?? (use === 'read' ? ONLY_READ : ONLY_WRITTEN).get(part[1]);
    if (found === undefined) throw call.refuse(`On Spark, do without ${part}.`);
    const standsAlone = [parts[index - 1], parts[index + 1]].every(
      (other) => !/^%[YmdHIMSj]/.test(other ?? ''),
    );
    // One letter reads one digit or two.
    return use === 'read' && standsAlone && found.length === 2 ? found[0] : found;
  });
  return call.writer.dialect.text(letters.join(''));
}

export function knownUnit(call: Call, unit: string): string {
  const known = unit.toUpperCase().replace(/S$/, '');
  if (!INTERVAL_UNITS.has(known)) throw call.refuse('On Spark, name a part such as DAY, MONTH or YEAR.');
  return known;
}

/** How many starts of a unit lie between two times. */
export const boundaries = (unit: string, start: string, end: string): string =>
  `timestampdiff(${unit}, date_trunc('${unit}', ${start}), date_trunc('${unit}', ${end}))`;

const MONTHS: Readonly<Record<string, number>> = { MONTH: 1, QUARTER: 3, YEAR: 12 };

/** Added to a date, one that `keepsDates` gives a date, but it cannot be compared with another. */
export function intervalOf(count: string, unit: string, keepsDates: boolean): string {
  if (Object.hasOwn(MONTHS, unit)) return `make_ym_interval(0, CAST((${count}) * ${MONTHS[unit]} AS INT))`;
  if (keepsDates && (unit === 'DAY' || unit === 'WEEK'))
    return `make_interval(0, 0, 0, CAST((${count}) * ${unit === 'DAY' ? 1 : 7} AS INT))`;
  return `((${count}) * INTERVAL 1 ${unit})`;
}

/** A template for each part of a time. */
export type DateParts = Readonly<Record<string, string>>;

/** The parts of a time that DuckDB and BigQuery name and count alike. */
export const DATE_PARTS: DateParts = {
  ...Object.fromEntries(
    'YEAR QUARTER MONTH DAY DAYOFYEAR HOUR MINUTE SECOND'.split(' ').map((part) => [part, `${part}($1)`]),
  ),
  ISOYEAR: 'extract(YEAROFWEEK FROM $1)',
};

export function datePart(call: Call, parts: DateParts, part: string, time: string): string {
  if (!Object.hasOwn(parts, part)) throw call.refuse('On Spark, name a part such as DAY, MONTH or YEAR.');
  return call.fill(parts[part], [time]);
}
