import { createHash } from 'node:crypto';

export const VALUE_CHARACTERS = 100;

const COUNTERS = 500;

export interface CommonValue {
  /** One character more than `VALUE_CHARACTERS` at most, so that it shows whether it was cut. */
  readonly value: string;
  /** How often it was seen since it was given a counter. */
  count: number;
  /** How often, at most, it came before that. */
  readonly missed: number;
}

/**
 * Counts values in bounded memory, by the Space-Saving method with evictions in batches.
 * A value that makes up more than one in 250 of them is never lost.
 */
export class CommonValues {
  private counters = new Map<string, CommonValue>();
  private mostMissed = 0;

  get isExact(): boolean {
    return this.mostMissed === 0;
  }

  add(value: string): void {
    const key = value.length > VALUE_CHARACTERS ? longKey(value) : value;
    const counter = this.counters.get(key);
    if (counter !== undefined) return void counter.count++;
    if (this.counters.size === COUNTERS) this.evict();
    const own = ownCopy(key);
    this.counters.set(own, { value: own.slice(0, VALUE_CHARACTERS + 1), count: 1, missed: this.mostMissed });
  }

  /** The commonest first. Once counts are approximate, a value seen once says nothing and is left out. */
  ranked(): CommonValue[] {
    return [...this.counters.values()]
      .filter(({ count }) => this.isExact || count > 1)
      .sort((one, other) => other.count - one.count);
  }

  private evict(): void {
    const most = ({ count, missed }: CommonValue): number => count + missed;
    const entries = [...this.counters].sort(([, one], [, other]) => most(other) - most(one));
    this.mostMissed = most(entries[COUNTERS / 2][1]);
    this.counters = new Map(entries.slice(0, COUNTERS / 2));
  }
}

function longKey(value: string): string {
  return (
    value.slice(0, VALUE_CHARACTERS + 1) + createHash('sha256').update(value, 'utf16le').digest('base64')
  );
}

/** V8 lets a slice of 13 characters or more keep alive the whole text that it was cut from. */
export function ownCopy(text: string): string {
  return text.length < 13 ? text : Buffer.from(text, 'utf16le').toString('utf16le');
}
