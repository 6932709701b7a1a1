/** A value took more work than one value is allowed. */
export class SlowPatternError extends Error {
  override readonly name = 'SlowPatternError';

  constructor() {
    super('The pattern takes too long on this value. Simplify it: avoid repeats inside repeats.');
  }
}

/** Work is counted in steps, not time, so that a run ends the same way on every machine. */
export function stepsAllowed(value: string): number {
  return 50_000_000 + 4 * value.length;
}
