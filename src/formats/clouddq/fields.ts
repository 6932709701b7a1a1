import { didYouMean, nearestName, quote } from '../../model/names.js';
import type { Problems } from '../problems.js';
import type { YamlNode } from './yaml-tree.js';

/** A piece of text from the configuration, and where it stands. */
export interface Placed {
  readonly text: string;
  readonly place: string;
}

/** The keys of one map. What is missing or of the wrong shape is reported, and read as empty. */
export class Fields {
  readonly entries: ReadonlyMap<string, YamlNode>;

  /** `owner` starts a sentence: `The rule "VALID_EMAIL"`. */
  constructor(
    readonly node: YamlNode,
    readonly owner: string,
    readonly problems: Problems,
  ) {
    this.entries = node.kind === 'map' ? node.entries : new Map();
    if (node.kind !== 'map')
      this.fault('bad-shape', node, 'must hold keys with values. Indent them on the lines below it.');
  }

  fault(code: string, { place }: { readonly place: string }, predicate: string): void {
    this.problems.fault(code, place, `${this.owner} ${predicate}`);
  }

  /** An empty value counts as absent. */
  get(key: string): YamlNode | undefined {
    const node = this.entries.get(key);
    return node?.kind === 'null' || (node?.kind === 'text' && node.text.trim() === '') ? undefined : node;
  }

  optional(...keys: readonly string[]): Placed | undefined {
    const key = keys.find((name) => this.get(name) !== undefined);
    return key === undefined ? undefined : this.scalar(this.get(key), key);
  }

  /** Later keys are other names for the first. */
  required(...keys: readonly string[]): Placed {
    if (keys.every((key) => this.get(key) === undefined)) this.lacks(keys[0]);
    return this.optional(...keys) ?? { text: '', place: this.node.place };
  }

  lacks(key: string): void {
    if (this.node.kind !== 'map') return;
    const near = this.entries.has(key) ? undefined : nearestName(key, this.entries.keys());
    const advice = near === undefined ? 'Add it.' : `Add it, or rename ${quote(near)}.`;
    this.fault('missing-key', this.node, `has no ${key}. ${advice}`);
  }

  /** An empty one has been reported already, as missing. */
  refuseType(key: string, written: Placed, choices: readonly string[]): void {
    if (written.text === '') return;
    const advice = didYouMean(written.text, choices) || ` The types are ${choices.join(', ')}.`;
    this.fault('unknown-type', written, `has the unknown ${key} ${quote(written.text)}.${advice}`);
  }

  /** A single value stands for a list of one. */
  list(key: string): readonly YamlNode[] {
    const node = this.get(key);
    return node === undefined ? [] : node.kind === 'list' ? node.items : [node];
  }

  texts(key: string): Placed[] {
    return this.list(key).flatMap((item) => this.scalar(item, key) ?? []);
  }

  inner(key: string): Fields {
    const node = this.get(key) ?? { kind: 'map', entries: new Map(), place: this.node.place };
    return new Fields(node, `${this.owner}, under ${key},`, this.problems);
  }

  /** CloudDQ ignores unknown keys, so a misspelt optional one would go unnoticed. */
  warnOfMisspelt(optional: readonly string[]): void {
    const absent = optional.filter((key) => !this.entries.has(key));
    for (const [key, { place }] of this.entries) {
      const hint = optional.includes(key) ? '' : didYouMean(key, absent);
      if (hint !== '')
        this.problems.warn('unknown-key', place, `${this.owner} has ${quote(key)}, which is ignored.${hint}`);
    }
  }

  private scalar(node: YamlNode | undefined, key: string): Placed | undefined {
    if (node === undefined) return undefined;
    if ('written' in node) return { text: node.written, place: node.place };
    this.fault('bad-shape', node, `needs plain text for ${key}. If it is text, put it in quotes.`);
    return undefined;
  }
}
