import type { Kernel } from './kernel/kernel.js';
import { type Automaton, TOO_LARGE } from '../../language/patterns/automaton.js';
import { CodePointCache } from '../../language/patterns/code-point-cache.js';
import { QUOTE } from '../../sources/delimited/record-splitter.js';

/** The step is not in the table. Every step from here leads here, so a loop need not test for it. */
export const MISS = 0;

const MOST_STATES = 4096;

/**
 * Several automata run as one, whose states and steps are made when a value first needs them. The kernel's table
 * gets the steps on ASCII bytes, but for the quote, which a field may hold doubled.
 */
export class Product {
  readonly start: number;
  /** Whether a state could not be made. The values that need it stay without a verdict. */
  isFull = false;
  private readonly members = new Map<number, readonly number[]>();
  private readonly statesByKey = new Map<string, number>();
  private readonly classes: CodePointCache;
  private readonly bytesOfClass: number[][] = [];
  /** By class, then by state. */
  private readonly steps: Map<number, number>[] = [];

  constructor(
    private readonly kernel: Kernel,
    private readonly automata: readonly Automaton[],
    private readonly verdictOf: (accepted: readonly boolean[]) => number,
  ) {
    const classesByKey = new Map<string, number>();
    this.classes = new CodePointCache((codePoint) => {
      const key = automata.map((automaton) => automaton.classOf(codePoint)).join();
      if (!classesByKey.has(key)) classesByKey.set(key, this.steps.push(new Map()) - 1);
      return classesByKey.get(key) ?? 0;
    });
    for (let byte = 0; byte < 0x80; byte++) {
      if (byte !== QUOTE) (this.bytesOfClass[this.classes.get(byte)] ??= []).push(byte);
    }
    this.start = this.stateOf(automata.map(({ start }) => start));
  }

  step(state: number, codePoint: number): number {
    const group = this.classes.get(codePoint);
    const known = this.steps[group].get(state);
    if (known !== undefined) return known;
    const members = this.members.get(state);
    if (this.isFull || members === undefined) return MISS;
    const next = this.stateOf(
      this.automata.map((automaton, index) => automaton.step(members[index], codePoint)),
    );
    for (const byte of this.bytesOfClass[group] ?? []) this.kernel.table[state + byte] = next;
    this.steps[group].set(state, next);
    return next;
  }

  /** Gives its rows back. It must not be used again. */
  release(): void {
    for (const state of this.members.keys()) this.kernel.freeRow(state);
    this.kernel.loops.forgetWideSteps();
    this.members.clear();
  }

  private stateOf(members: readonly number[]): number {
    const key = members.join();
    const known = this.statesByKey.get(key);
    if (known !== undefined) return known;
    const state =
      this.members.size < MOST_STATES && !members.includes(TOO_LARGE) ? this.kernel.takeRow() : undefined;
    this.isFull = state === undefined;
    if (state === undefined) return MISS;
    this.members.set(state, members);
    this.statesByKey.set(key, state);
    this.kernel.table[state + this.kernel.verdictColumn] = this.verdictOf(
      this.automata.map((automaton, index) => automaton.accepts(members[index])),
    );
    return state;
  }
}
