import { type CharSet, range, VERTICAL_SPACE } from './char-set.js';
import type { CaseMode } from './letter-case.js';

export type Anchor =
  | 'start'
  | 'end'
  | 'line-start'
  | 'line-end'
  | 'last-line-end'
  | 'unix-line-start'
  | 'unix-line-end'
  | 'unix-last-line-end'
  | 'boundary'
  | 'no-boundary'
  | 'unicode-boundary'
  | 'no-unicode-boundary';

export interface Repeat {
  readonly kind: 'repeat';
  readonly body: Tree;
  readonly min: number;
  readonly max: number;
  readonly lazy: boolean;
}

export interface Look {
  readonly kind: 'look';
  readonly body: Tree;
  readonly negated: boolean;
  /** Java steps back by UTF-16 units, unless the rest of the pattern holds a character of two. */
  readonly behind: false | 'units' | 'code-points';
}

/** A parsed pattern. Flags are already applied, and possessive repeats are atomic groups. */
export type Tree =
  | { readonly kind: 'set'; readonly set: CharSet }
  | { readonly kind: 'anchor'; readonly anchor: Anchor }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Tree[] }
  | { readonly kind: 'capture'; readonly group: number; readonly body: Tree }
  | { readonly kind: 'atomic'; readonly body: Tree }
  | { readonly kind: 'reference'; readonly group: number; readonly caseMode: CaseMode }
  | Repeat
  | Look;

export const setTree = (set: CharSet): Tree => ({ kind: 'set', set });

export const LINE_BREAK: Tree = {
  kind: 'choice',
  parts: [{ kind: 'sequence', parts: [setTree(range(13)), setTree(range(10))] }, setTree(VERTICAL_SPACE)],
};

export function childrenOf(tree: Tree): readonly Tree[] {
  if ('parts' in tree) return tree.parts;
  return 'body' in tree ? [tree.body] : [];
}

export function someNode(tree: Tree, test: (node: Tree) => boolean): boolean {
  return test(tree) || childrenOf(tree).some((child) => someNode(child, test));
}

/** The fewest and the most characters that a tree can match. */
export function lengthOf(tree: Tree): readonly [min: number, max: number] {
  switch (tree.kind) {
    case 'set':
      return [1, 1];
    case 'anchor':
    case 'look':
      return [0, 0];
    case 'reference':
      return [0, Infinity];
    case 'capture':
    case 'atomic':
      return lengthOf(tree.body);
    case 'sequence':
      return tree.parts.map(lengthOf).reduce(([a, b], [c, d]) => [a + c, b + d], [0, 0]);
    case 'choice':
      return tree.parts.map(lengthOf).reduce(([a, b], [c, d]) => [Math.min(a, c), Math.max(b, d)]);
    case 'repeat': {
      const [min, max] = lengthOf(tree.body);
      return [min && tree.min && min * tree.min, max && tree.max && max * tree.max];
    }
  }
}

function offersNoChoice(tree: Tree): boolean {
  if (tree === LINE_BREAK || tree.kind === 'look') return true;
  if (tree.kind === 'choice' || (tree.kind === 'repeat' && tree.min !== tree.max)) return false;
  return childrenOf(tree).every(offersNoChoice);
}

/** Java never goes back into a finished round of a group in which it sees no choice. */
export function hasAtomicRounds(repeat: Repeat): boolean {
  return !isOptional(repeat) && offersNoChoice(repeat.body);
}

function isOptional({ min, max }: Repeat): boolean {
  return min === 0 && max === 1;
}

/** Java's look-behind cannot measure a back-reference, nor a repeated group that offers a choice. */
export function isMeasurable(tree: Tree): boolean {
  if (tree.kind === 'look') return true;
  if (tree.kind === 'reference') return false;
  if (tree.kind === 'repeat' && tree.body.kind !== 'atomic') {
    if (!isOptional(tree) && !offersNoChoice(tree.body)) return false;
  }
  return childrenOf(tree).every(isMeasurable);
}
