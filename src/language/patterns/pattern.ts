import type { Automaton } from './automaton.js';
import { Backtracker } from './backtracker.js';
import { Dfa } from './dfa.js';
import { Nfa, nodeCount } from './nfa.js';
import { parsePattern } from './parse.js';
import { Program } from './program.js';
import { PatternSyntaxError } from './scanner.js';
import type { Tree } from './tree.js';

export { SlowPatternError } from './budget.js';

// An automaton spells out counted repeats. Past these sizes the backtracker counts them instead.
const MAX_PATTERN_NODES = 250_000;
const MAX_LIST_NODES = 2_000_000;

export interface Matcher {
  /** Throws SlowPatternError when one value takes too much work. */
  test(value: string): boolean;
  /** Gives the same verdicts as `test`. Null when any pattern needs backtracking. */
  readonly automaton: Automaton | null;
}

/** Why a Java pattern cannot be used, as sentences for its author; undefined if it can. */
export function patternFault(source: string): string | undefined {
  try {
    parsePattern(source);
    return undefined;
  } catch (error) {
    if (error instanceof PatternSyntaxError) return error.message;
    throw error;
  }
}

/** Matches a value that any one of the patterns matches. None may have a `patternFault`. */
export function compilePatterns(sources: readonly string[], anywhere: boolean): Matcher {
  const regular: Tree[] = [];
  const programs: Program[] = [];
  let nodesLeft = MAX_LIST_NODES;
  for (const source of new Set(sources)) {
    const tree = parsePattern(source);
    const nodes = nodeCount(tree);
    if (nodes <= Math.min(MAX_PATTERN_NODES, nodesLeft)) {
      regular.push(tree);
      nodesLeft -= nodes;
    } else {
      programs.push(new Program(tree, anywhere));
    }
  }
  const dfa = new Dfa(new Nfa(regular, anywhere));
  if (programs.length === 0) return { test: (value) => dfa.test(value), automaton: dfa };
  const backtracker = new Backtracker(programs, anywhere);
  return { test: (value) => dfa.test(value) || backtracker.test(value), automaton: null };
}
