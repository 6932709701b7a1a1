import type { YamlNode } from './yaml-tree.js';

/** A value as Python's `str` prints it, which is how CloudDQ puts an argument into SQL. */
export function pythonText(node: YamlNode): string {
  if (node.kind === 'list') return `[${node.items.map(nested).join(', ')}]`;
  if (node.kind !== 'map') return node.text;
  return `{${[...node.entries].map(([key, value]) => `${inQuotes(key)}: ${nested(value)}`).join(', ')}}`;
}

function nested(node: YamlNode): string {
  return node.kind === 'text' ? inQuotes(node.text) : pythonText(node);
}

function inQuotes(text: string): string {
  const inner = JSON.stringify(text).slice(1, -1);
  if (text.includes("'") && !text.includes('"')) return `"${inner}"`;
  return `'${inner.replace(/\\.|'/g, (match) => (match === "'" ? "\\'" : match === '\\"' ? '"' : match))}'`;
}

/** As Python's `json.dumps` writes it, with the keys sorted. */
export function pythonJson(node: YamlNode): string {
  switch (node.kind) {
    case 'list':
      return `[${node.items.map(pythonJson).join(', ')}]`;
    case 'map': {
      const entries = [...node.entries].sort(([one], [other]) => (one < other ? -1 : 1));
      return `{${entries.map(([key, value]) => `${jsonText(key)}: ${pythonJson(value)}`).join(', ')}}`;
    }
    case 'text':
      return jsonText(node.text);
    case 'null':
      return 'null';
    case 'number':
    case 'boolean':
      return node.text.toLowerCase();
  }
}

function jsonText(text: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(/[^ -~]/g, escape);
}

/** A value that was given as an option. */
export function nodeOf(value: unknown, place: string): YamlNode {
  const scalar = { written: String(JSON.stringify(value)), place };
  if (Array.isArray(value)) return { kind: 'list', items: value.map((item) => nodeOf(item, place)), place };
  if (typeof value === 'string') return { ...scalar, kind: 'text', text: value };
  if (typeof value === 'number') return { ...scalar, kind: 'number', text: scalar.written };
  if (typeof value === 'boolean') return { ...scalar, kind: 'boolean', text: value ? 'True' : 'False' };
  if (typeof value !== 'object' || value === null) return { ...scalar, kind: 'null', text: 'None' };
  const entries = Object.entries(value).map(([key, item]) => [key, nodeOf(item, place)] as const);
  return { kind: 'map', entries: new Map(entries), place };
}
