/** What `step` returns when the next state would make the automaton too large. */
export const TOO_LARGE = -1;

/**
 * A deterministic automaton over code points that may make its states as they are first reached.
 * States are small whole numbers, and stay valid for the automaton's life.
 */
export interface Automaton {
  readonly start: number;
  step(state: number, codePoint: number): number;
  /** The verdict on a value that ends in this state. */
  accepts(state: number): boolean;
  /** Code points of one class take the same step from every state. */
  classOf(codePoint: number): number;
}
