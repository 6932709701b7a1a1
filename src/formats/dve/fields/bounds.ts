import type { Bounds } from '../contract/contract.js';

export const COMPARISONS = [
  { key: 'gt', sign: '>', holds: (order: number) => order > 0 },
  { key: 'ge', sign: '>=', holds: (order: number) => order >= 0 },
  { key: 'lt', sign: '<', holds: (order: number) => order < 0 },
  { key: 'le', sign: '<=', holds: (order: number) => order <= 0 },
] as const;

/** `comparer` makes a function that is negative for a value below the bound, and positive above it. */
export function boundsTest<Value>(
  bounds: Bounds | undefined,
  comparer: (bound: string) => (value: Value) => number,
): (value: Value) => boolean {
  const tests = COMPARISONS.flatMap(({ key, holds }) => {
    const bound = bounds?.[key];
    return bound === undefined ? [] : [{ holds, compare: comparer(bound) }];
  });
  return (value) => tests.every(({ holds, compare }) => holds(compare(value)));
}
