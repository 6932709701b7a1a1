import { type Node, splitAt, type SqlFault, wordSet } from './nodes.js';
import type { Writer } from './writer.js';

/** A template names its arguments `$1`, `$2`…, and a list has one template for each number of arguments. */
export type Rule = string | readonly string[] | ((call: Call) => string);

export type Rules = Readonly<Record<string, Rule>>;

const LITERAL = /^(NULL|-?[\d.]+|('[^']*')+)$/;
const SIMPLE = /^([\w.]+|'[^']*'|"[^"]*"(\."[^"]*")*)$/;
const MOST_REPEATED_CHARACTERS = 150;

export const bracketed = (sql: string): string => (SIMPLE.test(sql) ? sql : `(${sql})`);

/** A later table overrides an earlier one. */
export const functionsOf = (...tables: readonly Rules[]): ReadonlyMap<string, Rule> =>
  new Map(tables.flatMap((rules) => Object.entries(rules)));

/** Functions that differ at most in their name. */
export function renamed(names: string): Rules {
  const entries = [...wordSet(names)].map((entry): [string, Rule] => {
    const [name, target = name.toLowerCase()] = entry.split('=');
    const safely = (call: Call): string => call.apply(`${target}(${call.placeholders().join(', ')})`);
    return [
      name,
      (call) => (call.isSafe ? safely(call) : `${target}(${call.writer.all(call.items)})${call.over}`),
    ];
  });
  return Object.fromEntries(entries);
}

/** One use of a function or operator. Its templates are in DuckDB's SQL. */
export class Call {
  readonly parts: readonly (readonly Node[])[];

  constructor(
    readonly writer: Writer,
    /** The whole call, for messages. */
    private readonly nodes: readonly Node[],
    readonly items: readonly Node[] = [],
    /** Whether it gives NULL in place of an error. */
    readonly isSafe = false,
    /** The OVER clause, with a space before it. */
    readonly over = '',
  ) {
    this.parts = splitAt(items, ',');
  }

  apply(rule: Rule): string {
    if (typeof rule === 'function') return rule(this);
    const template = [rule].flat().find((each) => argumentCount(each) === this.parts.length);
    if (template === undefined) throw this.refuse('Check the number of its arguments.');
    return this.fill(template, this.values());
  }

  safely(): Call {
    return new Call(this.writer, this.nodes, this.items, true, this.over);
  }

  refuse(advice?: string): SqlFault {
    return this.writer.untranslatable(this.nodes, advice);
  }

  expect(least: number, most = least): this {
    if (this.parts.length < least || this.parts.length > most)
      throw this.refuse('Check the number of its arguments.');
    return this;
  }

  value(position: number): string {
    if (!this.parts.at(position)?.length) throw this.refuse('An argument is missing.');
    return this.writer.all(this.parts[position]);
  }

  values(): string[] {
    return this.parts.map((_, position) => this.value(position));
  }

  placeholders(): string[] {
    return this.parts.map((_, position) => `$${position + 1}`);
  }

  literal(position: number): string | undefined {
    const [first, second] = this.parts.at(position) ?? [];
    return first?.kind === 'text' && !second ? first.value : undefined;
  }

  requiredLiteral(position: number, what: string): string {
    const text = this.literal(position);
    if (text === undefined) throw this.refuse(`Write its ${what} as text in quotes.`);
    return text;
  }

  /**
   * Puts values in a template, which never holds a user's text. `FAIL(message)` there raises an error.
   * Long values that it repeats are worked out once, as a lambda's argument. So are those of a safe call,
   * since TRY must not hide their errors, and takes no aggregate or subquery.
   */
  fill(template: string, values: readonly string[]): string {
    const isCostly = (value: string, position: number): boolean =>
      value.length > MOST_REPEATED_CHARACTERS && template.split(`$${position + 1}`).length > 2;
    const shares = !template.includes('$OVER') && (this.isSafe || values.some(isCostly));
    const fields: string[] = [];
    const names = values.map((value, position) => {
      if (!shares || LITERAL.test(value)) return bracketed(value);
      fields.push(`v${position} := ${value}`);
      return `struct_extract(__v, 'v${position}')`;
    });
    const filled = template
      .replace(/FAIL\(([^()]*(?:\([^()]*\))?)\)/g, (_, message: string) =>
        this.isSafe ? 'NULL' : `error(${message})`,
      )
      .replace(/\$(\d+|OVER)/g, (_, name: string) => (name === 'OVER' ? this.over : names[Number(name) - 1]));
    const body = this.isSafe ? `TRY(${filled})` : `(${filled})`;
    return this.writer.bounded(
      fields.length === 0
        ? body
        : `list_extract(list_transform([struct_pack(${fields.join(', ')})], lambda __v: ${body}), 1)`,
    );
  }
}

function argumentCount(template: string): number {
  return Math.max(0, ...Array.from(template.matchAll(/\$(\d+)/g), (match) => Number(match[1])));
}
