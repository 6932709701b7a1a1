import type { ContractCategory, Field, FieldType, ValueType } from '../contract/contract.js';
import { EdqCheckError } from '../../../model/error.js';
import { quote } from '../../../model/names.js';
import { SlowPatternError } from '../../../language/patterns/pattern.js';
import { momentStore } from './moments.js';
import { valueTest } from './value-test.js';

type Location = readonly (string | number)[];

export interface Failure {
  readonly location: Location;
  readonly category: ContractCategory;
  readonly value: unknown;
  /** The text of a warning. */
  readonly warning?: string;
}

export interface FieldVerdict {
  readonly failures: Failure[];
  /** Text that SQL can cast to the field's type; JSON if that is nested. */
  stored: string | null;
  /** A date or time that was accepted, but cannot be stored. */
  lost?: string;
}

export type FieldJudge = (raw: string | null) => FieldVerdict;

/** Adds its failures to the judgement, and gives the value to store. */
type Walk = (value: unknown, location: Location, judgement: FieldVerdict) => unknown;

export function isNested(type: FieldType): type is Exclude<FieldType, ValueType> {
  return type.kind === 'array' || type.kind === 'struct';
}

/** Nested values come as JSON. Text that is none is left as it is, and so fails. */
export function rawValue({ type }: Field, raw: string | null): unknown {
  if (raw === null || !isNested(type)) return raw;
  try {
    return JSON.parse(raw);
  } catch {
    return raw;
  }
}

export function valueAsText(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export function fieldJudge(field: Field): FieldJudge {
  const walk = walker(field.type, field.mandatory, field);
  const location = [field.name];
  return (raw) => {
    const judgement: FieldVerdict = { failures: [], stored: null };
    const stored = walk(rawValue(field, raw), location, judgement);
    if (stored !== null) judgement.stored = valueAsText(stored);
    return judgement;
  };
}

function walker(type: FieldType, mandatory: boolean, field: Field): Walk {
  const walk = isNested(type) ? nestedWalker(type, field) : leafWalker(type, field);
  return (value, location, judgement) => {
    if (value !== null) return walk(value, location, judgement);
    if (mandatory) judgement.failures.push({ location, category: 'Blank', value });
    return null;
  };
}

function nestedWalker(type: Exclude<FieldType, ValueType>, field: Field): Walk {
  const refuse: Walk = (value, location, { failures }) => {
    failures.push({ location, category: 'Bad value', value });
    return null;
  };
  if (type.kind === 'array') {
    const walk = walker(type.element, true, field);
    return (value, location, judgement) => {
      if (!Array.isArray(value)) return refuse(value, location, judgement);
      return value.map((element, index) => walk(element, [...location, index], judgement));
    };
  }
  const members = type.fields.map(
    (inner) => [inner.name, walker(inner.type, inner.mandatory, inner)] as const,
  );
  return (value, location, judgement) => {
    if (typeof value !== 'object' || Array.isArray(value)) return refuse(value, location, judgement);
    const given = new Map(Object.entries(value ?? {}));
    return Object.fromEntries(
      members.map(([name, walk]) => [name, walk(given.get(name) ?? null, [...location, name], judgement)]),
    );
  };
}

function leafWalker(type: ValueType, { name, place }: Field): Walk {
  const test = valueTest(type);
  const store = 'reading' in type ? momentStore(type) : (text: string): string => text;
  return (value, location, judgement) => {
    const text = valueAsText(value);
    const stored = store(trimSpaces(text));
    try {
      const verdict = test(text);
      if (verdict === false) judgement.failures.push({ location, category: 'Bad value', value });
      else if (verdict !== true)
        judgement.failures.push({ location, category: 'Wrong format', value, warning: verdict });
      else if (stored === null) judgement.lost ??= text;
    } catch (error) {
      if (!(error instanceof SlowPatternError)) throw error;
      throw new EdqCheckError(
        'slow-pattern',
        `${place}: ${quote(name)} could not judge ${quote(text)}. ${error.message}`,
      );
    }
    return stored;
  };
}

/** As SQL's TRIM, which leaves tabs and line breaks. */
function trimSpaces(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && /\p{Zs}/u.test(text[start])) start++;
  while (end > start && /\p{Zs}/u.test(text[end - 1])) end--;
  return text.slice(start, end);
}
