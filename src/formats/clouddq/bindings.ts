import { createHash } from 'node:crypto';
import { inspectSql } from '../../backends/translate/user-sql.js';
import { didYouMean, quote } from '../../model/names.js';
import { type Binding, definitionOf, plainRule, type Rule } from '../../model/rule-set.js';
import { bindRule, type BoundRule, DATA, type RuleUse } from './bound-rule.js';
import type { Definitions } from './definitions.js';
import { type Entity, entityOfUri } from './entities.js';
import { Fields, type Placed } from './fields.js';
import { pythonJson } from './python-text.js';
import type { PipelineTable, RowRule, Step, ViewStep } from './steps/steps.js';
import type { YamlNode } from './yaml-tree.js';

export interface ReadBinding {
  readonly table: PipelineTable;
  readonly rules: readonly Rule[];
  readonly steps: readonly Step[];
}

/** What the options of the run lay over every binding. */
export interface Overrides {
  readonly params: ReadonlyMap<string, string>;
  readonly metadata: ReadonlyMap<string, YamlNode>;
}

interface Entry extends BoundRule {
  readonly name: string;
  readonly place: string;
  readonly dimension: string | null;
}

const OPTIONAL_KEYS = ['reference_columns_id', 'incremental_time_filter_column_id', 'metadata'];

/** Undefined when it is faulty. */
export async function readBinding(
  id: string,
  fields: Fields,
  definitions: Definitions,
  overrides: Overrides,
): Promise<ReadBinding | undefined> {
  const { place } = fields.node;
  fields.warnOfMisspelt(OPTIONAL_KEYS);
  const entity = entityOf(fields, definitions);
  const column = columnOf(fields.required('column_id'), entity, fields);
  const timeColumn = timeColumnOf(entity, fields);
  const filter = await filterOf(fields, definitions);
  const keysId = fields.optional('reference_columns_id');
  const keys = (keysId && definitions.referenceColumns.find(keysId, fields)) ?? [];
  const entries = await entriesOf(fields, definitions, column, overrides.params);
  const ownMetadata = [...fields.inner('metadata').entries];
  if (entity === undefined || filter === undefined || fields.problems.faulty) return undefined;

  const { table, dataplex } = entity;
  const json = (metadata: Iterable<[string, YamlNode]>): string =>
    pythonJson({ kind: 'map', entries: new Map(metadata), place });
  const scope = { table, column, filter: filter.filter.text, timeColumn };
  const hash = createHash('sha256').update(definitionOf([id, scope, keys, entries, json(ownMetadata)]));
  const binding = {
    id,
    metadata: json([...overrides.metadata, ...ownMetadata]),
    hash: hash.digest('hex'),
    dataplex,
  };
  const steps: Step[] = [
    { kind: 'view', name: id, alias: DATA, table: table.path, timeColumn, place, ...filter },
  ];
  const rowRules: RowRule[] = [];
  for (const { name, test, place } of entries) {
    const ruleId = `${id}/${name}`;
    if (test.kind === 'statement') steps.push({ kind: 'statement', view: id, ruleId, query: test.sql });
    else rowRules.push({ ruleId, column, test, place });
  }
  steps.push({ kind: 'rows', view: id, rules: rowRules, keys, place });
  const rules = entries.map((entry) => ruleOf(entry, binding, column, definitionOf([scope, entry.test])));
  return { table, rules, steps };
}

async function filterOf(
  binding: Fields,
  { filters }: Definitions,
): Promise<Pick<ViewStep, 'filter' | 'title'> | undefined> {
  const id = binding.required('row_filter_id', 'filter_id');
  const found = filters.find(id, binding);
  if (found === undefined || found.text === '') return undefined;
  const filter = { ...found, language: 'bigquery' } as const;
  const title = `${binding.owner}, in its row filter ${quote(id.text.toUpperCase())},`;
  const { fault } = await inspectSql(filter);
  if (fault !== undefined)
    binding.problems.fault('faulty-sql', filter.place, `${title} cannot run. ${fault}`);
  return { filter, title };
}

async function entriesOf(
  binding: Fields,
  { rules }: Definitions,
  column: string,
  params: Overrides['params'],
): Promise<Entry[]> {
  const entries: Entry[] = [];
  const uses = new Map<string, number>();
  for (const use of ruleUsesOf(binding)) {
    const definition = rules.find({ text: use.id, place: use.place }, binding);
    if (definition === undefined) continue;
    const count = (uses.get(use.id) ?? 0) + 1;
    uses.set(use.id, count);
    entries.push({
      ...(await bindRule(definition, use, column, params)),
      name: count === 1 ? use.id : `${use.id}#${count}`,
      place: use.place,
      dimension: definition.dimension,
    });
  }
  return entries;
}

function ruleOf(
  { name, place, dimension, test, description, message }: Entry,
  binding: Omit<Binding, 'rule'>,
  column: string,
  definition: string,
): Rule {
  const wholeSet = test.kind === 'statement';
  const check = { name, place, logic: { kind: 'external', description, definition, wholeSet } } as const;
  return plainRule(check, {
    id: `${binding.id}/${name}`,
    attribute: wholeSet ? null : column,
    message: [{ kind: 'text', text: message }],
    dimension,
    binding: { ...binding, rule: name },
  });
}

function entityOf(binding: Fields, { entities, uriDefaults }: Definitions): Entity | undefined {
  const [id, uri] = [binding.optional('entity_id'), binding.optional('entity_uri')];
  if (id !== undefined && uri !== undefined)
    binding.fault('bad-shape', uri, 'has both entity_id and entity_uri. Keep one.');
  if (uri !== undefined) return entityOfUri(uri, uriDefaults, binding);
  return entities.find(id ?? binding.required('entity_id'), binding);
}

/** The name in the table of the column with this id. */
function columnOf(id: Placed, entity: Entity | undefined, binding: Fields): string {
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

function timeColumnOf(entity: Entity | undefined, binding: Fields): string | null {
  const id = binding.optional('incremental_time_filter_column_id');
  if (id === undefined) return null;
  const type = entity?.columns?.get(id.text.toUpperCase())?.type;
  if (type !== undefined && type !== 'timestamp' && type !== 'datetime') {
    const problem = `is incremental by ${quote(id.text)}, whose data_type is neither TIMESTAMP nor DATETIME. Use such a column.`;
    binding.fault('bad-time-column', id, problem);
  }
  return columnOf(id, entity, binding);
}

function ruleUsesOf(binding: Fields): RuleUse[] {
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
