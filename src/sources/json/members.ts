import type { ValueKind } from '../../model/check.js';
import type { TableRequest } from '../header.js';

/** A key with its value as it is spelled in the file. */
export type Member = readonly [key: string, json: string];

const BACKSLASH = 0x5c;
const LITERAL_END = /[\s,}\]]/g;
const STRUCTURE = /["[\]{}]/g;
const ELEMENT_START = /[^\s,]/g;
const VALUE_START = /[^\s:]/g;

export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Splits a valid JSON object. `JSON.parse` alone would respell numbers and hide repeated keys. */
export function splitMembers(object: string): Member[] {
  return firstMembers(object, Infinity);
}

export function firstMembers(object: string, most: number): Member[] {
  const members: Member[] = [];
  for (let at = object.indexOf('"'); at >= 0 && members.length < most;) {
    const keyEnd = stringEnd(object, at);
    const start = find(VALUE_START, object, keyEnd);
    const end = valueEnd(object, start);
    members.push([valueText(object.slice(at, keyEnd)), object.slice(start, end)]);
    at = object.indexOf('"', end);
  }
  return members;
}

/** Splits a valid JSON array into its values as they are spelled. */
export function splitElements(array: string): string[] {
  const elements: string[] = [];
  for (let at = find(ELEMENT_START, array, 1); array[at] !== ']';) {
    const end = valueEnd(array, at);
    elements.push(array.slice(at, end));
    at = find(ELEMENT_START, array, end);
  }
  return elements;
}

export function valueText(json: string): string {
  if (!json.startsWith('"')) return json === 'null' ? '' : json;
  return json.includes('\\') ? (JSON.parse(json) as string) : json.slice(1, -1);
}

export function valueKind(json: string | undefined = '', { lowerCaseTruths }: TableRequest): ValueKind {
  if (/^[tf]/.test(json) && !lowerCaseTruths) return 'boolean';
  return /^[-\d]/.test(json) ? 'number' : 'text';
}

function find(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  pattern.test(text);
  return pattern.lastIndex - 1;
}

function stringEnd(text: string, start: number): number {
  for (let quote = text.indexOf('"', start + 1); ; quote = text.indexOf('"', quote + 1)) {
    let before = quote - 1;
    while (text.charCodeAt(before) === BACKSLASH) before--;
    if ((quote - before) % 2 === 1) return quote + 1;
  }
}

function valueEnd(text: string, start: number): number {
  if (text[start] === '"') return stringEnd(text, start);
  if (text[start] !== '{' && text[start] !== '[') return find(LITERAL_END, text, start);
  let at = start + 1;
  for (let depth = 1; depth > 0;) {
    at = find(STRUCTURE, text, at);
    if (text[at] === '"') at = stringEnd(text, at);
    else depth += '{['.includes(text[at++]) ? 1 : -1;
  }
  return at;
}
