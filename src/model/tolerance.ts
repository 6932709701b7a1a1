/** How many failures are tolerated: a count, or the exact fraction `share / whole` of the records. */
export type Tolerance =
  | { readonly kind: 'count'; readonly text: string; readonly count: number }
  | { readonly kind: 'share'; readonly text: string; readonly share: bigint; readonly whole: bigint };

/** Reads `12` or `2.5%`. */
export function parseTolerance(given: string): Tolerance | undefined {
  const text = given.replace(/^\s+|\s+(?=%|$)/g, '');
  if (/^\d+$/.test(text)) return { kind: 'count', text, count: Number(text) };
  const match = /^(?=\.?\d)(\d*)(?:\.(\d+))?%$/.exec(text);
  if (match === null) return undefined;
  const [, units, decimals = ''] = match;
  const share = BigInt(units + decimals);
  const whole = 100n * 10n ** BigInt(decimals.length);
  return share > whole ? undefined : { kind: 'share', text, share, whole };
}

export function tolerates(tolerance: Tolerance, failed: number, records: number): boolean {
  if (tolerance.kind === 'count') return failed <= tolerance.count;
  return BigInt(failed) * tolerance.whole <= tolerance.share * BigInt(records);
}

/** What decides whether data passes. The lists have an entry for each selected rule. */
export interface PassCriteria {
  /** Whether failing the rule makes a record invalid. */
  readonly invalidates: readonly boolean[];
  /** Whether such a record also counts against `tolerance`, which it does not for a rule with a tolerance of its own. */
  readonly towardLimit: readonly boolean[];
  readonly tolerance: Tolerance;
}
