import { asDate, asDouble, asTimestamp, asWhole } from './casts.js';

// A declared type is a column's, as DuckDB writes it: `VARCHAR`, `STRUCT(sku VARCHAR, "a b" DATE)[]`.

export const TEXT = 'VARCHAR';

const READINGS: readonly (readonly [RegExp, string])[] = [
  [/^(TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT)$/, asWhole('$1', 'BIGINT')],
  [/^(FLOAT|DOUBLE|DECIMAL\(.*\))$/, asDouble('$1')],
  [/^DATE$/, asDate('$1')],
  [/^TIMESTAMP$/, asTimestamp('$1')],
];

/** A template that reads the text `$1` as a value of the type. */
export const readingAs = (type = ''): string | undefined => READINGS.find(([name]) => name.test(type))?.[1];

export const elementType = (type?: string): string | undefined =>
  type?.endsWith('[]') ? type.slice(0, -2) : undefined;

export function fieldType(type: string | undefined, name: string): string | undefined {
  const [, list = ''] = /^STRUCT\((.*)\)$/s.exec(type ?? '') ?? [];
  const fields = [''];
  let depth = 0;
  for (const [part] of list.matchAll(/"[^"]*"|[^"(),]+|./gs)) {
    depth += Number(part === '(') - Number(part === ')');
    if (part === ',' && depth === 0) fields.push('');
    else fields[fields.length - 1] += part;
  }
  const starts = [`${name} `, `"${name.replaceAll('"', '""')}" `].map((start) => start.toLowerCase());
  for (const field of fields.map((text) => text.trim())) {
    const start = starts.find((one) => field.toLowerCase().startsWith(one));
    if (start !== undefined) return field.slice(start.length);
  }
  return undefined;
}
