import { type Automaton, TOO_LARGE } from '../../patterns/automaton.js';
import { CodePointCache } from '../../patterns/code-point-cache.js';
import { QUOTE } from '../../tables/delimited/record-splitter.js';

/** A state is where its row starts in the table: a step for each byte, then at this place its verdict. */
export const VERDICT = 256;

/** With rows of a power of two, the steps on one byte would all compete for the same lines of the cache. */
const ROW = 272;

/** The step is not in the table. Every step from here leads here, so a loop need not test for it. */
export const MISS = 0;

const MOST_STATES = 4096;

/** How many more states all the products of a scanner may make. Each takes 1 KiB. */
export interface StateBudget {
  left: number;
}

/** Several automata run as one, whose states and steps are made when a value first needs them. */
export class Product {
  /**
   * Steps on ASCII bytes, but for the quote, which a field may hold doubled. It never grows, so a loop can hold
   * on to it; the system gives it memory only as rows are written.
   */
  readonly table = new Int32Array(MOST_STATES * ROW);
  readonly start: number;
  /** Whether a state could not be made. The values that need it stay without a verdict. */
  isFull = false;
  private readonly members: (readonly number[])[] = [[]];
  private readonly statesByKey = new Map<string, number>();
  private readonly classes: CodePointCache;
  private readonly bytesOfClass: number[][] = [];
  /** By class, then by the state's number. */
  private readonly steps: number[][] = [];

  constructor(
    private readonly automata: readonly Automaton[],
    private readonly verdictOf: (accepted: readonly boolean[]) => number,
    private readonly budget: StateBudget,
  ) {
    const classesByKey = new Map<string, number>();
    this.classes = new CodePointCache((codePoint) => {
      const key = automata.map((automaton) => automaton.classOf(codePoint)).join();
      if (!classesByKey.has(key)) classesByKey.set(key, this.steps.push([]) - 1);
      return classesByKey.get(key) ?? 0;
    });
    for (let byte = 0; byte < 0x80; byte++) {
      if (byte !== QUOTE) (this.bytesOfClass[this.classes.get(byte)] ??= []).push(byte);
    }
    this.start = this.stateOf(automata.map(({ start }) => start));
  }

  step(state: number, codePoint: number): number {
    const group = this.classes.get(codePoint);
    const known = this.steps[group][state / ROW] as number | undefined;
    if (known !== undefined) return known;
    if (this.isFull || state === MISS) return MISS;
    const members = this.members[state / ROW];
    const next = this.stateOf(
      this.automata.map((automaton, index) => automaton.step(members[index], codePoint)),
    );
    for (const byte of this.bytesOfClass[group] ?? []) this.table[state + byte] = next;
    return (this.steps[group][state / ROW] = next);
  }

  /** Gives its states back to the budget. It must not be used again. */
  release(): void {
    this.budget.left += this.members.length - 1;
  }

  private stateOf(members: readonly number[]): number {
    const key = members.join();
    const known = this.statesByKey.get(key);
    if (known !== undefined) return known;
    const number = this.members.length;
    this.isFull = number === MOST_STATES || this.budget.left === 0 || members.includes(TOO_LARGE);
    if (this.isFull) return MISS;
    this.budget.left--;
    this.members.push(members);
    this.table[number * ROW + VERDICT] = this.verdictOf(
      this.automata.map((automaton, index) => automaton.accepts(members[index])),
    );
    this.statesByKey.set(key, number * ROW);
    return number * ROW;
  }
}
