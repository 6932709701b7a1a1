import type { PastResult } from './output.js';

/** Each run's share of failures, scaled so that the worst is 1. */
export function trendHeights(runs: readonly PastResult[]): number[] {
  const shares = runs.map(({ checked, failed }) => failed / Math.max(checked, 1));
  const worst = Math.max(...shares);
  return shares.map((share) => (share === 0 ? 0 : share / worst));
}

/** As `2026-06-15 12:00 UTC`. */
export function runTime({ time }: PastResult): string {
  return `${time.slice(0, 16).replace('T', ' ')} UTC`;
}
