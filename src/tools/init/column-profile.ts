import { isBlank } from '../../model/blank.js';
import type { Clock } from '../../model/clock.js';
import type { ValueKind } from '../../model/check.js';
import { codePointCount } from '../../language/values/code-points.js';
import { OutlierTally, type Occurrence } from './outliers.js';
import { hintsAt } from './name-hints.js';
import { dateCandidates, formatCandidates, numberCandidate, type TypeCandidate } from './type-candidates.js';

const MOST_GROUPS = 60;
const LONGEST_GROUPED = 60;
export const MOST_KEYS = 100_000;

/** Counts values by a key, until there are too many keys for any to be the rule. */
export class Groups {
  readonly byKey = new Map<string, OutlierTally>();
  /** The values that found no room, or have no key. */
  readonly rest = new OutlierTally();

  add(key: string | undefined, value: string, record: number): void {
    if (key === undefined) return this.rest.add(value, record);
    if (!this.byKey.has(key) && this.byKey.size < MOST_GROUPS) this.byKey.set(key, new OutlierTally());
    (this.byKey.get(key) ?? this.rest).add(value, record);
  }

  commonestFirst(): [string, OutlierTally][] {
    return [...this.byKey].sort(([, a], [, b]) => b.count - a.count);
  }
}

/** What one pass can learn of a column in a fixed amount of memory. */
export class ColumnProfile {
  filled = 0;
  longest = 0;
  example: Occurrence | undefined;
  hasLeadingZeros = false;
  /** The most digits after a decimal sign. */
  places = 0;
  /** Whether some value, such as `1,5`, cannot be a number with a comma for thousands. */
  hasDecimalComma = false;
  readonly blanks = new OutlierTally();
  readonly repeats = new OutlierTally();
  readonly values = new Groups();
  /** By shape: `AB-123` has the shape `AA-999`. */
  readonly shapes = new Groups();
  readonly numbers = { '.': numberCandidate('.'), ',': numberCandidate(',') };
  readonly dates: readonly TypeCandidate[];
  readonly formats: readonly TypeCandidate[];
  /** The first values of a column that may identify its records. */
  readonly keys: Set<string> | undefined;
  private candidates: TypeCandidate[];

  constructor(
    readonly tag: string,
    /** For labels and messages. */
    readonly title: string,
    mayBeKey: boolean,
    clock: Clock,
  ) {
    this.dates = dateCandidates(tag);
    this.formats = formatCandidates(tag, clock);
    this.keys = mayBeKey ? new Set() : undefined;
    this.candidates = [...Object.values(this.numbers), ...this.dates, ...this.formats];
  }

  /** Whether its digits name something rather than count it. */
  get isCode(): boolean {
    return this.hasLeadingZeros || hintsAt(this.tag, 'id', 'code');
  }

  add(value: string, kind: ValueKind, record: number): void {
    if (isBlank(value)) return this.blanks.add('', record);
    if (++this.filled % 64 === 0) this.candidates = this.candidates.filter(({ isRuledOut }) => !isRuledOut);
    if (value.length > this.longest) this.longest = Math.max(this.longest, codePointCount(value));
    for (const candidate of this.candidates) candidate.add(value, kind, record);
    const isShort = value.length <= LONGEST_GROUPED;
    this.values.add(isShort ? value : undefined, value, record);
    const hasShapes = isShort && this.shapes.rest.count <= 200 + this.filled / 2;
    this.shapes.add(hasShapes ? shapeOf(value) : undefined, value, record);
    if (isShort) this.example ??= { value, record };
    if (!this.numbers['.'].isRuledOut || !this.numbers[','].isRuledOut) this.addDigits(value);
    if (this.keys?.has(value)) this.repeats.add(value, record);
    else if (isShort && this.keys && this.keys.size < MOST_KEYS) this.keys.add(value);
  }

  private addDigits(value: string): void {
    this.hasLeadingZeros ||= /^0\d+$/.test(value);
    this.hasDecimalComma ||= /^-?(\d+,(\d\d?|\d{4,})|0,\d+)$/.test(value);
    const [, fraction = '', exponent] = /[.,](\d+)|\d(e)/i.exec(value) ?? [];
    const isScientific = exponent !== undefined || (fraction !== '' && /\de/i.test(value));
    this.places = Math.max(this.places, isScientific ? Infinity : fraction.length);
  }
}

function shapeOf(value: string): string {
  return value.replace(/[A-Z]/g, 'A').replace(/[a-z]/g, 'a').replace(/\d/g, '9');
}
