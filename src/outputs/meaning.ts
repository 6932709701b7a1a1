import type { Claim } from '../language/checks/check-type.js';
import { checkTypeOf } from '../language/checks/check-types.js';
import { isUnwritten } from '../language/formula/condition-words.js';
import type { Check } from '../model/check.js';
import { columnOfTag } from '../model/expression.js';
import { counted, quote, series, shorten } from '../model/names.js';
import { type Condition, judgesWholeSet, type Rule } from '../model/rule-set.js';

const FORMULA_IN_FULL = 1000;

type ColumnFor = (tag: string) => string;

const PRESENT: Readonly<Record<Claim['verb'], string>> = {
  be: 'is',
  have: 'has',
  contain: 'contains',
  match: 'matches',
  pass: 'passes',
  satisfy: 'satisfies',
};

const LONGEST_FORMULA = 400;
const MOST_CHECKS = 10;
/** Shared conditions can unfold into billions of parts. Past this many, the rest go by their names. */
const MOST_PARTS = 16;

/** A sentence: `When country is "GB": postcode must be filled in and must be a UK postcode.` */
export function ruleMeaning(rule: Rule, columnFor: ColumnFor = columnOfTag): string {
  const { attribute, condition, checks } = rule;
  if (judgesWholeSet(rule)) return `The table ${checkMeaning(checks[0])}.`;
  const when = condition === null ? '' : `When ${conditionMeaning(condition, columnFor)}: `;
  if (checks.some(({ logic }) => logic.kind === 'fail'))
    return condition === null ? 'Every record fails.' : `${when}the record fails.`;
  if (checks.length === 0) return `${when}${condition === null ? 'Nothing' : 'nothing'} is checked.`;
  const demands = checks.slice(0, MOST_CHECKS).map((check) => checkMeaning(check, columnFor));
  if (checks.length > MOST_CHECKS)
    demands.push(`must pass ${counted(checks.length - MOST_CHECKS, 'more check')}`);
  const who =
    (attribute === null || checks.some(isUnwritten)) && condition === null
      ? 'The record'
      : subject(attribute, columnFor);
  return `${when}${who} ${series(demands, 'and')}.`;
}

/** A clause: `country is "GB" and status is not "Closed"`. */
export function conditionMeaning(condition: Condition, columnFor: ColumnFor = columnOfTag): string {
  let left = MOST_PARTS;
  const clause = (part: Condition, denied: boolean, nested: boolean): string => {
    left--;
    if (part.kind === 'check') return statement(part.check, subject(part.attribute, columnFor), denied);
    if (left < 0) return `${quote(part.name)} ${denied ? 'does not hold' : 'holds'}`;
    if (part.kind === 'not') return clause(part.part, !denied, nested);
    if (part.parts.length === 1) return clause(part.parts[0], denied, nested);
    const clauses: string[] = [];
    for (const inner of part.parts)
      if (clauses.length < 2 || left > 0) clauses.push(clause(inner, denied, true));
    if (clauses.length < part.parts.length)
      clauses.push(counted(part.parts.length - clauses.length, 'more condition'));
    // Denying each part turns "and" into "or", and the reverse.
    const text = clauses.join((part.kind === 'and') === denied ? ' or ' : ' and ');
    return nested ? `(${text})` : text;
  };
  return clause(condition, false, false);
}

/** What follows the name of a value: `must have at most 60 characters`. */
function checkMeaning(check: Check, columnFor: ColumnFor = columnOfTag, longest = LONGEST_FORMULA): string {
  if (check.logic.kind === 'fail') return 'always fails';
  const { verb, rest, denied } = claimOf(check, columnFor, longest);
  return `must ${denied ? 'not ' : ''}${verb} ${rest}`;
}

function claimOf(check: Check, columnFor: ColumnFor, longest: number): Claim {
  return checkTypeOf(check.logic).describe(check.logic, { check, columnFor, longest });
}

function statement(check: Check, who: string, opposite: boolean): string {
  const { verb, rest, denied = false } = claimOf(check, columnOfTag, LONGEST_FORMULA);
  const denial = verb === 'be' ? 'is not' : `does not ${verb}`;
  return `${who} ${denied === opposite ? PRESENT[verb] : denial} ${rest}`;
}

function subject(attribute: string | null, columnFor: ColumnFor): string {
  return attribute === null ? 'the record' : shorten(columnFor(attribute), 80);
}

/** `checkMeaning`, with a formula in full. */
export function checkInFull(check: Check, columnFor?: (tag: string) => string): string {
  return checkMeaning(check, columnFor, FORMULA_IN_FULL);
}
