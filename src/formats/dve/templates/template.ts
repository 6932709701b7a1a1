import { printValue as print } from './print.js';
import { Scope, type Variables } from './scope.js';
import { readBlock } from './statements.js';
import { Tokens } from './tokens.js';
import { type Key, resetWork, TemplateError, type Value } from './value.js';

const scalar = (token: string): Key => (/^-?\d+$/.test(token) ? BigInt(token) : (JSON.parse(token) as Key));

export { DecimalValue, Moment, TemplateError, type Value } from './value.js';

export interface Template {
  /** Every variable that it may read. Names that it sets itself, and functions that it calls, are among them. */
  readonly names: readonly string[];
  /** Throws a `TemplateError`. */
  render(variables: Variables): string;
}

function withinLimits<Result>(failure: string, work: () => Result): Result {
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
    return withinLimits('cannot be read', () => {
      const tokens = new Tokens(text);
      const block = readBlock(tokens);
      return {
        names: [...tokens.names],
        render: (variables) => withinLimits('cannot be filled in', () => block(new Scope(variables))),
      };
    });
  } catch (error) {
    if (error instanceof TemplateError) return error.message;
    throw error;
  }
}

/** As Python's `str`. Throws a `TemplateError` for a list or dict of millions of characters. */
export const printValue = (value: Value): string => withinLimits('cannot print a value', () => print(value));

/** For parsed JSON, which no longer tells 5.0 from 5: a whole number becomes an int. */
export function valueFromJson(json: unknown): Value {
  if (typeof json === 'number') return Number.isSafeInteger(json) ? BigInt(json) : json;
  if (typeof json === 'string' || typeof json === 'boolean' || typeof json === 'bigint') return json;
  if (Array.isArray(json)) return json.map(valueFromJson);
  if (typeof json !== 'object' || json === null) return null;
  return new Map<Key, Value>(Object.entries(json).map(([key, item]) => [key, valueFromJson(item)]));
}

/** Keeps 5.0 apart from 5, every digit of an int, and the order of keys. Throws as `JSON.parse` does. */
export function valueFromJsonText(text: string): Value {
  JSON.parse(text);
  const open: Value[][] = [[]];
  for (const [token] of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[-+.\w]+/g)) {
    if (token === '[' || token === '{') open.push([]);
    else {
      const items = token === ']' || token === '}' ? open.pop() : undefined;
      open[open.length - 1].push(items ? (token === ']' ? items : paired(items)) : scalar(token));
    }
  }
  return open[0][0];
}

function paired(items: readonly Value[]): Value {
  const dict = new Map<Key, Value>();
  for (let index = 0; index < items.length; index += 2) dict.set(items[index] as string, items[index + 1]);
  return dict;
}
