import type { Entry } from '../../language/checks/check-type.js';
import type { Diagnostic } from '../../model/error.js';
import { quote } from '../../model/names.js';
import { contains } from '../../language/patterns/char-set.js';
import { nodeCount } from '../../language/patterns/nfa.js';
import { parsePattern } from '../../language/patterns/parse.js';
import { patternFault } from '../../language/patterns/pattern.js';
import { childrenOf, lengthOf, someNode, type Tree } from '../../language/patterns/tree.js';

/** With fewer rounds than this, the ways to divide a value among them stay few. */
const MANY_ROUNDS = 10;
const SAMPLE = Array.from({ length: 256 }, (_, codePoint) => codePoint);

/** A pattern that becomes an automaton takes linear time however it is written, so only the others can be risky. */
export function riskyPattern({ text, place }: Entry): Diagnostic[] {
  if (patternFault(text) !== undefined) return [];
  const tree = parsePattern(text);
  if (nodeCount(tree) !== Infinity || !hasAmbiguousRepeat(tree)) return [];
  const message =
    `The pattern ${quote(text)} repeats a part that can match the same text in many ways, and it needs backtracking, ` +
    'so one long value could reach the time limit and stop the run. Remove the repeat or choice inside the repeat, or the look-around or back-reference.';
  return [{ code: 'risky-pattern', place, message }];
}

function hasAmbiguousRepeat(tree: Tree): boolean {
  // Nothing goes back into a possessive repeat.
  if (tree.kind === 'atomic' && tree.body.kind === 'repeat') return hasAmbiguousRepeat(tree.body.body);
  if (tree.kind === 'repeat' && tree.max >= MANY_ROUNDS && isAmbiguousRound(tree.body)) return true;
  return childrenOf(tree).some(hasAmbiguousRepeat);
}

/** Whether the same text can be one round or several, or one round in two ways. */
function isAmbiguousRound(round: Tree): boolean {
  switch (round.kind) {
    case 'capture':
      return isAmbiguousRound(round.body);
    case 'repeat':
      return round.max > Math.max(round.min, 1) || isAmbiguousRound(round.body);
    case 'choice':
      return round.parts.some(
        (part) =>
          isAmbiguousRound(part) ||
          (lengthOf(part)[1] === 1 &&
            round.parts.some((other) => other !== part && lengthOf(other)[0] > 0 && swallows(part, other))),
      );
    case 'sequence':
      return round.parts.some(
        (part) =>
          isAmbiguousRound(part) && round.parts.every((other) => other === part || swallows(part, other)),
      );
    case 'set':
    case 'anchor':
    case 'atomic':
    case 'reference':
    case 'look':
      return false;
  }
}

/** Whether `other` can match with only characters that `tree` takes too. */
function swallows(tree: Tree, other: Tree): boolean {
  if (other.kind === 'set') {
    const own = other.set.kind === 'range' ? [other.set.from, ...SAMPLE] : SAMPLE;
    const shared = own.filter((codePoint) => contains(other.set, codePoint));
    return someNode(
      tree,
      (node) => node.kind === 'set' && shared.some((codePoint) => contains(node.set, codePoint)),
    );
  }
  if (other.kind === 'repeat' && other.min === 0) return true;
  const parts = childrenOf(other);
  if (other.kind === 'choice') return parts.some((part) => swallows(tree, part));
  return other.kind !== 'look' && parts.length > 0 && parts.every((part) => swallows(tree, part));
}
