/** The present, as one run sees it from start to end. */
export interface Clock {
  readonly now: Date;
  /** As `yyyy-MM-dd`: the local date, or for a pinned clock the UTC date, which is the same on every machine. */
  readonly today: string;
}

export function readClock(pinned: Date | undefined): Clock {
  const now = pinned ?? new Date();
  const shift = pinned === undefined ? now.getTimezoneOffset() * 60_000 : 0;
  return { now, today: new Date(now.getTime() - shift).toISOString().slice(0, 10) };
}
