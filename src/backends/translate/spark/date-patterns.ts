import type { Call } from '../call.js';
import { asText, asTimestamp, isText } from './casts.js';

const [TWO, ONE_OR_TWO, SHORT_NAME, NAME] = ['\\d\\d', '\\d\\d?', '[A-Za-z]{3}', '[A-Za-z]+'];

/** Java's letters, with DuckDB's element and the text that Java accepts for it, which is stricter. */
const ELEMENTS = new Map(
  Object.entries({
    yyyy: ['%Y', '\\d{4}'],
    y: ['%Y', '\\d{1,4}'],
    yy: ['%y', TWO],
    MMMM: ['%B', NAME],
    MMM: ['%b', SHORT_NAME],
    MM: ['%m', TWO],
    M: ['%-m', ONE_OR_TWO],
    dd: ['%d', TWO],
    d: ['%-d', ONE_OR_TWO],
    DDD: ['%j', '\\d{3}'],
    D: ['%-j', '\\d{1,3}'],
    EEEE: ['%A', NAME],
    EEE: ['%a', SHORT_NAME],
    EE: ['%a', SHORT_NAME],
    E: ['%a', SHORT_NAME],
    HH: ['%H', TWO],
    H: ['%-H', ONE_OR_TWO],
    hh: ['%I', TWO],
    h: ['%-I', ONE_OR_TWO],
    a: ['%p', '[AaPp][Mm]'],
    mm: ['%M', TWO],
    m: ['%-M', ONE_OR_TWO],
    ss: ['%S', TWO],
    s: ['%-S', ONE_OR_TWO],
    SSS: ['%g', '\\d{1,3}'],
    SSSSSS: ['%f', '\\d{1,6}'],
  }),
);

function readPattern(call: Call): { format: string; shape: string } {
  let [format, shape] = ['', ''];
  for (const [piece] of call.requiredLiteral(1, 'pattern').matchAll(/'[^']*'|([A-Za-z])\1*|[^]/gu)) {
    const element = ELEMENTS.get(piece);
    if (!element && /^[A-Za-z[\]]|^'$/.test(piece))
      throw call.refuse(`The pattern element ${piece} is not known.`);
    const text = piece.startsWith("'") ? piece.slice(1, -1) || "'" : piece;
    format += element?.[0] ?? text.replaceAll('%', '%%');
    shape += element?.[1] ?? text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  }
  return { format, shape };
}

/** A template that turns `$1` into a timestamp, and its values. */
export function parsing(call: Call, wrap: (timestamp: string) => string): string {
  call.expect(1, 2);
  if (call.parts.length === 1) return call.apply(wrap(asTimestamp('$1')));
  const { format, shape } = readPattern(call);
  const read = `try_strptime(${asText('$1')}, $2)`;
  // In Spark a year of two digits is always from 2000 on.
  const moved = format.includes('%y')
    ? `${read} + to_years(CASE WHEN year(${read}) < 2000 THEN 100 ELSE 0 END)`
    : read;
  const timestamp =
    `CASE WHEN NOT ${isText('$1')} AND regexp_matches(typeof($1), '^(DATE|TIMESTAMP)') THEN TRY_CAST($1 AS TIMESTAMP) ` +
    `WHEN regexp_full_match(${asText('$1')}, $3) THEN ${moved} END`;
  const { dialect } = call.writer;
  return call.fill(wrap(timestamp), [call.value(0), dialect.text(format), dialect.text(shape)]);
}

export function formatting(call: Call): string {
  call.expect(1, 2);
  const format = call.parts.length === 1 ? '%Y-%m-%d %H:%M:%S' : readPattern(call).format;
  return call.fill(`strftime(${asTimestamp('$1')}, $2)`, [call.value(0), call.writer.dialect.text(format)]);
}
