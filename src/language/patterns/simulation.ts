import type { CharacterClass } from './alphabet.js';
import { anchorHolds, EDGE, LINE_FEED, onlyOnLastLine, RETURN, traitsAfter } from './anchors.js';
import { ACCEPT_NODE, ASSERT, CONSUME, type Nfa, SPLIT } from './nfa.js';

// `$` holds before a line break only if the value ends there, which is not known until later.
// So a thread is a node (high bits) with a limit on the rest of the value (low two bits).
const ANY_REST = 0;
const THIS_AND_LINE_FEED = 1;
const THIS_ONLY = 2;
const NO_REST = 3;

/** Everything the automaton knows between two characters. */
export interface Configuration {
  readonly threads: readonly number[];
  readonly before: number;
}

export const DEAD: Configuration = { threads: [], before: 0 };
export const MATCHED: Configuration = { threads: [ACCEPT_NODE], before: 0 };

const END: CharacterClass = { sets: [], traits: EDGE };

/** Moves all threads of an automaton over one character at a time. */
export class Simulation {
  readonly start: Configuration;
  /** Nodes visited so far. */
  steps = 0;
  // A mark equal to `round` is set, which saves clearing these for each character.
  private round = 0;
  private readonly visited: Float64Array;
  private readonly holding: Float64Array;

  constructor(private readonly nfa: Nfa) {
    this.start = { threads: [nfa.start << 2], before: EDGE };
    this.visited = new Float64Array(nfa.kinds.length * 3);
    this.holding = new Float64Array(nfa.sets.length);
  }

  accepts(from: Configuration): boolean {
    return this.advance(from, END) === MATCHED;
  }

  advance({ threads, before }: Configuration, { sets, traits }: CharacterClass): Configuration {
    const { visited, holding } = this;
    const { kinds, nexts, operands, anchors, anywhere } = this.nfa;
    const round = ++this.round;
    for (const set of sets) holding[set] = round;
    const pending = this.survivors(threads, traits);
    const moved: number[] = [];
    for (let thread = pending.pop(); thread !== undefined; thread = pending.pop()) {
      const node = thread >> 2;
      const limit = thread & 3;
      this.steps++;
      if (visited[node * 3 + limit] === round) continue;
      visited[node * 3 + limit] = round;
      const next = nexts[node] << 2;
      const limitAfter = limit === THIS_ONLY ? NO_REST : limit;
      if (kinds[node] === CONSUME) {
        if (holding[operands[node]] === round) moved.push(next | limitAfter);
      } else if (kinds[node] === SPLIT) {
        pending.push(next | limit, (operands[node] << 2) | limit);
      } else if (kinds[node] === ASSERT) {
        const anchor = anchors[operands[node]];
        if (!anchorHolds(anchor, before, traits)) continue;
        const lastLine = traits & RETURN ? THIS_AND_LINE_FEED : THIS_ONLY;
        pending.push(next | (onlyOnLastLine(anchor) ? Math.max(limit, lastLine) : limit));
      } else if (traits === EDGE || (anywhere && limit === ANY_REST)) {
        return MATCHED;
      } else if (anywhere) {
        moved.push(next | limitAfter);
      }
    }
    return moved.length === 0 ? DEAD : { threads: moved, before: traitsAfter(before, traits) };
  }

  /** The threads whose limit allows the coming character. */
  private survivors(threads: readonly number[], traits: number): number[] {
    const survivors: number[] = [];
    for (const thread of threads) {
      const limit = thread & 3;
      if (limit === ANY_REST || traits === EDGE) survivors.push(thread & ~3);
      else if (limit === THIS_AND_LINE_FEED && traits & LINE_FEED) {
        survivors.push((thread & ~3) | THIS_ONLY);
      }
    }
    return survivors;
  }
}
