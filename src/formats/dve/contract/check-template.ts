import { compileTemplate } from '../templates/template.js';
import type { JsonNode } from '../json-node.js';

export function checkTemplate(node: JsonNode): string | undefined {
  const text = node.text();
  const fault = compileTemplate(text ?? '');
  return typeof fault === 'string' ? node.fault('bad-template', fault) : text;
}
