import { type Expression, tagsOf } from '../../model/expression.js';
import { quote } from '../../model/names.js';
import type { Rule } from '../../model/rule-set.js';
import { elementsAt } from '../../sources/xml/element.js';
import type { Problems } from '../problems.js';
import { onlyChildren, refuseRepeats } from './choose.js';
import { readGroup } from './conditions.js';
import type { Fields } from './fields.js';
import { makeRule } from './make-rule.js';
import { RuleInputs } from './rule-inputs.js';
import type { Site } from './sites.js';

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
  return makeRule(
    {
      id,
      label: null,
      place: rule.place,
      attribute: subjectOf(truth),
      severity,
      message: parts.length > 0 ? parts : [{ kind: 'text', text: message }],
    },
    { kind: 'formula', source: id, expression, decimal: '.' },
  );
}

/** The field that a finding is about, if the conditions read only one. */
function subjectOf(truth: Expression): string | null {
  const tags = tagsOf(truth);
  return tags.length === 1 ? tags[0] : null;
}
