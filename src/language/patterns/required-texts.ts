import type { Tree } from './tree.js';

const MOST_TEXTS = 4;
/** A shorter text is in too many values to tell much. */
const LEAST_LENGTH = 3;

type Texts = readonly string[];

const shortest = (texts: Texts): number => Math.min(...texts.map(({ length }) => length));
const few = (texts: Texts): Texts | undefined => (texts.length <= MOST_TEXTS ? texts : undefined);

/** A few pieces of plain ASCII, one of which is in every match, if the pattern has such. */
export function requiredTexts(tree: Tree): Texts | undefined {
  const texts = bestTexts(tree);
  return shortest(texts) >= LEAST_LENGTH ? texts : undefined;
}

function bestTexts(tree: Tree): Texts {
  if (tree.kind === 'capture' || (tree.kind === 'repeat' && tree.min > 0)) return bestTexts(tree.body);
  if (tree.kind === 'choice') return few(tree.parts.flatMap(bestTexts)) ?? [''];
  if (tree.kind !== 'sequence') return allMatches(tree) ?? [''];
  let [best, run]: Texts[] = [[''], ['']];
  for (const part of tree.parts) {
    run = joined(run, allMatches(part)) ?? allMatches(part) ?? [''];
    for (const texts of [run, bestTexts(part)]) if (shortest(texts) > shortest(best)) best = texts;
  }
  return best;
}

/** Undefined unless they are few, and plain. */
function allMatches(tree: Tree): Texts | undefined {
  switch (tree.kind) {
    case 'set': {
      const { set } = tree;
      const isPlain = set.kind === 'range' && set.from === set.to && set.from >= 0x20 && set.from < 0x7f;
      return isPlain ? [String.fromCharCode(set.from)] : undefined;
    }
    case 'capture':
      return allMatches(tree.body);
    case 'sequence':
      return tree.parts.map(allMatches).reduce(joined, ['']);
    case 'choice': {
      const parts = tree.parts.map(allMatches);
      return parts.every((texts) => texts !== undefined) ? few(parts.flat()) : undefined;
    }
    default:
      return undefined;
  }
}

function joined(starts: Texts | undefined, ends: Texts | undefined): Texts | undefined {
  return starts && ends && few(starts.flatMap((start) => ends.map((end) => start + end)));
}
