import { didYouMean, nameKey, quote, quoteAll } from '../../model/names.js';
import type { EntityStep } from './submission-rules.js';
import type { JsonNode } from './json-node.js';
import { OPERATIONS } from './operations.js';
import type { StepScope } from './step-scope.js';

const REMOVALS = ['remove_entity', 'remove_entities'];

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
    const advice = didYouMean(written, all) || ` Use one of ${quoteAll(all)}.`;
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
  for (const [key, member] of node.entries().filter(([other]) => !keys.includes(other))) {
    const advice = didYouMean(key, keys) || ` Its keys are ${quoteAll(keys)}.`;
    member.fault('unknown-key', `This step has no use for ${quote(key)}.${advice}`);
  }
}
