import { resetWork, TemplateError } from './limits.js';
import { printValue as print } from './print.js';
import { Scope, type Variables } from './scope.js';
import { readBlock } from './statements.js';
import { Tokens } from './tokens.js';
import type { Value } from './value.js';

export { valueFromJson, valueFromJsonText } from './json.js';
export { TemplateError } from './limits.js';
export { DecimalValue, Moment, type Value } from './value.js';

export interface Template {
  /** Every variable that it may read. Names that it sets itself, and functions that it calls, are among them. */
  readonly names: readonly string[];
  /** Throws a `TemplateError`. */
  render(variables: Variables): string;
}

function bounded<Result>(failure: string, work: () => Result): Result {
  resetWork();
  try {
    return work();
  } catch (error) {
    // A macro that calls itself for ever, or a value that holds itself, ends as a RangeError.
    if (!(error instanceof TemplateError || error instanceof RangeError)) throw error;
    const reason =
      error instanceof TemplateError ? error.message : 'it is nested too deeply, or a value is too large';
    throw new TemplateError(`The template ${failure}: ${reason.replace(/\.$/, '')}.`);
  }
}

/** Reads a Jinja2 template. A string is the fault, as a sentence without its place. */
export function compileTemplate(text: string): Template | string {
  try {
    return bounded('cannot be read', () => {
      const tokens = new Tokens(text);
      const block = readBlock(tokens);
      return {
        names: [...tokens.names],
        render: (variables) => bounded('cannot be filled in', () => block(new Scope(variables))),
      };
    });
  } catch (error) {
    if (error instanceof TemplateError) return error.message;
    throw error;
  }
}

/** As Python's `str`. Throws a `TemplateError` for a list or dict of millions of characters. */
export const printValue = (value: Value): string => bounded('cannot print a value', () => print(value));
