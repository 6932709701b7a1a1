import { readFile, stat } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative } from 'node:path';
import { didYouMean } from '../../model/names.js';
import type { Problems } from '../problems.js';
import { compileTemplate } from './templates/template.js';

const TEXT_OR_TRAILING_COMMA = /"(?:[^"\\]|\\.)*"|,(?=\s*[\]}])/g;
const PLAIN_KEY = /^[\p{L}_][\p{L}\p{N}_]*$/u;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/**
 * A JSON value that knows where it stands. An accessor that finds the wrong type reports a fault and
 * gives undefined or nothing, so that reading goes on. An absent or null value is no fault unless `required`.
 */
export class JsonNode {
  constructor(
    readonly value: unknown,
    readonly file: string,
    readonly path: string,
    readonly problems: Problems,
    /** For a part of a stored rule: the path of the call in the dischema. */
    private readonly caller?: string,
  ) {}

  get place(): string {
    const called = this.caller === undefined ? '' : ` (called from ${this.caller})`;
    return this.path === '' ? this.file : `${this.file}, ${this.path}${called}`;
  }

  get given(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  get isObject(): boolean {
    return isObject(this.value);
  }

  fault(code: string, message: string): undefined {
    this.problems.fault(code, this.place, message);
    return undefined;
  }

  warn(code: string, message: string): void {
    this.problems.warn(code, this.place, message);
  }

  /** Another value at the same place, such as a template's result. */
  with(value: unknown): JsonNode {
    return new JsonNode(value, this.file, this.path, this.problems, this.caller);
  }

  /** A stored rule can be called many times, so its place also says which call is meant. */
  calledFrom(caller: JsonNode): JsonNode {
    return new JsonNode(this.value, this.file, this.path, this.problems, caller.path);
  }

  /** The first of these keys that is given, or else the first, absent. */
  get(key: string, ...otherSpellings: string[]): JsonNode {
    const members = isObject(this.value) ? this.value : {};
    const found = [key, ...otherSpellings].find((name) => Object.hasOwn(members, name));
    return this.member(found ?? key, found === undefined ? undefined : members[found]);
  }

  /** `what` completes "Give …". */
  required(what: string): this {
    if (!this.given) this.fault('missing-key', `This is missing. Give ${what}.`);
    return this;
  }

  text(): string | undefined {
    return typeof this.value === 'string' ? this.value : this.wrongType('text in double quotes');
  }

  /** Text that must compile as a template. */
  template(): string | undefined {
    const text = this.text();
    const fault = compileTemplate(text ?? '');
    return typeof fault === 'string' ? this.fault('bad-template', fault) : text;
  }

  number(): number | undefined {
    return typeof this.value === 'number' ? this.value : this.wrongType('a number');
  }

  /** Also takes the words that pydantic does, such as "True" and "no". */
  boolean(): boolean | undefined {
    const word = typeof this.value === 'object' ? '' : JSON.stringify(this.value ?? null);
    if (/^"?(true|t|yes|y|on|1)"?$/i.test(word)) return true;
    return /^"?(false|f|no|n|off|0)"?$/i.test(word) ? false : this.wrongType('true or false');
  }

  /** In any letter case. Gives the choice as it is spelt in `choices`. */
  oneOf<Choice extends string>(choices: readonly Choice[]): Choice | undefined {
    const text = this.text();
    if (text === undefined) return undefined;
    return (
      choices.find((choice) => choice.toLowerCase() === text.toLowerCase()) ??
      this.fault('bad-value', `"${text}" is not known here. Use one of: ${choices.join(', ')}.`)
    );
  }

  items(): JsonNode[] {
    if (!Array.isArray(this.value)) return this.wrongType('a list in [ ]') ?? [];
    return this.value.map(
      (item: unknown, index) =>
        new JsonNode(item, this.file, `${this.path}[${index}]`, this.problems, this.caller),
    );
  }

  /** The items of a list, or else the one value. */
  oneOrMore(): JsonNode[] {
    if (Array.isArray(this.value)) return this.items();
    return this.given ? [this] : [];
  }

  entries(): [string, JsonNode][] {
    if (!isObject(this.value)) return this.wrongType('an object in { }') ?? [];
    return Object.entries(this.value).map(([key, value]) => [key, this.member(key, value)]);
  }

  /** `ifNone` is the fault of an empty object. */
  someEntries(ifNone: string): [string, JsonNode][] {
    const entries = this.entries();
    if (this.isObject && entries.length === 0) this.fault('missing-key', ifNone);
    return entries;
  }

  entriesExcept(keys: readonly string[]): [string, JsonNode][] {
    return this.entries().filter(([key]) => !keys.includes(key));
  }

  /** The path of a file that is named here, relative to this one. */
  resolve(name: string): string {
    return isAbsolute(name) ? name : join(dirname(this.file), name);
  }

  /** DVE ignores an unknown key, so a misspelt `filters` or `failure_type` would quietly let a file through. */
  warnOfMisspeltKeys(keys: readonly string[]): void {
    for (const [key, member] of this.entriesExcept(keys)) {
      const advice = didYouMean(key, keys);
      if (advice !== '') member.warn('unknown-key', `This key has no effect.${advice}`);
    }
  }

  private member(key: string, value: unknown): JsonNode {
    const step = PLAIN_KEY.test(key) ? `${this.path === '' ? '' : '.'}${key}` : `[${JSON.stringify(key)}]`;
    return new JsonNode(value, this.file, this.path + step, this.problems, this.caller);
  }

  private wrongType(expected: string): undefined {
    if (!this.given) return undefined;
    const shown = JSON.stringify(this.value);
    const found = shown.length > 40 ? `${shown.slice(0, 40)}…` : shown;
    return this.fault('bad-value', `This must be ${expected}, but is ${found}.`);
  }
}

/** Gives undefined after reporting a fault. `from` is the node that names the file, if one does. */
export async function readJsonFile(
  file: string,
  problems: Problems,
  from?: JsonNode,
): Promise<JsonNode | undefined> {
  if (from !== undefined && !/\.json$/i.test(file) && relative(dirname(from.file), file).startsWith('..'))
    return from.fault(
      'outside-folder',
      `${file} is outside the folder of the dischema. Only a .json file may be.`,
    );
  // A device or a pipe that a dischema names might never end.
  const isReadable = from === undefined || (await stat(file).catch(() => undefined))?.isFile();
  const text = isReadable ? await readFile(file, 'utf8').catch(() => undefined) : undefined;
  if (text === undefined) {
    problems.fault('missing-file', from?.place ?? file, `${file} cannot be read. Check its name and folder.`);
    return undefined;
  }
  // A space in place of each trailing comma keeps the positions in the parser's messages true.
  const strict = text
    .replace(/^\uFEFF/, '')
    .replace(TEXT_OR_TRAILING_COMMA, (found) => (found === ',' ? ' ' : found));
  try {
    return new JsonNode(JSON.parse(strict), file, '', problems);
  } catch (error) {
    const [, reason = '', position] =
      /^(.*?)(?: in JSON at position (\d+).*)?$/s.exec((error as Error).message) ?? [];
    const line =
      position === undefined ? '' : `, line ${strict.slice(0, Number(position)).split('\n').length}`;
    problems.fault('bad-json', file + line, `This is not valid JSON: ${reason.replace(/\s+/g, ' ')}.`);
    return undefined;
  }
}
