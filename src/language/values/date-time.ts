/** A date and time as written, not moved to any zone. */
export interface DateTime {
  /** Since 1970-01-01. */
  readonly day: number;
  /** Milliseconds since midnight. */
  readonly time: number;
  /** Minutes ahead of UTC, if a zone was written. */
  readonly offset: number | null;
}

export const MONTHS =
  'January February March April May June July August September October November December'.split(' ');

export const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');
