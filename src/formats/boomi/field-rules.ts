import type { CheckLogic } from '../../model/check.js';
import { counted, nameKey, nearestName, quote, quoteAll } from '../../model/names.js';
import type { Rule } from '../../model/rule-set.js';
import { patternFault } from '../../language/patterns/pattern.js';
import { attributeOf, elementsAt, type XmlElement } from '../../sources/xml/element.js';
import type { Problems } from '../problems.js';
import { choose, isRequired } from './choose.js';
import type { Field } from './fields.js';
import { makeRule } from './make-rule.js';

interface FieldType {
  /** A pattern and not a typed check, since those forgive spaces and cannot let the empty string pass. */
  readonly pattern: string;
  /** For a real date or time in a sheet, which has no written form of its own. */
  readonly ofRealDate?: string;
  /** Ends the sentence "age is not …". */
  readonly noun: string;
}

const LEAP = '(0[48]|[2468][048]|[13579][26])';
const YEAR = '([1-9]\\d{3}|0[1-9]\\d\\d|00[1-9]\\d|000[1-9])';
const MONTH_AND_DAY = '((0[1-9]|1[0-2])-(0[1-9]|1\\d|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)';
const DATE = `(${YEAR}-${MONTH_AND_DAY}|(\\d\\d${LEAP}|${LEAP}00)-02-29)`;
const TIME = '([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d';
const REAL_TIME = `${TIME}(\\.\\d+)?`;

/** Null for a type that any text has. */
const FIELD_TYPES: Readonly<Record<string, FieldType | null>> = {
  STRING: null,
  CLOB: null,
  ENUMERATION: null,
  REFERENCE: null,
  INTEGER: { pattern: '[+-]?\\d+', noun: 'a whole number' },
  FLOAT: { pattern: '[+-]?(\\d+(\\.\\d+)?|\\.\\d+)([eE][+-]?\\d+)?', noun: 'a number' },
  BOOLEAN: { pattern: 'true|false', noun: 'true or false' },
  DATE: { pattern: DATE, ofRealDate: `${DATE}(T00:00:00)?`, noun: 'a date like 2024-12-31' },
  TIME: { pattern: TIME, ofRealDate: REAL_TIME, noun: 'a time like 23:59:00' },
  DATETIME: {
    pattern: `${DATE}T${TIME}Z`,
    ofRealDate: `${DATE}(T${REAL_TIME}Z?)?`,
    noun: 'a date and time like 2024-12-31T23:59:00Z',
  },
};

/** `complaint` follows the name of the field. */
type Constraint = { readonly logic: CheckLogic; readonly complaint: string } | undefined;

const CONSTRAINTS: Readonly<Record<string, (field: XmlElement, problems: Problems) => Constraint>> = {
  required(field, problems) {
    if (!isRequired(field, false, problems)) return undefined;
    return { logic: { kind: 'length', bound: 'min', length: 1 }, complaint: 'is required' };
  },
  type(field, problems) {
    const choice = {
      attribute: 'type',
      names: Object.keys(FIELD_TYPES),
      code: 'unknown-type',
      otherwise: 'STRING',
    };
    const type = FIELD_TYPES[choose(field, choice, problems) ?? 'STRING'];
    return type === null
      ? undefined
      : { logic: emptyOr(type.pattern, type.ofRealDate), complaint: `is not ${type.noun}` };
  },
  minLength(field, problems) {
    const length = lengthIn(field, 'minLength', problems);
    if (length === undefined) return undefined;
    return {
      logic: emptyOr(`(?s).{${length},}`),
      complaint: `is shorter than ${counted(length, 'character')}`,
    };
  },
  maxLength(field, problems) {
    const length = lengthIn(field, 'maxLength', problems);
    if (length === undefined) return undefined;
    return {
      logic: { kind: 'length', bound: 'max', length },
      complaint: `is longer than ${counted(length, 'character')}`,
    };
  },
  regex(field, problems) {
    const pattern = attributeOf(field, 'regex') || (elementsAt(field, 'regex').at(0)?.text.trim() ?? '');
    if (pattern === '') return undefined;
    const fault = patternFault(pattern);
    if (fault !== undefined) problems.fault('bad-pattern', field.place, fault);
    return { logic: emptyOr(pattern), complaint: `does not match the pattern ${quote(pattern)}` };
  },
  value(field, problems) {
    const values = [...elementsAt(field, 'value'), ...elementsAt(field, 'values', 'value')].map(({ text }) =>
      text.trim(),
    );
    if (values.length > 0) {
      const logic = { kind: 'list', entries: ['', ...values], ignoreCase: false, forbidden: false } as const;
      return { logic, complaint: `is not one of ${quoteAll(values, 10)}` };
    }
    if (attributeOf(field, 'type').toUpperCase() === 'ENUMERATION')
      problems.warn(
        'no-values',
        field.place,
        'This enumeration lists no <value>, so any value passes. Add its values.',
      );
    return undefined;
  },
};

export function fieldRules({ id, path, element }: Field, problems: Problems): Rule[] {
  warnOfNearAttributes(element, problems);
  return Object.entries(CONSTRAINTS).flatMap(([what, read]) => {
    const constraint = read(element, problems);
    if (constraint === undefined) return [];
    const message = [{ kind: 'text', text: `${path} ${constraint.complaint}` }] as const;
    const parts = { id: `field:${id}:${what}`, place: element.place, attribute: id, message };
    return makeRule({ ...parts, severity: 'quarantine' }, constraint.logic);
  });
}

/** A field has many attributes that mean nothing here, so only a near miss can be told from them. */
function warnOfNearAttributes({ attributes, place }: XmlElement, problems: Problems): void {
  for (const name of attributes.keys()) {
    const meant = nearestName(name, ['required', 'type', 'minLength', 'maxLength', 'regex']);
    if (meant !== undefined && !attributes.has(nameKey(meant)))
      problems.warn(
        'misspelt-attribute',
        place,
        `The attribute ${quote(name)} is not checked. Did you mean ${quote(meant)}?`,
      );
  }
}

function emptyOr(pattern: string, ofRealDate?: string): CheckLogic {
  return { kind: 'regex', patterns: ['', pattern], ofRealDate, anywhere: false, forbidden: false };
}

function lengthIn(field: XmlElement, attribute: string, problems: Problems): number | undefined {
  const given = attributeOf(field, attribute).trim();
  if (/^\d+$/.test(given) && Number(given) < 2 ** 31) return Number(given);
  if (given !== '')
    problems.fault(
      'bad-length',
      field.place,
      `${attribute} cannot be ${quote(given)}. Give a whole number, such as 10.`,
    );
  return undefined;
}
