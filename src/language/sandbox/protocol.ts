export interface ScriptFunction {
  /** A function expression that takes `value`, `input1` and `row`. */
  readonly code: string;
  /** Whether globals have to be cleared after each record. */
  readonly mayLeaveGlobals: boolean;
}

/** Values joined into one string, because cloning each one would cost more than judging it. */
export interface PackedColumn {
  readonly text: string;
  /** Value `i` runs from `offsets[i]` to `offsets[i + 1]`. */
  readonly offsets: Uint32Array;
}

/** A column, or the message for a name that has none. */
export type ColumnReply = PackedColumn | string;

export interface Batch {
  readonly values: PackedColumn;
  /** The columns that the script has been seen to read. It asks for any other when it needs it. */
  readonly columns: readonly (readonly [string, PackedColumn])[];
  readonly rowNames: readonly string[];
}

export type NonVerdict = readonly [
  index: number,
  kind: 'threw' | 'gave' | 'gave-text' | 'unknown-name',
  text: string,
];

export interface Judged {
  readonly kind: 'judged';
  readonly passed: Uint8Array;
  readonly nonVerdicts: readonly NonVerdict[];
}

export interface Stopped {
  readonly kind: 'stopped';
  readonly limit: 'time' | 'memory';
  /** Null when the record cannot be told: the process crashed, or was running what promises had left to do. */
  readonly index: number | null;
}

export interface JudgeRequest {
  readonly kind: 'judge';
  readonly script: ScriptFunction;
  readonly now: number | null;
  readonly batch: Batch;
}

export type ParentMessage = JudgeRequest | { readonly kind: 'column'; readonly reply: ColumnReply };

export type ChildMessage =
  | Judged
  | Stopped
  | { readonly kind: 'ready' }
  | { readonly kind: 'not-installed' }
  | { readonly kind: 'need-column'; readonly name: string };
