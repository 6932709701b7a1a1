import { isBlank } from '../../model/blank.js';
import { nameKey } from '../../model/names.js';
import type { MessagePart } from '../../model/rule-set.js';

export function messageParts(message: string): MessagePart[] {
  return message.split(/\{([^{}]+)\}/).flatMap((text, index): MessagePart[] => {
    if (index % 2 === 0) return text === '' ? [] : [{ kind: 'text', text }];
    if (isBlank(text)) return [{ kind: 'text', text: `{${text}}` }];
    return [nameKey(text) === 'value' ? { kind: 'value' } : { kind: 'attribute', tag: text }];
  });
}

export function defaultMessage(id: string, label: string | null): MessagePart[] {
  return [{ kind: 'text', text: `Failed rule ${id}${label === null ? '' : `: ${label}`}` }];
}
