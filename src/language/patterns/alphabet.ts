import { traitsFor } from './anchors.js';
import { contains } from './char-set.js';
import { CodePointCache } from './code-point-cache.js';
import type { Nfa } from './nfa.js';

export interface CharacterClass {
  /** The indexes of the automaton's sets that hold these characters. */
  readonly sets: readonly number[];
  readonly traits: number;
}

/** Sorts code points, as they are met, into classes that an automaton cannot tell apart. */
export class Alphabet {
  readonly classes: CharacterClass[] = [];
  readonly indexes: CodePointCache;

  constructor({ sets, anchors }: Nfa) {
    const bySignature = new Map<string, number>();
    const allIndexes = [...sets.keys()];
    this.indexes = new CodePointCache((codePoint) => {
      const traits = anchors.length > 0 ? traitsFor(anchors).get(codePoint) : 0;
      const holding = allIndexes.filter((index) => contains(sets[index], codePoint));
      const signature = `${traits}:${holding.join()}`;
      const index = bySignature.get(signature) ?? this.classes.push({ sets: holding, traits }) - 1;
      bySignature.set(signature, index);
      return index;
    });
  }
}
