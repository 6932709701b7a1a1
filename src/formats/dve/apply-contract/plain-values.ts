import { COMPARISONS } from '../fields/bounds.js';
import { BOOLEAN_WORDS } from '../fields/value-test.js';
import type { FieldType, MomentType, NumberType, TextType } from '../contract/contract.js';
import type { Dialect } from '../../../model/dialect.js';
import { sharedPattern } from '../../../language/checks/sql/pattern-sql.js';

const DATE = '[1-9][0-9]{3}-[0-9]{2}-[0-9]{2}';
const TIME = '([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]';
const ISO = {
  date: { format: '%Y-%m-%d', pattern: DATE },
  datetime: { format: '%Y-%m-%dT%H:%M:%S', pattern: `${DATE}T${TIME}` },
  time: { format: '%H:%M:%S', pattern: TIME },
};

/**
 * SQL that is true only of text that the type accepts and that a plain cast stores. It may be false or null
 * of good values too: all those are judged in this process. Undefined if there is no such test.
 */
export function plainValueSql(dialect: Dialect, column: string, type: FieldType): string | undefined {
  switch (type.kind) {
    case 'text':
      return plainText(dialect, column, type);
    case 'integer':
    case 'float':
    case 'decimal':
      return plainNumber(dialect, column, type);
    case 'date':
    case 'datetime':
    case 'time':
      return plainMoment(dialect, column, type);
    case 'boolean':
      return `lower(${column}) IN (${BOOLEAN_WORDS.map((word) => dialect.text(word)).join(', ')})`;
    case 'nhs-number':
    case 'postcode':
    case 'array':
    case 'struct':
      return undefined;
  }
}

const matches = (dialect: Dialect, column: string, pattern: string): string =>
  dialect.finds(column, `^${pattern}\\z`);

function plainText(
  dialect: Dialect,
  column: string,
  { pattern, trim, minLength = 0, maxLength }: TextType,
): string | undefined {
  const tests = ['TRUE'];
  if (pattern !== undefined) {
    const shared = sharedPattern([pattern], true, dialect);
    if (shared === undefined) return undefined;
    tests.push(
      dialect.finds(column, shared.source),
      ...shared.doubts.map((doubt) => `NOT ${dialect.finds(column, doubt)}`),
    );
  }
  if (minLength > 0) tests.push(`length(${column}) >= ${minLength}`);
  if (trim && (minLength > 0 || pattern !== undefined))
    tests.push(matches(dialect, column, '[!-~](.*[!-~])?'));
  if (maxLength !== undefined) tests.push(`length(${column}) <= ${maxLength}`);
  return tests.join(' AND ');
}

function plainNumber(dialect: Dialect, column: string, type: NumberType): string | undefined {
  if (type.multipleOf !== undefined) return undefined;
  // With 15 digits at most, comparing as floats is exact.
  const places = type.kind === 'integer' ? 0 : Math.min(6, type.decimalPlaces ?? 6, type.maxDigits ?? 6);
  const whole = Math.min(15 - places, (type.maxDigits ?? Infinity) - (type.decimalPlaces ?? places));
  if (whole < 1) return undefined;
  const fraction = places === 0 ? '' : `(\\.[0-9]{1,${type.kind === 'float' ? 20 : places}})?`;
  const asFloat = (text: string): string => dialect.fromText(text, 'float');
  return [
    matches(dialect, column, `-?[0-9]{1,${whole}}${fraction}`),
    ...boundsSql(dialect, column, type, asFloat),
  ].join(' AND ');
}

function plainMoment(dialect: Dialect, column: string, type: MomentType): string | undefined {
  const { format, pattern } = ISO[type.kind];
  if ((type.format ?? format) !== format || type.dayOfMonth || type.zone === 'require') return undefined;
  const isReal =
    type.kind === 'time' ? [] : [`${dialect.fromText(`substr(${column}, 1, 10)`, 'date')} IS NOT NULL`];
  return [
    matches(dialect, column, pattern),
    ...isReal,
    ...boundsSql(dialect, column, type, (text) => text),
  ].join(' AND ');
}

function boundsSql(
  dialect: Dialect,
  column: string,
  { bounds }: NumberType | MomentType,
  cast: (text: string) => string,
): string[] {
  return COMPARISONS.flatMap(({ key, sign }) => {
    const bound = bounds?.[key];
    return bound === undefined ? [] : [`${cast(column)} ${sign} ${cast(dialect.text(bound))}`];
  });
}
