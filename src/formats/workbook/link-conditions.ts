import { LIMITS } from '../../model/limits.js';
import { quote } from '../../model/names.js';
import type { Condition } from '../../model/rule-set.js';
import type { Problems } from '../problems.js';
import type { Field } from './rows.js';

const MOST_MEMBERS_NAMED = 30;

/** A row of Conditions. Its entries are `tests` of attributes and `links` to other rows. */
export interface ConditionNode {
  readonly name: Field;
  readonly operator: 'AND' | 'OR' | 'NOT';
  readonly problems: Problems;
  tests: readonly Condition[];
  links: readonly { readonly target: ConditionNode; readonly place: string }[];
  /** Set by linking. Like any part of a workbook, it is to be trusted only if no fault was reported. */
  condition: Condition | null;
}

interface Step {
  readonly node: ConditionNode;
  nextLink: number;
}

/** Builds each condition once, after those it names. The walk keeps its own stack, since a chain can be any length. */
export function linkConditions(nodes: readonly ConditionNode[]): void {
  const depths = new Map<ConditionNode, number>();
  const positions = new Map<ConditionNode, number>();
  const path: Step[] = [];
  const enter = (node: ConditionNode): void => {
    if (!depths.has(node)) positions.set(node, path.push({ node, nextLink: 0 }) - 1);
  };
  for (const start of nodes) {
    enter(start);
    while (path.length > 0) {
      const step = path[path.length - 1];
      const link = step.node.links.at(step.nextLink++);
      const position = link && positions.get(link.target);
      if (link === undefined) {
        path.pop();
        positions.delete(step.node);
        depths.set(step.node, build(step.node, depths));
      } else if (position === undefined) enter(link.target);
      else step.node.problems.fault('condition-cycle', link.place, cycleMessage(path, position));
    }
  }
}

/** Gives the depth, which for a condition that leads into a cycle is endless. */
function build(node: ConditionNode, depths: ReadonlyMap<ConditionNode, number>): number {
  const depth =
    1 + node.links.reduce((most, { target }) => Math.max(most, depths.get(target) ?? Infinity), 0);
  const name = node.name.trimmed;
  if (depth === LIMITS.depth + 1) {
    const message = `${quote(name)} has conditions nested more than ${LIMITS.depth} deep, which is the limit. Put more entries in each condition, so that fewer levels are needed.`;
    node.problems.fault('too-deep', node.name.place, message);
  }
  const parts = [...node.tests, ...node.links.flatMap(({ target }) => target.condition ?? [])];
  if (parts.length > 0) {
    node.condition =
      node.operator === 'NOT'
        ? { kind: 'not', name, part: parts[0] }
        : { kind: node.operator === 'OR' ? 'or' : 'and', name, parts };
  }
  return depth;
}

function cycleMessage(path: readonly Step[], start: number): string {
  const members = path.slice(start, start + MOST_MEMBERS_NAMED).map(({ node }) => quote(node.name.trimmed));
  const unnamed = path.length - start - members.length;
  const circle = [...members, ...(unnamed > 0 ? [`${unnamed} more`] : []), members[0]].join(' → ');
  return `A condition depends on itself: ${circle}. Remove one of these entries.`;
}
