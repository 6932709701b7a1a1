/** Something wrong, or doubtful, in the rules or in the way a file was read. */
export interface Diagnostic {
  /** Stable and in kebab case, such as `unknown-check`. */
  readonly code: string;
  /** What is wrong and what to do, in whole sentences. */
  readonly message: string;
  /** Such as `Rules!I7` or `data.csv:12`. */
  readonly place: string | null;
}

/** The run could not be made or finished. The message says what happened, then what to do. */
export class EdqCheckError extends Error {
  override readonly name = 'EdqCheckError';

  constructor(
    /** Stable and in kebab case, such as `faulty-rules`. */
    readonly code: string,
    message: string,
    /** Each separate fault, when there are several to report together. */
    readonly diagnostics: readonly Diagnostic[] = [],
  ) {
    super([message, ...diagnostics.map(describe)].join('\n'));
  }
}

function describe({ place, message }: Diagnostic): string {
  return `  ${place === null ? '' : `${place}: `}${message}`;
}

/** One input cannot be read. Unlike any other error, this leaves the other inputs of a run to be checked. */
export class InputError extends EdqCheckError {
  constructor(
    readonly input: string,
    cause: EdqCheckError,
  ) {
    super(cause.code, '', cause.diagnostics);
    this.message = cause.message;
  }
}

export function asInputError(input: string, error: unknown): unknown {
  return error instanceof EdqCheckError ? new InputError(input, error) : error;
}

export function inputChanged(input: string): InputError {
  const message = `${input} changed while it was being checked. Wait until it has been written, and run again.`;
  return new InputError(input, new EdqCheckError('input-changed', message));
}
