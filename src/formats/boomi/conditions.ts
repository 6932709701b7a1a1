import type { Expression } from '../../model/expression.js';
import { elementsAt, type XmlElement } from '../../sources/xml/element.js';
import type { Problems } from '../problems.js';
import { choose, onlyChildren, refuseRepeats } from './choose.js';
import { call, text } from './expressions.js';
import type { RuleInputs } from './rule-inputs.js';

const UNARY = ['IS_EMPTY', 'IS_NOT_EMPTY'];
const BINARY =
  'EQUAL NOT_EQUAL LESS_THAN GREATER_THAN LESS_OR_EQUAL GREATER_OR_EQUAL CONTAINS NOT_CONTAINS STARTS_WITH'.split(
    ' ',
  );
const SPELLINGS: Readonly<Record<string, string>> = {
  EQUALS: 'EQUAL',
  NOT_EQUALS: 'NOT_EQUAL',
  GREATER_THAN_EQUAL: 'GREATER_OR_EQUAL',
  LESS_THAN_EQUAL: 'LESS_OR_EQUAL',
  IS_NULL: 'IS_EMPTY',
  IS_NOT_NULL: 'IS_NOT_EMPTY',
};
const OPERATOR = {
  attribute: 'operator',
  names: [...BINARY, ...UNARY, ...Object.keys(SPELLINGS)],
  code: 'unknown-operator',
};
const OPERANDS = ['firstInput', 'secondInput'];

/** Reads `<conditions>` or a `<conditionGroup>`. Undefined if it holds no condition at any depth. */
export function readGroup(group: XmlElement, inputs: RuleInputs, problems: Problems): Expression | undefined {
  const parts = onlyChildren(group, ['condition', 'conditionGroup'], problems).flatMap((child) => {
    if (child.name === 'condition') return readCondition(child, inputs, problems);
    if (child.children.length === 0)
      problems.warn('empty-group', child.place, 'This group holds no condition, so it is left out.');
    return readGroup(child, inputs, problems) ?? [];
  });
  if (parts.length === 0) return undefined;
  const attribute = group.name === 'conditions' ? 'topLevelOperator' : 'operator';
  // Over one part, both operators mean the same.
  const otherwise = parts.length === 1 ? 'AND' : undefined;
  const operator = choose(
    group,
    { attribute, names: ['AND', 'OR'], code: OPERATOR.code, otherwise },
    problems,
  );
  return parts.length === 1 ? parts[0] : { kind: 'call', name: operator ?? 'AND', arguments: parts };
}

function readCondition(condition: XmlElement, inputs: RuleInputs, problems: Problems): Expression {
  const spelling = choose(condition, OPERATOR, problems);
  const operator = spelling === undefined ? '' : (SPELLINGS[spelling] ?? spelling);
  refuseRepeats(onlyChildren(condition, OPERANDS, problems), problems);
  const operands = OPERANDS.slice(0, UNARY.includes(operator) ? 1 : 2).map((name) => {
    const element = elementsAt(condition, name).at(0);
    if (element !== undefined) return inputs.operand(element);
    if (spelling !== undefined)
      problems.fault('missing-operand', condition.place, `${spelling} needs a <${name}>. Add one.`);
    return text('');
  });
  return call(operator, ...operands);
}
