import type { Check } from '../../model/check.js';
import type { Diagnostic } from '../../model/error.js';
import { quote, quoteAll } from '../../model/names.js';
import type { Rule } from '../../model/rule-set.js';
import { conditionMeaning, ruleMeaning } from '../../outputs/meaning.js';
import { type Assumption, isImpossible, waysOf } from './satisfiability.js';

/** Strictly it fails a value with a line break, but nobody writes it for that. */
const ANY_LINE = /^(?:\(\?[a-z]+\))?\^?(?:\.\*|\(\.\*\))\$?$/;

/** Warns only of what is certain, so a script, or a formula that reads the record, may give either verdict. */
export function pointlessRule(rule: Rule): Diagnostic[] {
  const { id, place, attribute, blanks, condition, checks } = rule;
  const warn = (code: string, text: string): Diagnostic[] => [
    { code, place, message: `The rule ${quote(id)} ${text}` },
  ];
  const assume = (check: Check, passes: boolean): Assumption => ({ check, attribute, passes, blanks });
  const ways = waysOf(condition).filter((way) => !isImpossible(way));
  if (condition !== null && ways.length === 0) {
    const text = `never applies, since no record can meet its condition: ${conditionMeaning(condition)}. Check the entries, and whether AND should be OR.`;
    return warn('never-applies', text);
  }
  if (checks.some(({ logic }) => logic.kind === 'fail')) {
    const text =
      'has the check Fail and no condition, so every record fails. Name a condition that describes the bad records.';
    return condition === null ? warn('never-passes', text) : [];
  }
  const allPass = checks.map((check) => assume(check, true));
  if (isImpossible(allPass, rule)) {
    const names = quoteAll(checks.map(({ name }) => name));
    const text = `can never pass, since no value gets through ${names}: ${ruleMeaning({ ...rule, condition: null })} Correct or remove a check.`;
    return warn('never-passes', text);
  }
  const cannotFail = (check: Check): boolean =>
    takesAnyLine(check) || ways.every((way) => isImpossible([...way, assume(check, false)], rule));
  if (checks.length === 0 || !checks.every(cannotFail)) return [];
  const advice =
    blanks === 'skip' && !checks.some(({ logic }) => logic.kind === 'population')
      ? 'Blanks are skipped, so to require a value, add a Population Check. Otherwise tighten a check.'
      : 'Tighten a check, or remove the rule.';
  return warn('never-fails', `passes every record that it judges: ${ruleMeaning(rule)} ${advice}`);
}

function takesAnyLine({ logic }: Check): boolean {
  return (
    logic.kind === 'regex' && !logic.forbidden && logic.patterns.some((pattern) => ANY_LINE.test(pattern))
  );
}
