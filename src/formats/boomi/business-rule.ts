import { type Expression, tagsOf } from '../../model/expression.js';
import { quote } from '../../model/names.js';
import type { Rule } from '../../model/rule-set.js';
import { elementsAt, type XmlElement } from '../../sources/xml/element.js';
import type { Problems } from '../problems.js';
import { choose, onlyChildren, refuseRepeats } from './choose.js';
import type { Fields } from './fields.js';
import { call, makeRule, text } from './make-rule.js';
import { RuleInputs } from './rule-inputs.js';
import type { Site } from './sites.js';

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

/** Undefined for a rule with no condition. */
export function readBusinessRule(
  { rule, id, severity, message }: Site,
  fields: Fields,
  problems: Problems,
): Rule | undefined {
  refuseRepeats(onlyChildren(rule, ['inputs', 'conditions', 'errorMessage'], problems), problems);
  const inputs = new RuleInputs(rule, fields, problems);
  const truth = elementsAt(rule, 'conditions')
    .map((group) => readGroup(group, inputs, problems))
    .at(0);
  if (truth === undefined) {
    // In a source, an empty rule is DataHub's way to say "always".
    if (severity !== 'approval')
      problems.warn('empty-rule', rule.place, `The rule ${quote(id)} has no condition, so it is left out.`);
    return undefined;
  }
  const parts = elementsAt(rule, 'errorMessage').flatMap((element) => inputs.message(element));
  const expression: Expression =
    severity === 'quarantine' ? truth : { kind: 'call', name: 'NOT', arguments: [truth] };
  // A finding is about a field if the conditions read only one.
  const tags = tagsOf(truth);
  const attribute = tags.length === 1 ? tags[0] : null;
  if (parts.length === 0) parts.push({ kind: 'text', text: message });
  const logic = { kind: 'formula', source: id, expression, decimal: '.' } as const;
  return makeRule({ id, place: rule.place, attribute, severity, message: parts }, logic);
}

/** Reads `<conditions>` or a `<conditionGroup>`. Undefined if it holds no condition at any depth. */
function readGroup(group: XmlElement, inputs: RuleInputs, problems: Problems): Expression | undefined {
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
