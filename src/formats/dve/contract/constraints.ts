import type { Bounds } from './contract.js';
import { didYouMean, quote } from '../../../model/names.js';
import { patternFault } from '../../../language/patterns/pattern.js';
import { parseIsoDate } from '../../../language/values/dates.js';
import { parseDecimal } from '../../../language/values/decimal.js';
import { formatFault } from '../../../language/values/strptime.js';
import type { JsonNode } from '../json-node.js';

const POSIX_CLASSES: Readonly<Record<string, string>> = {
  alnum: '0-9A-Za-z',
  alpha: 'A-Za-z',
  ascii: '\\x00-\\x7F',
  blank: ' \\t',
  cntrl: '\\x00-\\x1F\\x7F',
  digit: '0-9',
  graph: '!-~',
  lower: 'a-z',
  print: ' -~',
  punct: '!-/:-@\\[-`{-~',
  space: ' \\t-\\r',
  upper: 'A-Z',
  word: '0-9A-Za-z_',
  xdigit: '0-9A-Fa-f',
};

const TOKEN = /\\[pP]\{\w+\}|\\.|\[:\^?[a-z]+:\]|\[\^?\]?|\(\?P?<\w+>|./gsu;

/** The arguments of a type. It notes which are asked for, so that any other can be reported. */
export class Constraints {
  private readonly known = new Set<string>();

  constructor(readonly node: JsonNode) {}

  get(key: string, ...otherSpellings: string[]): JsonNode {
    this.allow(key, ...otherSpellings);
    return this.node.get(key, ...otherSpellings);
  }

  /** For arguments that change no verdict. */
  allow(...keys: string[]): void {
    for (const key of keys) this.known.add(key);
  }

  count(key: string): number | undefined {
    return readCount(this.get(key));
  }

  bounds(kind: 'number' | 'date'): Bounds {
    const read = (key: string): string | undefined => (kind === 'date' ? this.date(key) : this.number(key));
    return { gt: read('gt'), ge: read('ge'), lt: read('lt'), le: read('le') };
  }

  step(): string | undefined {
    const step = this.number('multiple_of');
    return Number(step) === 0
      ? this.get('multiple_of').fault('bad-value', 'This cannot be 0. Remove it.')
      : step;
  }

  format(key: string): string | undefined {
    const format = this.get(key).text();
    const fault = format === undefined ? undefined : formatFault(format);
    return fault === undefined ? format : this.get(key).fault('bad-format', fault);
  }

  pattern(): string | undefined {
    const node = this.get('regex', 'pattern');
    const source = node.text();
    if (source === undefined) return undefined;
    const pattern = javaPattern(source);
    const fault = patternFault(pattern);
    // The positions in a fault are true only of the pattern as it was written.
    return fault === undefined ? pattern : node.fault('bad-pattern', patternFault(source) ?? fault);
  }

  refuseOthers(typeName: string): void {
    const choices = this.known.size === 0 ? 'It takes none.' : `It takes ${[...this.known].join(', ')}.`;
    for (const [key, node] of this.node.entriesExcept([...this.known])) {
      const problem = `${quote(typeName)} has no constraint ${quote(key)}.`;
      node.fault('unknown-constraint', problem + (didYouMean(key, this.known) || ` ${choices}`));
    }
  }

  private number(key: string): string | undefined {
    const node = this.get(key);
    const number = parseDecimal(typeof node.value === 'string' ? node.value : String(node.number() ?? ''));
    if (number === undefined && typeof node.value === 'string') node.number();
    return number?.toString();
  }

  private date(key: string): string | undefined {
    const text = this.get(key).text();
    if (text === undefined || parseIsoDate(text) !== undefined) return text;
    return this.get(key).fault('bad-value', `${quote(text)} is not a date. Write it like 2024-03-31.`);
  }
}

export function readCount(node: JsonNode): number | undefined {
  const count =
    typeof node.value === 'string' && /^\d+$/.test(node.value) ? Number(node.value) : node.number();
  if (count === undefined || (Number.isSafeInteger(count) && count >= 0)) return count;
  return node.fault('bad-value', `This must be a whole number from 0, but is ${count}.`);
}

/** Rewrites a pattern for pydantic, whose classes know Unicode and whose `$` is the very end, in Java's syntax. */
function javaPattern(source: string): string {
  const byLines = /\(\?[a-z]*m[a-z]*[:)]/.test(source);
  let depth = 0;
  const rewritten = source.replace(TOKEN, (token) => {
    const [, negation, name = ''] = /^\[:(\^?)(\w+):\]$/.exec(token) ?? [];
    if (name !== '')
      return depth > 0 && Object.hasOwn(POSIX_CLASSES, name) ? `[${negation}${POSIX_CLASSES[name]}]` : token;
    if (/^\\[pP]\{(?!Is|In)\w{3,}\}$/.test(token)) return token.replace('{', '{Is');
    if (token.startsWith('[')) depth++;
    else if (token === ']' && depth > 0) depth--;
    else if (depth === 0 && (token === '\\Z' || (token === '$' && !byLines))) return '\\z';
    else if (depth === 0 && token.startsWith('(?')) return '(';
    return token;
  });
  return `(?Ud)${rewritten}`;
}
