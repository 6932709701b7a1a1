import type { ValueObserver } from '../../backends/backend.js';
import { trimBlanks } from '../../model/blank.js';
import type { ScalarType, Shape } from '../../model/dialect.js';
import { LIMITS } from '../../model/limits.js';
import { suggestedType } from './value-forms.js';

/** A `nested` column holds JSON, whose shape is found from the data. */
export type ColumnType = ScalarType | 'nested';

type Growing = ScalarType | 'unknown' | { element: Growing } | { fields: Map<string, Growing> };

/** An object with more keys than this uses them as data. */
const MOST_FIELDS = 1000;

/** Finds the one shape that fits all the values of a column, as they pass. */
export class TypeInference implements ValueObserver {
  readonly readsJson: boolean;
  private found: Growing;
  /** The value that made text of a column whose earlier values were something else. */
  oddValue: { readonly text: string; readonly line: number | null } | undefined;
  private fieldsLeft: number = LIMITS.columns;

  constructor(
    private readonly declared: ColumnType | undefined,
    /** Whether the file can hold lists and objects, which its reader gives as JSON. */
    nests: boolean,
    readonly nulls: readonly string[],
  ) {
    this.readsJson = nests || declared === 'nested';
    this.found = declared === undefined || declared === 'nested' ? 'unknown' : declared;
  }

  get shape(): Shape {
    return this.found;
  }

  get isSettled(): boolean {
    return this.found === 'text' || (this.declared !== undefined && this.declared !== 'nested');
  }

  add(text: string, line: number | null): void {
    if (this.isSettled || this.nulls.includes(text)) return;
    const before = this.found;
    const nested = this.readsJson && /^\s*[[{]/.test(text) ? parsed(text) : undefined;
    if (nested === undefined && this.declared === 'nested') return;
    this.found = this.widen(before, nested ?? text, 0);
    if (this.found === 'text' && before !== 'unknown') this.oddValue = { text, line };
  }

  private widen(shape: Growing, value: unknown, depth: number): Growing {
    if (value === null || value === '' || shape === 'text') return shape;
    if (typeof value !== 'object') {
      const text = trimBlanks(typeof value === 'string' ? value : JSON.stringify(value));
      return text === '' ? 'text' : commonType(shape, suggestedType(text));
    }
    if (depth > LIMITS.depth / 10) return 'text';
    if (Array.isArray(value)) {
      const list = shape === 'unknown' ? { element: shape } : shape;
      if (typeof list === 'string' || !('element' in list)) return 'text';
      return {
        element: value.reduce<Growing>((all, item) => this.widen(all, item, depth + 1), list.element),
      };
    }
    const record = shape === 'unknown' ? { fields: new Map<string, Growing>() } : shape;
    if (typeof record === 'string' || !('fields' in record)) return 'text';
    for (const [key, item] of Object.entries(value)) {
      if (!record.fields.has(key) && !this.admits(key, record.fields)) return 'text';
      record.fields.set(key, this.widen(record.fields.get(key) ?? 'unknown', item, depth + 1));
    }
    return record;
  }

  /** SQL cannot tell apart two fields whose names differ only in letter case. */
  private admits(key: string, fields: ReadonlyMap<string, Growing>): boolean {
    const clashes =
      key === '' || [...fields.keys()].some((other) => other.toLowerCase() === key.toLowerCase());
    return !clashes && fields.size < MOST_FIELDS && this.fieldsLeft-- > 0;
  }
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function commonType(shape: Growing, type: ScalarType): ScalarType {
  if (shape === 'unknown' || shape === type) return type;
  const both = (one: ScalarType, other: ScalarType): boolean =>
    [shape, type].every((each) => each === one || each === other);
  if (both('integer', 'float')) return 'float';
  return both('date', 'timestamp') ? 'timestamp' : 'text';
}
