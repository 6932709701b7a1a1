import { didYouMean, nameKey, nearestName, quote } from '../../model/names.js';
import type { Problems } from '../problems.js';
import type { Field } from './rows.js';

/** Each suggestion searches every name, so without a bound a sheet full of faults would take quadratic time. */
const MOST_SUGGESTIONS = 200;

/** Things that the workbook defines by name. */
export class Catalogue<Item> {
  private readonly entries = new Map<string, { name: Field; item: Item; problems: Problems }>();
  private readonly used = new Set<string>();
  private suggestions = 0;

  constructor(private readonly noun: string) {}

  /** A second definition of a name is a fault of the first, since that is the one that others will need. */
  define(name: Field, item: Item, problems: Problems): void {
    const first = this.entries.get(nameKey(name.trimmed));
    if (first === undefined) {
      this.entries.set(nameKey(name.trimmed), { name, item, problems });
    } else {
      const message = `The ${this.noun} ${quote(name.trimmed)} is already defined at ${first.name.place}. Rename or remove one of the two.`;
      first.problems.fault('duplicate-name', name.place, message);
    }
  }

  has(name: string): boolean {
    return this.entries.has(nameKey(name));
  }

  /** Looks a name up on behalf of `user`, to whom its faults now matter. */
  use(name: string, user: Problems): Item | undefined {
    const entry = this.entries.get(nameKey(name));
    this.used.add(nameKey(name));
    if (entry !== undefined) user.needs(entry.problems);
    return entry?.item;
  }

  definitions(): { name: Field; item: Item; used: boolean }[] {
    return [...this.entries].map(([key, { name, item }]) => ({ name, item, used: this.used.has(key) }));
  }

  suggest(name: string, others: readonly string[] = []): string {
    if (++this.suggestions > MOST_SUGGESTIONS) return '';
    const names = [...Array.from(this.entries.values(), (entry) => entry.name.trimmed), ...others];
    const meant = nearestName(name, names);
    if (meant === undefined) return '';
    // What a misspelt name was meant to be only seems unused.
    this.used.add(nameKey(meant));
    return didYouMean(name, [meant]);
  }
}
