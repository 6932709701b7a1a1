import { valueTest } from '../../language/checks/check-types.js';
import { FORMATS } from '../../language/checks/format.js';
import { compileDateFormat } from '../../language/values/date-format.js';
import { parseIsoDate } from '../../language/values/dates.js';
import { parseDecimal } from '../../language/values/decimal.js';
import { trimBlanks } from '../../model/blank.js';
import type { Clock } from '../../model/clock.js';
import type { DecimalSign, ValueKind } from '../../model/check.js';
import { MOST_EXAMPLES, nearlyHolds, OutlierTally, type Occurrence } from './outliers.js';
import { hintsAt } from './name-hints.js';

/** The size of a value that is of the candidate type: a number itself, or the number of a day. */
type Measure = (value: string, kind: ValueKind) => number | undefined;

export interface Measured extends Occurrence {
  readonly size: number;
}

const FAILURES_BEFORE_GIVING_UP = 200;

/** Tests the guess that a column holds one kind of value. */
export class TypeCandidate {
  readonly outliers = new OutlierTally();
  /** The few most extreme values, the most extreme first. */
  readonly lowest: Measured[] = [];
  readonly highest: Measured[] = [];
  private passed = 0;

  constructor(
    /** The decimal sign, the date format or the name of the format. */
    readonly name: string,
    private readonly measure: Measure,
  ) {}

  get isRuledOut(): boolean {
    return this.outliers.count > FAILURES_BEFORE_GIVING_UP + this.passed;
  }

  add(value: string, kind: ValueKind, record: number): void {
    const size = this.measure(value, kind);
    if (size === undefined) return this.outliers.add(value, record);
    this.passed++;
    keepExtreme(this.lowest, { size, value, record }, -1);
    keepExtreme(this.highest, { size, value, record }, 1);
  }
}

function keepExtreme(extremes: Measured[], next: Measured, direction: 1 | -1): void {
  if (extremes.length > MOST_EXAMPLES && (next.size - extremes[MOST_EXAMPLES].size) * direction <= 0) return;
  extremes.push(next);
  extremes.sort((a, b) => (b.size - a.size) * direction).splice(MOST_EXAMPLES + 1);
}

/** Those that hold or nearly hold, the best first. */
export function bestFitting(candidates: readonly TypeCandidate[], values: number): TypeCandidate[] {
  return candidates
    .filter(({ isRuledOut, outliers }) => !isRuledOut && nearlyHolds(outliers.count, values))
    .sort((a, b) => a.outliers.count - b.outliers.count);
}

export function numberCandidate(sign: DecimalSign): TypeCandidate {
  return new TypeCandidate(sign, (value, kind) =>
    parseDecimal(value, kind === 'number' ? '.' : sign)?.toNumber(),
  );
}

/** Where several fit, the first is chosen. */
const DAYS = ['yyyy-MM-dd', 'dd/MM/yyyy', 'MM/dd/yyyy', 'd/M/yyyy', 'M/d/yyyy', 'dd.MM.yyyy', 'd.M.yyyy'];
const TIMES = ['HH:mm:ss', 'HH:mm'];
const MASKS = [
  ...DAYS,
  ...['dd-MM-yyyy', 'MM-dd-yyyy', 'yyyy/MM/dd', 'd MMM yyyy', 'd MMMM yyyy', 'd-MMM-yyyy', 'MMM d, yyyy'],
  ...['dd/MM/yy', 'MM/dd/yy', 'd/M/yy', 'M/d/yy', 'd-MMM-yy'],
  ...DAYS.flatMap((day) => TIMES.map((time) => `${day} ${time}`)),
  ...['', 'XXX', '.SSS', '.SSSXXX'].map((ending) => `yyyy-MM-dd'T'HH:mm:ss${ending}`),
];

const DATE_MEASURES = new Map([...MASKS, 'yyyyMMdd'].map((mask) => [mask, dayMeasure(mask)]));

function dayMeasure(mask: string): Measure {
  const format = compileDateFormat(mask);
  const parse = (text: string): number | undefined => {
    if (mask === DAYS[0]) return parseIsoDate(text);
    return typeof format === 'string' ? undefined : format.parse(text)?.day;
  };
  return (value, kind) => (kind === 'date' ? parseIsoDate(value.slice(0, 10)) : parse(trimBlanks(value)));
}

export function dateCandidates(tag: string): TypeCandidate[] {
  return [...DATE_MEASURES]
    .filter(([mask]) => MASKS.includes(mask) || hintsAt(tag, 'date', 'birth'))
    .map(([mask, measure]) => new TypeCandidate(mask, measure));
}

export function formatCandidates(tag: string, clock: Clock): TypeCandidate[] {
  // Any number may end in the right check digit by chance, and a code such as A12BC may pass for a postcode.
  const doubtful: Record<string, boolean> = {
    luhn: !hintsAt(tag, 'card'),
    'nhs number': !hintsAt(tag, 'nhs'),
    'uk postcode': hintsAt(tag, 'id'),
  };
  return Object.keys(FORMATS)
    .filter((format) => !doubtful[format])
    .map((format) => {
      const test = valueTest({ kind: 'format', format });
      return new TypeCandidate(format, (value, kind) => (test(value, kind, clock) ? 0 : undefined));
    });
}
