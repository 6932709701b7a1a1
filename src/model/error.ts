import type { Diagnostic } from './diagnostic.js';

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
