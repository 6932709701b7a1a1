import { ANY, type CharSet, union } from './char-set.js';
import {
  type Anchor,
  hasAtomicRounds,
  lengthOf,
  LINE_BREAK,
  type Repeat,
  setTree,
  someNode,
  type Tree,
} from './tree.js';

const ACCEPT = 0;
export const CONSUME = 1;
export const SPLIT = 2;
export const ASSERT = 3;

/** The accepting node is always the first. */
export const ACCEPT_NODE = 0;

/** How far patterns of a list share their first parts; it bounds the recursion. */
const MAX_SHARED_PREFIX = 32;

/** About how many nodes a tree needs, or Infinity if no automaton has its meaning. */
export function nodeCount(tree: Tree): number {
  switch (tree.kind) {
    case 'set':
    case 'anchor':
      return 1;
    case 'sequence':
    case 'choice':
      return tree.parts.reduce((sum, part) => sum + nodeCount(part), 1);
    case 'capture':
      return nodeCount(tree.body);
    case 'repeat': {
      const rounds = tree.max === Infinity ? tree.min + 1 : Math.max(tree.max, 1);
      return dependsOnOrder(tree) ? Infinity : rounds * (nodeCount(tree.body) + 1);
    }
    case 'atomic':
    case 'look':
    case 'reference':
      return Infinity;
  }
}

/** Java does not split a CR LF that a round has taken, and ends a repeat at its first empty round. */
function dependsOnOrder(repeat: Repeat): boolean {
  const { body, min } = repeat;
  if (hasAtomicRounds(repeat)) return someNode(body, (node) => node === LINE_BREAK);
  return min > 1 && lengthOf(body)[0] === 0 && someNode(body, (node) => node.kind === 'anchor');
}

function startsAnchored(tree: Tree): boolean {
  if (tree.kind === 'capture') return startsAnchored(tree.body);
  if (tree.kind === 'choice') return tree.parts.every(startsAnchored);
  if (tree.kind === 'sequence') return tree.parts.slice(0, 1).some(startsAnchored);
  return tree.kind === 'anchor' && tree.anchor === 'start';
}

/** A Thompson automaton for several patterns at once. Nodes are indexes into parallel arrays. */
export class Nfa {
  readonly kinds: number[] = [ACCEPT];
  readonly nexts: number[] = [ACCEPT_NODE];
  /** By kind of node: an index into `sets`, the second way on, or an index into `anchors`. */
  readonly operands: number[] = [0];
  readonly sets: CharSet[] = [];
  readonly anchors: Anchor[] = [];
  readonly start: number;
  private readonly setsByText = new Map<string, number>();
  private readonly setsByIdentity = new Map<CharSet, number>();

  constructor(
    trees: readonly Tree[],
    readonly anywhere: boolean,
  ) {
    const partsOf = (tree: Tree): readonly Tree[] => (tree.kind === 'sequence' ? tree.parts : [tree]);
    const floats = (tree: Tree): boolean => anywhere && !startsAnchored(tree);
    const entries = this.share(trees.filter((tree) => !floats(tree)).map(partsOf), 0);
    const floating = this.share(trees.filter(floats).map(partsOf), 0);
    if (floating.length > 0) entries.push(this.loop(setTree(ANY), this.either(floating)));
    this.start = entries.length > 0 ? this.either(entries) : this.build(setTree(union([])), ACCEPT_NODE);
  }

  /** Merges common beginnings, so that a list of thousands does not mean thousands of live nodes. */
  private share(sequences: readonly (readonly Tree[])[], depth: number): number[] {
    const entries: number[] = [];
    const byHead = new Map<number | string, (readonly Tree[])[]>();
    for (const parts of sequences) {
      const head = depth < MAX_SHARED_PREFIX ? parts.at(depth) : undefined;
      if (head && sequences.length > 1) {
        const key = head.kind === 'set' ? this.setIndex(head.set) : JSON.stringify(head);
        if (!byHead.get(key)?.push(parts)) byHead.set(key, [parts]);
      } else {
        entries.push(this.build({ kind: 'sequence', parts: parts.slice(depth) }, ACCEPT_NODE));
      }
    }
    for (const group of byHead.values()) {
      entries.push(this.build(group[0][depth], this.either(this.share(group, depth + 1))));
    }
    return entries;
  }

  private build(tree: Tree, next: number): number {
    switch (tree.kind) {
      case 'set':
        return this.add(CONSUME, next, this.setIndex(tree.set));
      case 'anchor':
        if (!this.anchors.includes(tree.anchor)) this.anchors.push(tree.anchor);
        return this.add(ASSERT, next, this.anchors.indexOf(tree.anchor));
      case 'sequence':
        return tree.parts.reduceRight((rest, part) => this.build(part, rest), next);
      case 'choice':
        return this.either(tree.parts.map((part) => this.build(part, next)));
      case 'capture':
        return this.build(tree.body, next);
      case 'repeat':
        return this.repeat(tree, next);
      case 'atomic':
      case 'look':
      case 'reference':
        throw new TypeError(`A ${tree.kind} has no automaton.`);
    }
  }

  private repeat({ body, min, max }: Repeat, next: number): number {
    let entry = max === Infinity ? this.loop(body, next) : next;
    for (let round = min; round < max && max !== Infinity; round++) {
      entry = this.add(SPLIT, this.build(body, entry), next);
    }
    for (let round = 0; round < min; round++) entry = this.build(body, entry);
    return entry;
  }

  private loop(body: Tree, next: number): number {
    const split = this.add(SPLIT, next, next);
    this.nexts[split] = this.build(body, split);
    return split;
  }

  private either(entries: readonly number[]): number {
    return entries.reduce((first, second) => this.add(SPLIT, first, second));
  }

  private add(kind: number, next: number, operand: number): number {
    this.nexts.push(next);
    this.operands.push(operand);
    return this.kinds.push(kind) - 1;
  }

  private setIndex(set: CharSet): number {
    let index = this.setsByIdentity.get(set);
    if (index !== undefined) return index;
    const text = JSON.stringify(set);
    index = this.setsByText.get(text) ?? this.sets.push(set) - 1;
    this.setsByText.set(text, index);
    this.setsByIdentity.set(set, index);
    return index;
  }
}
