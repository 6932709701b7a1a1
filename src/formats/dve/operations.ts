import { didYouMean, nameKey, offerChoices, quote, quoteAll } from '../../model/names.js';
import type { JsonNode } from './json-node.js';
import { type StepScope, unquoted } from './step-scope.js';
import type { EntityStep, Join, Match, Operation } from './submission-rules.js';

const REMOVALS = ['remove_entity', 'remove_entities'];

interface OperationReader {
  /** Besides those that every step may have. */
  readonly keys: readonly string[];
  readonly read: (node: JsonNode, scope: StepScope) => Operation | Promise<Operation>;
}

const MATCH_KEYS = ['target', 'join_condition'];

const columnName = (node: JsonNode): string =>
  unquoted(node.get('column_name').required('the name of the column').text() ?? '');

async function match(node: JsonNode, scope: StepScope): Promise<Match> {
  return { target: scope.entity(node.get('target')), condition: await scope.sql(node.get('join_condition')) };
}

function join(how: Join['how'], oneToOne = false): OperationReader {
  return {
    keys: [...MATCH_KEYS, 'new_columns', ...(oneToOne ? ['perform_integrity_check'] : [])],
    read: async (node, scope) => ({
      kind: 'join',
      how,
      ...(await match(node, scope)),
      columns: await scope.selectList(node.get('new_columns')),
      columnsFirst: scope.contract.language !== 'spark',
      single: oneToOne && (node.get('perform_integrity_check').boolean() ?? true),
    }),
  };
}

function filteringJoin(kind: 'semi' | 'anti'): OperationReader {
  return { keys: MATCH_KEYS, read: async (node, scope) => ({ kind, ...(await match(node, scope)) }) };
}

const add: OperationReader = {
  keys: ['column_name', 'expression'],
  read: async (node, scope) => ({
    kind: 'add',
    column: columnName(node),
    expression: await scope.sql(node.get('expression')),
  }),
};

async function groupBy(node: JsonNode, scope: StepScope): Promise<Operation> {
  const [column, listed] = [node.get('pivot_column').text(), node.get('pivot_values')];
  const values = listed
    .items()
    .map(({ value }) => (typeof value === 'string' ? value : JSON.stringify(value)));
  if (column === undefined && values.length > 0)
    listed.fault('missing-key', 'These values belong to no column. Add pivot_column, or remove them.');
  return {
    kind: 'group',
    keys: await scope.selectList(node.get('group_by')),
    aggregates: await scope.selectList(node.get('agg_columns')),
    pivot:
      column === undefined
        ? undefined
        : { column: unquoted(column), values: values.length > 0 ? values : undefined },
  };
}

/** All that make an entity. The last three are the names that DVE's documentation uses. */
const OPERATIONS: ReadonlyMap<string, OperationReader> = new Map(
  Object.entries<OperationReader>({
    add,
    remove: {
      keys: ['column_name'],
      read: (node, { contract }) => ({
        kind: 'remove',
        column: columnName(node),
        mustExist: contract.language !== 'spark',
      }),
    },
    select: {
      keys: ['columns', 'distinct'],
      read: async (node, scope) => ({
        kind: 'select',
        columns: await scope.selectList(node.get('columns')),
        distinct: node.get('distinct').boolean() ?? false,
      }),
    },
    group_by: { keys: ['group_by', 'agg_columns', 'pivot_column', 'pivot_values'], read: groupBy },
    filter_without_notifying: {
      keys: ['filter_rule'],
      read: async (node, scope) => ({ kind: 'keep', condition: await scope.sql(node.get('filter_rule')) }),
    },
    left_join: join('left'),
    inner_join: join('inner'),
    join: join('left', true),
    one_to_one_join: join('left', true),
    semi_join: filteringJoin('semi'),
    anti_join: filteringJoin('anti'),
    has_match: {
      keys: [...MATCH_KEYS, 'column_name'],
      read: async (node, scope) => ({
        kind: 'flag',
        ...(await match(node, scope)),
        column: columnName(node),
      }),
    },
    join_header: {
      keys: ['target', 'header_column_name', 'perform_integrity_check'],
      read: (node, scope) => ({
        kind: 'header',
        target: scope.entity(node.get('target')),
        column: unquoted(node.get('header_column_name').text() ?? '_Header'),
      }),
    },
    union: {
      keys: ['target'],
      read: (node, scope) => ({ kind: 'union', target: scope.entity(node.get('target')) }),
    },
    copy_entity: { keys: [], read: () => ({ kind: 'copy' }) },
    rename_entity: { keys: [], read: () => ({ kind: 'rename' }) },
    add_column: add,
    left: join('left'),
    inner: join('inner'),
  }),
);

/** `node` has been through the first pass. Undefined after a fault. */
export async function readStep(
  node: JsonNode,
  name: string | undefined,
  scope: StepScope,
): Promise<EntityStep | undefined> {
  const named = node.get('operation').required('the operation, such as "add" or "left_join"');
  const written = named.text();
  const key = nameKey(written ?? '').replaceAll(' ', '_');
  if (REMOVALS.includes(key)) return readRemoval(node, scope);
  const reader = OPERATIONS.get(key);
  const renamed = node.get('new_entity_name');
  if (reader === undefined) {
    if (typeof renamed.value === 'string') scope.change(renamed.value, renamed, true);
    if (written === undefined) return undefined;
    const all = [...OPERATIONS.keys(), ...REMOVALS];
    const advice = offerChoices(written, all);
    return named.fault('unknown-operation', `There is no operation ${quote(written)}.${advice}`);
  }
  refuseOtherKeys(node, ['new_entity_name', ...reader.keys]);
  const entity = scope.entity(node.get('entity'));
  const operation = await reader.read(node, scope);
  if (operation.kind === 'copy' || operation.kind === 'rename') renamed.required('the new name');
  if (operation.kind === 'rename' && renamed.given) scope.change(entity, node.get('entity'), false);
  const result = renamed.text() || entity;
  scope.change(result, renamed.given ? renamed : node.get('entity'), true);
  const title = name === undefined ? `The ${key} step on ${quote(entity)}` : `The step ${quote(name)}`;
  return { kind: 'derive', entity, result, operation, title, place: node.place };
}

function readRemoval(node: JsonNode, scope: StepScope): EntityStep {
  refuseOtherKeys(node, []);
  const list = node.get('entity').required('the name of an entity, or a list of them');
  const entities = list.oneOrMore().flatMap((item) => item.text() ?? []);
  for (const entity of entities) scope.change(entity, list, false);
  return { kind: 'drop', entities };
}

function refuseOtherKeys(node: JsonNode, own: readonly string[]): void {
  const keys = ['operation', 'name', 'entity', ...own];
  for (const [key, member] of node.entriesExcept(keys)) {
    const advice = didYouMean(key, keys) || ` Its keys are ${quoteAll(keys)}.`;
    member.fault('unknown-key', `This step has no use for ${quote(key)}.${advice}`);
  }
}
