import { createHash } from 'node:crypto';
import { quote } from '../../model/names.js';
import type { PipelineTable, RowRule, Step, ViewStep } from './steps/steps.js';
import type { Binding, Rule } from '../../model/rule-set.js';
import { inspectSql } from '../../backends/translate/user-sql.js';
import { columnOf, entityOf, ruleUsesOf, timeColumnOf } from './binding-parts.js';
import { bindRule, type BoundRule, DATA } from './bound-rule.js';
import type { Definitions } from './definitions.js';
import type { Fields } from './fields.js';
import { pythonJson } from './python-text.js';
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
  fields.warnOfMisspelt(OPTIONAL_KEYS, []);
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

/** The same wherever in the files the parts stand. */
function definitionOf(parts: readonly unknown[]): string {
  return JSON.stringify(parts, (key, value: unknown) => (key === 'place' ? undefined : value));
}

function ruleOf(
  { name, place, dimension, test, description, message }: Entry,
  binding: Omit<Binding, 'rule'>,
  column: string,
  definition: string,
): Rule {
  const wholeSet = test.kind === 'statement';
  return {
    id: `${binding.id}/${name}`,
    label: null,
    place,
    attribute: wholeSet ? null : column,
    condition: null,
    checks: [{ name, place, logic: { kind: 'external', description, definition, wholeSet } }],
    blanks: 'keep',
    code: null,
    severity: null,
    message: [{ kind: 'text', text: message }],
    dimension,
    maxFailed: null,
    informational: false,
    binding: { ...binding, rule: name },
  };
}
