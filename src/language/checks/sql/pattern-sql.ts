import type { Dialect } from '../../../model/dialect.js';
import { nodeCount } from '../../patterns/nfa.js';
import { parsePattern } from '../../patterns/parse.js';
import { compilePatterns } from '../../patterns/pattern.js';
import { someNode, type Tree } from '../../patterns/tree.js';
import { BEYOND_SPELT_OUT, hasProperty, printSet } from './print-set.js';

const MOST_TEXTS = 4;
/** A shorter text is in too many values to tell much. */
const LEAST_LENGTH = 3;

type Texts = readonly string[];

const shortest = (texts: Texts): number => Math.min(...texts.map(({ length }) => length));
const few = (texts: Texts): Texts | undefined => (texts.length <= MOST_TEXTS ? texts : undefined);

/** RE2 refuses longer repeats, and larger programs. */
const MOST_NODES = 1000;
const MOST_SIZE = 400_000;

const LINE_END = '[\\x{a}\\x{d}\\x{85}\\x{2028}\\x{2029}]';

/** A pattern in the syntax that RE2 and Java share. It has Java's meaning except on a value that holds one of `doubts`. */
interface SharedPattern {
  readonly source: string;
  readonly doubts: readonly string[];
  readonly required: readonly string[] | undefined;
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
  const source = print(tree, doubts, dialect);
  if (source.length * nodeCount(tree) > MOST_SIZE) return undefined;
  return {
    source: anywhere ? source : `\\A${source}\\z`,
    doubts: [...doubts],
    required: requiredTexts(tree),
  };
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

function print(tree: Tree, doubts: Set<string>, dialect: Dialect): string {
  switch (tree.kind) {
    case 'set':
      if (hasProperty(tree.set)) doubts.add(BEYOND_SPELT_OUT);
      return printSet(tree.set, dialect);
    case 'anchor':
      if (tree.anchor.endsWith('last-line-end')) doubts.add(LINE_END);
      return tree.anchor === 'start' ? '\\A' : '\\z';
    case 'sequence':
      return tree.parts.map((part) => print(part, doubts, dialect)).join('');
    case 'choice':
      if (tree.parts.length === 1) return print(tree.parts[0], doubts, dialect);
      return `(?:${tree.parts.map((part) => print(part, doubts, dialect)).join('|')})`;
    case 'capture':
      return print(tree.body, doubts, dialect);
    case 'repeat': {
      const body = print(tree.body, doubts, dialect);
      return `${tree.body.kind === 'set' ? body : `(?:${body})`}{${tree.min},${tree.max === Infinity ? '' : tree.max}}`;
    }
    default:
      throw new Error(`A pattern that has an automaton cannot hold a ${tree.kind}.`);
  }
}

/** A few pieces of plain ASCII, one of which is in every match, if the pattern has such. */
function requiredTexts(tree: Tree): Texts | undefined {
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
