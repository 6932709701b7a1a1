import { didYouMean, quote } from '../../model/names.js';
import type { RuleUse } from './bound-rule.js';
import type { Definitions } from './definitions.js';
import { type Entity, entityOfUri } from './entities.js';
import { Fields, type Placed } from './fields.js';

export function entityOf(binding: Fields, { entities, uriDefaults }: Definitions): Entity | undefined {
  const [id, uri] = [binding.optional('entity_id'), binding.optional('entity_uri')];
  if (id !== undefined && uri !== undefined)
    binding.fault('bad-shape', uri, 'has both entity_id and entity_uri. Keep one.');
  if (uri !== undefined) return entityOfUri(uri, uriDefaults, binding);
  return entities.find(id ?? binding.required('entity_id'), binding);
}

/** The name in the table of the column with this id. */
export function columnOf(id: Placed, entity: Entity | undefined, binding: Fields): string {
  const column = entity?.columns?.get(id.text.toUpperCase());
  if (entity?.columns && column === undefined && id.text !== '') {
    const advice = didYouMean(id.text, entity.columns.keys()) || " Add it to the entity's columns.";
    binding.fault(
      'unknown-id',
      id,
      `names the column ${quote(id.text)}, which its entity does not define.${advice}`,
    );
  }
  return column?.name ?? id.text;
}

export function timeColumnOf(entity: Entity | undefined, binding: Fields): string | null {
  const id = binding.optional('incremental_time_filter_column_id');
  if (id === undefined) return null;
  const type = entity?.columns?.get(id.text.toUpperCase())?.type;
  if (type !== undefined && type !== 'timestamp' && type !== 'datetime') {
    const problem = `is incremental by ${quote(id.text)}, whose data_type is neither TIMESTAMP nor DATETIME. Use such a column.`;
    binding.fault('bad-time-column', id, problem);
  }
  return columnOf(id, entity, binding);
}

export function ruleUsesOf(binding: Fields): RuleUse[] {
  const key = binding.get('rule_ids') === undefined && binding.get('rule_id') ? 'rule_id' : 'rule_ids';
  const items = binding.list(key);
  if (items.length === 0) binding.lacks(key);
  return items.flatMap((item) => {
    const { place } = item;
    if (item.kind === 'list' || (item.kind === 'map' && item.entries.size !== 1)) {
      const problem =
        'has an entry in rule_ids that is not one rule. Start each with "- ", and indent its arguments further than its id.';
      binding.fault('bad-shape', item, problem);
      return [];
    }
    const [written, values] = item.kind === 'map' ? [...item.entries][0] : [item.written, undefined];
    if (written === '') binding.fault('bad-shape', item, 'has an empty entry in rule_ids. Remove it.');
    const id = written.toUpperCase();
    const node =
      values && values.kind !== 'null' ? values : ({ kind: 'map', entries: new Map(), place } as const);
    const owner = `${binding.owner}, in its rule ${quote(id)},`;
    return [{ id, place, given: new Fields(node, owner, binding.problems) }];
  });
}
