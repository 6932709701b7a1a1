import { Alphabet } from './alphabet.js';
import { type Automaton, TOO_LARGE } from './automaton.js';
import { SlowPatternError, stepsAllowed } from './budget.js';
import type { Nfa } from './nfa.js';
import { type Configuration, DEAD, MATCHED, Simulation } from './simulation.js';

const MAX_STATES = 100_000;
const MAX_STORED_THREADS = 4_000_000;
const MAX_RARE_STEPS = 1_000_000;
/** Columns of the table for classes met beyond ASCII; steps on still more classes go in a map. */
const SPARE_COLUMNS = 16;

// Nothing that follows can change the verdict in these two states.
const DEAD_STATE = 0;
const MATCHED_STATE = 1;
const UNKNOWN = -2;

/** Makes each state of the deterministic automaton when a value first reaches it. */
export class Dfa implements Automaton {
  readonly start: number;
  private readonly alphabet: Alphabet;
  private readonly simulation: Simulation;
  private readonly asciiClasses: Uint8Array;
  private readonly columns: number;
  private table: Int32Array;
  private readonly rareSteps = new Map<number, number>();
  private readonly configurations: Configuration[] = [DEAD, MATCHED];
  private readonly verdicts: (boolean | undefined)[] = [false, true];
  private readonly statesByKey = new Map<string, number>();
  private storedThreads = 0;

  constructor(nfa: Nfa) {
    this.alphabet = new Alphabet(nfa);
    this.simulation = new Simulation(nfa);
    this.asciiClasses = new Uint8Array(128).map((_, codePoint) => this.classOf(codePoint));
    this.columns = this.alphabet.classes.length + SPARE_COLUMNS;
    this.table = new Int32Array(this.columns * 16).fill(UNKNOWN);
    this.start = this.stateOf(this.simulation.start);
  }

  classOf(codePoint: number): number {
    return this.alphabet.indexes.get(codePoint);
  }

  accepts(state: number): boolean {
    return (this.verdicts[state] ??= this.simulation.accepts(this.configurations[state]));
  }

  step(state: number, codePoint: number): number {
    if (state <= MATCHED_STATE) return state;
    const column = this.classOf(codePoint);
    const inTable = column < this.columns;
    const cell = inTable ? state * this.columns + column : column * MAX_STATES + state;
    const known = inTable ? this.table[cell] : (this.rareSteps.get(cell) ?? UNKNOWN);
    if (known !== UNKNOWN) return known;
    const next = this.stateOf(this.advance(this.configurations[state], codePoint));
    if (inTable) this.table[cell] = next;
    else if (this.rareSteps.size < MAX_RARE_STEPS) this.rareSteps.set(cell, next);
    return next;
  }

  test(value: string): boolean {
    const { asciiClasses, columns } = this;
    let { table, start: state } = this;
    this.simulation.steps = 0;
    for (let index = 0; index < value.length && state > MATCHED_STATE; index++) {
      const unit = value.charCodeAt(index);
      let next = unit < 128 ? table[state * columns + asciiClasses[unit]] : UNKNOWN;
      if (next < 0) {
        const codePoint = value.codePointAt(index)!;
        next = this.step(state, codePoint);
        if (next === TOO_LARGE) return this.testUncached(state, value.slice(index));
        this.checkBudget(value);
        if (codePoint > 0xffff) index++;
        table = this.table;
      }
      state = next;
    }
    return this.accepts(state);
  }

  private testUncached(state: number, rest: string): boolean {
    let configuration = this.configurations[state];
    for (const character of rest) {
      configuration = this.advance(configuration, character.codePointAt(0)!);
      if (configuration === DEAD || configuration === MATCHED) break;
      this.checkBudget(rest);
    }
    return this.simulation.accepts(configuration);
  }

  /** Time is linear in the value, but thousands of live nodes over megabytes would still hang. */
  private checkBudget(value: string): void {
    if (this.simulation.steps > 2 * stepsAllowed(value)) throw new SlowPatternError();
  }

  private advance(from: Configuration, codePoint: number): Configuration {
    return this.simulation.advance(from, this.alphabet.classes[this.classOf(codePoint)]);
  }

  private stateOf(configuration: Configuration): number {
    if (configuration === DEAD) return DEAD_STATE;
    if (configuration === MATCHED) return MATCHED_STATE;
    const threads = Int32Array.from(new Set(configuration.threads)).sort();
    const key = `${configuration.before}:${Buffer.from(threads.buffer).toString('latin1')}`;
    const known = this.statesByKey.get(key);
    if (known !== undefined) return known;
    const state = this.configurations.length;
    if (state >= MAX_STATES || this.storedThreads > MAX_STORED_THREADS) return TOO_LARGE;
    if (state * this.columns >= this.table.length) {
      const larger = new Int32Array(this.table.length * 2).fill(UNKNOWN);
      larger.set(this.table);
      this.table = larger;
    }
    this.storedThreads += configuration.threads.length;
    this.statesByKey.set(key, state);
    this.configurations.push(configuration);
    this.verdicts.push(undefined);
    return state;
  }
}
