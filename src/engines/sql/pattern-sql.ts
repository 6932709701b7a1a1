import { type CharSet, contains } from '../../patterns/char-set.js';
import { nodeCount } from '../../patterns/nfa.js';
import { parsePattern } from '../../patterns/parse.js';
import { compilePatterns } from '../../patterns/pattern.js';
import { someNode, type Tree } from '../../patterns/tree.js';
import type { Dialect } from '../../sql/dialect.js';

const LAST_CODE_POINT = 0x10ffff;

/** Unicode properties are spelt out as far as Cyrillic, since the back ends' own tables differ from ours. */
const SPELT_OUT = 0x530;

/** RE2 refuses longer repeats, and larger programs. */
const MOST_NODES = 1000;
const MOST_SIZE = 400_000;

const hex = (codePoint: number): string => `\\x{${codePoint.toString(16)}}`;
const literal = (codePoint: number): string =>
  /[A-Za-z0-9]/.test(String.fromCodePoint(codePoint)) ? String.fromCodePoint(codePoint) : hex(codePoint);

const BEYOND_SPELT_OUT = `[${hex(SPELT_OUT)}-${hex(LAST_CODE_POINT)}]`;
const LINE_END = '[\\x{a}\\x{d}\\x{85}\\x{2028}\\x{2029}]';

/** A pattern in the syntax that RE2 and Java share. It has Java's meaning except on a value that holds one of `doubts`. */
export interface SharedPattern {
  readonly source: string;
  readonly doubts: readonly string[];
}

export function sharedPattern(
  sources: readonly string[],
  anywhere: boolean,
  dialect: Dialect,
): SharedPattern | undefined {
  const tree: Tree = { kind: 'choice', parts: sources.map(parsePattern) };
  if (nodeCount(tree) > MOST_NODES || compilePatterns(sources, anywhere).automaton === null) return undefined;
  if (someNode(tree, (node) => node.kind === 'anchor' && !/^(start|end|.*last-line-end)$/.test(node.anchor)))
    return undefined;
  if (!dialect.matchesInLinearTime && mayBacktrackBadly(tree)) return undefined;
  const doubts = new Set<string>();
  const source = print(tree, doubts);
  if (source.length * nodeCount(tree) > MOST_SIZE) return undefined;
  return { source: anywhere ? source : `\\A${source}\\z`, doubts: [...doubts] };
}

function mayBacktrackBadly(tree: Tree): boolean {
  const varies = (node: Tree): boolean =>
    node.kind === 'choice' || (node.kind === 'repeat' && node.min !== node.max);
  let loops = 0;
  return someNode(
    tree,
    (node) =>
      node.kind === 'repeat' &&
      node.max > 1 &&
      (someNode(node.body, varies) || (node.max - node.min > 16 && ++loops > 3)),
  );
}

function print(tree: Tree, doubts: Set<string>): string {
  switch (tree.kind) {
    case 'set':
      if (hasProperty(tree.set)) doubts.add(BEYOND_SPELT_OUT);
      return printSet(tree.set);
    case 'anchor':
      if (tree.anchor.endsWith('last-line-end')) doubts.add(LINE_END);
      return tree.anchor === 'start' ? '\\A' : '\\z';
    case 'sequence':
      return tree.parts.map((part) => print(part, doubts)).join('');
    case 'choice':
      return `(?:${tree.parts.map((part) => print(part, doubts)).join('|')})`;
    case 'capture':
      return print(tree.body, doubts);
    case 'repeat': {
      const body = print(tree.body, doubts);
      return `${tree.body.kind === 'set' ? body : `(?:${body})`}{${tree.min},${tree.max === Infinity ? '' : tree.max}}`;
    }
    default:
      throw new Error(`A pattern that has an automaton cannot hold a ${tree.kind}.`);
  }
}

function leaves(set: CharSet): CharSet[] {
  if (set.kind === 'complement') return leaves(set.set);
  return 'sets' in set ? set.sets.flatMap(leaves) : [set];
}

function hasProperty(set: CharSet): boolean {
  return leaves(set).some(({ kind }) => kind === 'property');
}

/** Membership changes only at the ends of ranges, so only those need testing. */
export function printSet(set: CharSet): string {
  const edges = hasProperty(set)
    ? Array.from({ length: SPELT_OUT }, (_, codePoint) => codePoint)
    : leaves(set).flatMap((leaf) => (leaf.kind === 'range' ? [leaf.from, leaf.to + 1] : []));
  const starts = [...new Set([0, ...edges])].filter((edge) => edge <= LAST_CODE_POINT).sort((a, b) => a - b);
  const ranges: [number, number][] = [];
  starts.forEach((from, index) => {
    const to = (starts[index + 1] ?? LAST_CODE_POINT + 1) - 1;
    const last = ranges.at(-1);
    if (!contains(set, from)) return;
    if (last?.[1] === from - 1) last[1] = to;
    else ranges.push([from, to]);
  });
  if (ranges.length === 0) return `[^${hex(0)}-${hex(LAST_CODE_POINT)}]`;
  if (ranges.length === 1 && ranges[0][0] === ranges[0][1]) return literal(ranges[0][0]);
  return `[${ranges.map(([from, to]) => (from === to ? literal(from) : `${literal(from)}-${literal(to)}`)).join('')}]`;
}
