import { nameKey } from '../../model/names.js';
import { plainRule, type Rule } from '../../model/rule-set.js';
import type { JsonNode } from './json-node.js';
import { type StepScope, unquoted } from './step-scope.js';
import type { Filter, ShownFields } from './submission-rules.js';

const CATEGORIES = ['Bad value', 'Blank', 'Wrong format', 'Bad file'];

const KEYS = `entity expression name failure_type is_informational error_code failure_message category
  reporting_entity reporting_field reporting_field_name error_location original_entity_override`.split(/\s+/);

export interface ReadFilter {
  readonly entity: string;
  readonly filter: Filter;
  readonly rule: Rule;
}

/** `node` has been through the first pass. `taken` holds the ids of the rules so far, as `nameKey` gives them. */
export async function readFilter(
  node: JsonNode,
  name: string | undefined,
  scope: StepScope,
  taken: Set<string>,
): Promise<ReadFilter> {
  node.warnOfMisspeltKeys(KEYS);
  const entity = scope.entity(node.get('entity'));
  const type =
    node.get('failure_type').oneOf(['record', 'submission', 'group', 'integrity'] as const) ?? 'record';
  const informational = node.get('is_informational').boolean() ?? false;
  const level = informational ? 'warning' : type === 'group' ? 'submission' : type;
  if (level === 'record') scope.change(entity, node.get('entity'), true);
  const coded = node.get('error_code');
  const code = typeof coded.value === 'number' ? String(coded.value) : (coded.text() ?? null);
  const condition = await scope.sql(node.get('expression'));
  const shown = shownFields(node);
  const filter: Filter = {
    ruleId: freeId(name ?? (code || `${entity}.filter`), taken),
    condition,
    level,
    code,
    category: node.get('category').oneOf(CATEGORIES) ?? CATEGORIES[0],
    message:
      node.get('failure_message').template() ??
      `does not satisfy ${condition.text.replace(/\{(?=[{%#])/g, '{ ')}`,
    entityLabel: node.get('reporting_entity').text() || entity,
    fieldLabel: node.get('reporting_field_name').text() || shown.fields.join(', ') || null,
    keysFrom: node.get('original_entity_override').text() || entity,
    shown,
    place: node.place,
  };
  return { entity, filter, rule: ruleOf(filter, entity) };
}

function freeId(name: string, taken: Set<string>): string {
  let id = name;
  for (let count = 2; taken.has(nameKey(id)); count++) id = `${name}#${count}`;
  taken.add(nameKey(id));
  return id;
}

/** A field is a name, a list, a list written as text, or `column.field`. */
function shownFields(node: JsonNode): ShownFields {
  const field = node.get('reporting_field');
  const location = node.get('error_location').text() || undefined;
  const texts = field.oneOrMore().flatMap((item) => item.text() ?? []);
  const isList = Array.isArray(field.value) || texts.some((text) => text.startsWith('['));
  const path = texts.length > 0 ? texts.join(',') : (location ?? '');
  const [, root, names] = /^(?:([^.,]+)\.(?=[^.]*$))?(.*)$/s.exec(path.replace(/^\[|\]$/g, '')) ?? [];
  const fields = names
    .replace(/^\{|\}$/g, '')
    .split(',')
    .map(unquoted)
    .filter((name) => name !== '');
  const within = root === undefined ? (texts.length > 0 ? location : undefined) : unquoted(root);
  return {
    within,
    fields,
    named: fields.length > 1 || (isList && fields.length > 0 && within === undefined),
  };
}

function ruleOf({ ruleId, condition, level, code, message, place, ...rest }: Filter, entity: string): Rule {
  const definition = JSON.stringify([entity, condition.text, rest]);
  const logic = { kind: 'external', description: condition.text, definition, wholeSet: false } as const;
  const parts = { id: ruleId, code, severity: level, informational: level === 'warning' };
  return plainRule({ name: ruleId, place, logic }, { ...parts, message: [{ kind: 'text', text: message }] });
}
