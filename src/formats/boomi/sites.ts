import { nameKey, quote } from '../../model/names.js';
import { attributeOf, elementsAt, type XmlElement } from '../../sources/xml/element.js';
import type { Problems } from '../problems.js';
import { isRequired, onlyChildren } from './choose.js';
import type { Severity } from './make-rule.js';

/** A `<businessRule>`, with what it means where it stands. */
export interface Site {
  readonly rule: XmlElement;
  readonly id: string;
  readonly severity: Severity;
  /** For a rule with no message of its own. */
  readonly message: string;
}

const SOURCE_OUTCOMES = new Map<string, (field: string) => string>([
  ['createApproval', () => 'A new record is held for approval'],
  ['updateApproval', () => 'An update is held for approval'],
  ['updateApprovalField', (field) => `An update of ${field} is held for approval`],
  ['excludedField', (field) => `${field} is left out`],
]);

/** In the order of the file. */
export function findSites(root: XmlElement, problems: Problems): Site[] {
  if (root.name === 'businessRule') return [stepSite(root, root)];
  const sites = root.children.flatMap((section) => {
    if (section.name === 'dataQualitySteps')
      return elementsAt(section, 'step').flatMap((step) => stepSites(step, problems));
    if (section.name === 'tags') return elementsAt(section, 'tag').flatMap((tag) => tagSites(tag, problems));
    if (section.name !== 'sources') return [];
    return elementsAt(section, 'source').flatMap((source) =>
      sourceSites(source, attributeOf(source, 'id'), problems),
    );
  });
  refuseStrayRules(root, problems);
  return sites;
}

function nameOf(owner: XmlElement, rule: XmlElement): string {
  return attributeOf(owner, 'name').trim() || attributeOf(rule, 'name').trim() || 'rule';
}

function stepSite(step: XmlElement, rule: XmlElement): Site {
  const id = nameOf(step, rule);
  return { rule, id, severity: 'quarantine', message: `Failed rule ${id}` };
}

function rulesIn(owner: XmlElement, problems: Problems): XmlElement[] {
  const rules = elementsAt(owner, 'businessRule');
  if (rules.length === 0) {
    onlyChildren(owner, ['businessRule', 'description', 'fields', 'sources'], problems);
    problems.warn(
      'empty-rule',
      owner.place,
      `This <${owner.name}> holds no <businessRule>, so it is left out.`,
    );
  }
  return rules;
}

function stepSites(step: XmlElement, problems: Problems): Site[] {
  const type = attributeOf(step, 'type').trim();
  if (type === '' || nameKey(type) === 'business_rule')
    return rulesIn(step, problems).map((rule) => stepSite(step, rule));
  const subject = `The step ${quote(attributeOf(step, 'name'))} is of type ${quote(type)}`;
  if (elementsAt(step, 'businessRule', 'conditions').some(({ children }) => children.length > 0))
    problems.fault('unknown-type', step.place, `${subject} but holds a rule. Make its type BUSINESS_RULE.`);
  else
    problems.warn(
      'outside-step',
      step.place,
      `${subject}, which calls an outside service, so it is left out.`,
    );
  return [];
}

function tagSites(tag: XmlElement, problems: Problems): Site[] {
  return rulesIn(tag, problems).map((rule) => {
    const name = nameOf(tag, rule);
    return { rule, id: `tag:${name}`, severity: 'tag', message: `Has the tag ${name}` };
  });
}

function sourceSites(element: XmlElement, source: string, problems: Problems): Site[] {
  const outcome = SOURCE_OUTCOMES.get(element.name);
  if (outcome === undefined) return element.children.flatMap((child) => sourceSites(child, source, problems));
  const rules = elementsAt(element, 'businessRule');
  if (rules.some(({ children }) => children.length > 0) && !isRequired(element, true, problems)) {
    problems.warn(
      'approval-off',
      element.place,
      `This <${element.name}> is not required, so its rule is left out.`,
    );
    return [];
  }
  const message = `${outcome(attributeOf(element, 'uniqueId') || 'a field')} when it comes from ${source}`;
  return rules.map((rule) => ({
    rule,
    id: `source:${source}:${element.name}`,
    severity: 'approval',
    message,
  }));
}

const SOURCE_ROUTE = `sources/source/(.+/)?(${[...SOURCE_OUTCOMES.keys()].join('|')})`;
const RULE_ROUTE = new RegExp(`^(dataQualitySteps/step|tags/tag|${SOURCE_ROUTE})/$`);

/** A misspelt or missing wrapper must not switch a rule off in silence. */
function refuseStrayRules(parent: XmlElement, problems: Problems, route = ''): void {
  for (const child of parent.children) {
    if (child.name !== 'businessRule') {
      refuseStrayRules(child, problems, `${route}${child.name}/`);
    } else if (child.children.length > 0 && !RULE_ROUTE.test(route)) {
      const message = `A rule in ${quote(route.slice(0, -1) || parent.name)} would not be run. Put it in dataQualitySteps/step, in tags/tag, or in an approval or excluded field of sources/source.`;
      problems.fault('misplaced-rule', child.place, message);
    }
  }
}
