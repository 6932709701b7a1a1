import type { Bounds, MomentType, NumberType, ValueType } from './contract.js';
import type { Constraints } from './constraints.js';

type Maker = (constraints: Constraints) => ValueType;

const SIGNS: Readonly<Record<string, Bounds>> = {
  Positive: { gt: '0' },
  Negative: { lt: '0' },
  NonNegative: { ge: '0' },
  NonPositive: { le: '0' },
};

const MAILBOX = "[\\p{L}\\p{N}!#$%&'*+/=?^_`{|}~-]+";
const LABEL = '[\\p{L}\\p{N}](?:[\\p{L}\\p{N}-]*[\\p{L}\\p{N}])?';

const PLAIN: Readonly<Record<string, ValueType>> = {
  str: { kind: 'text' },
  StrictStr: { kind: 'text' },
  UUID: uuid('[0-9a-f]'),
  ...Object.fromEntries(['1', '3', '4', '5'].map((version) => [`UUID${version}`, uuid(version, '[89ab]')])),
  EmailStr: {
    kind: 'text',
    trim: true,
    pattern: `^${MAILBOX}(?:\\.${MAILBOX})*@(?:${LABEL}\\.)+${LABEL}\\z`,
  },
  int: { kind: 'integer' },
  StrictInt: { kind: 'integer' },
  StrictFloat: { kind: 'float' },
  StrictBool: { kind: 'boolean' },
  float: { kind: 'float' },
  FiniteFloat: { kind: 'float', finite: true },
  Decimal: { kind: 'decimal' },
  bool: { kind: 'boolean' },
  date: { kind: 'date', reading: 'iso' },
  datetime: { kind: 'datetime', reading: 'iso' },
  AwareDatetime: { kind: 'datetime', reading: 'iso', zone: 'require' },
  NaiveDatetime: { kind: 'datetime', reading: 'iso', zone: 'forbid' },
  time: { kind: 'time', reading: 'iso' },
  nhsnumber: { kind: 'nhs-number', warns: true },
  permissivenhsno: { kind: 'nhs-number', warns: false },
  orgid: { kind: 'text', pattern: '^[A-Z0-9]{3,5}\\z' },
  reportingperiodstart: { kind: 'date', reading: 'iso', dayOfMonth: 'first' },
  reportingperiodend: { kind: 'date', reading: 'iso', dayOfMonth: 'last' },
  ...Object.fromEntries(
    Object.entries(SIGNS).flatMap(([sign, bounds]): [string, ValueType][] => [
      [`${sign}Int`, { kind: 'integer', bounds }],
      [`${sign}Float`, { kind: 'float', bounds }],
    ]),
  ),
};

const CALLABLE: Readonly<Record<string, Maker>> = {
  constr(given) {
    given.allow('to_lower', 'to_upper', 'strict');
    return {
      kind: 'text',
      trim: given.get('strip_whitespace').boolean(),
      minLength: given.count('min_length'),
      maxLength: given.count('max_length'),
      pattern: given.pattern(),
    };
  },
  conint: (given) => number('integer', given),
  confloat: (given) => ({
    ...number('float', given),
    finite: given.get('allow_inf_nan').boolean() === false,
  }),
  condecimal(given) {
    given.allow('allow_inf_nan');
    return {
      ...number('decimal', given),
      maxDigits: given.count('max_digits'),
      decimalPlaces: given.count('decimal_places'),
    };
  },
  condate: (given) => ({ kind: 'date', reading: 'iso', bounds: lenientBounds(given, 'date') }),
  postcode(given) {
    given.allow('strip_whitespace', 'to_upper', 'to_lower', 'strict', 'min_length', 'max_length', 'pattern');
    return { kind: 'postcode', normalise: given.get('apply_normalize').boolean() ?? true };
  },
  alphanumeric: (given) => code('A-Za-z0-9', given),
  identifier: (given) => code("A-Za-z0-9 `|_\\-=/\\\\#:;().*!,+'\\^\\[\\]", given),
  conformatteddate(given) {
    const format = given.format('date_format');
    const strict = given.get('strict').boolean();
    return {
      kind: 'date',
      reading: 'formatted',
      format: format ?? '%Y-%m-%d',
      strict,
      bounds: given.bounds('date'),
    };
  },
  formatteddatetime: (given) => clock('datetime', 'date_format', given),
  formattedtime: (given) => clock('time', 'time_format', given),
};

export const BUILT_IN_TYPES: ReadonlyMap<string, Maker> = new Map([
  ...Object.entries(PLAIN).map(([name, type]): [string, Maker] => [name, () => type]),
  ...Object.entries(CALLABLE),
]);

/** With all of its hyphens or none. */
function uuid(version: string, variant = '[0-9a-f]'): ValueType {
  const groups = [
    '[0-9a-f]{8}',
    '[0-9a-f]{4}',
    `${version}[0-9a-f]{3}`,
    `${variant}[0-9a-f]{3}`,
    '[0-9a-f]{12}',
  ];
  const hyphenated = groups.join('-');
  const forms = [groups.join(''), `(?:urn:uuid:)?${hyphenated}`, `\\{${hyphenated}\\}`];
  return { kind: 'text', pattern: `(?i)^(?:${forms.join('|')})\\z` };
}

function number(kind: NumberType['kind'], given: Constraints): NumberType {
  return { kind, bounds: lenientBounds(given, 'number'), multipleOf: given.step() };
}

function lenientBounds(given: Constraints, kind: 'number' | 'date'): Bounds {
  const strict = given.get('strict');
  if (strict.boolean())
    strict.warn('ignored-key', 'This is ignored: values are read as text, so each would fail. Remove it.');
  return given.bounds(kind);
}

function code(characters: string, given: Constraints): ValueType {
  const maxLength = given.count('max_digits') ?? 1;
  const minLength = given.count('min_digits') ?? maxLength;
  if (minLength > maxLength)
    given
      .get('min_digits')
      .fault('bad-value', `This is more than max_digits, which is ${maxLength}. Raise max_digits.`);
  return { kind: 'text', trim: true, minLength, maxLength, pattern: `^[${characters}]*\\z` };
}

function clock(kind: 'datetime' | 'time', formatKey: string, given: Constraints): MomentType {
  const zone = given.get('timezone_treatment').oneOf(['permit', 'forbid', 'require']);
  return { kind, reading: 'formatted', format: given.format(formatKey), zone };
}
