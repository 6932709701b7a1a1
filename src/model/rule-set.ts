import type { Check, DecimalSign } from './check.js';
import { type Diagnostic, EdqCheckError } from './error.js';
import type { Expression } from './expression.js';
import { didYouMean, nameKey, quote, quoteAll, splitAtSpaces } from './names.js';
import type { Tolerance } from './tolerance.js';

export interface CheckUse {
  readonly check: Check;
  readonly attribute: string | null;
}

/** What a rules file says, whatever its format. */
export interface RuleSet {
  /** The path of the rules, as the user gave it. */
  readonly name: string;
  /** The enabled rules, in the order of the file. */
  readonly rules: readonly Rule[];
  readonly disabledIds: readonly string[];
  /** Columns that the rules themselves name for their attributes. */
  readonly attributes: readonly AttributeColumn[];
  /** Whether values are trimmed before checks. */
  readonly trim: boolean;
  /** Only for a format in which the user can set this and `trim`. */
  readonly decimal?: DecimalSign;
  /** Whether a real TRUE or FALSE in a sheet is read as `true` or `false`. */
  readonly lowerCaseTruths?: boolean;
  /** Every file that was read to load the rules, so that no output overwrites one. */
  readonly files: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

export interface AttributeColumn {
  readonly tag: string;
  readonly column: string;
  /** Whether a column named like the tag serves when there is none of this name. */
  readonly orTag?: boolean;
}

export interface Rule {
  readonly id: string;
  readonly label: string | null;
  readonly place: string;
  /** The tag whose value the checks judge. Tags are compared by `nameKey`. */
  readonly attribute: string | null;
  readonly condition: Condition | null;
  readonly checks: readonly Check[];
  /**
   * `skip`: only checks made for blanks judge one. `check`: every check judges it, as the empty string.
   * `keep`: every check judges it as it stands, white space and all.
   */
  readonly blanks: 'skip' | 'check' | 'keep';
  readonly code: string | null;
  readonly severity: string | null;
  readonly message: readonly MessagePart[];
  readonly dimension: string | null;
  /** Its own tolerance, which then stands in for that of the run. */
  readonly maxFailed: Tolerance | null;
  /** Its findings make no record invalid, unless `--fail-on` names its severity. */
  readonly informational: boolean;
  readonly binding?: Binding;
}

/** Ties a group of rules to one column of one table. Its id selects them all. */
export interface Binding {
  readonly id: string;
  /** The rule's own name within the group. */
  readonly rule: string;
  /** A JSON object, for those who read the results. */
  readonly metadata: string;
  /** Changes when the definition of the group does. */
  readonly hash: string;
  readonly dataplex: {
    readonly lake: string | null;
    readonly zone: string;
    readonly asset: string | null;
  } | null;
}

/** A condition used in several places is one object, so that it is judged once. */
export type Condition =
  | { readonly kind: 'check'; readonly check: Check; readonly attribute: string | null }
  | { readonly kind: 'and' | 'or'; readonly name: string; readonly parts: readonly Condition[] }
  | { readonly kind: 'not'; readonly name: string; readonly part: Condition };

export type MessagePart =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'value' }
  | { readonly kind: 'expression'; readonly expression: Expression }
  /** Any other name in braces. It stays as typed unless the tag can be bound to a column. */
  | { readonly kind: 'attribute'; readonly tag: string };

/** A rule of one check and no condition, as most formats have them. */
export function plainRule(
  check: Check & { place: string },
  parts: Pick<Rule, 'id' | 'message'> & Partial<Rule>,
): Rule {
  const unset = {
    label: null,
    attribute: null,
    condition: null,
    code: null,
    severity: null,
    dimension: null,
    maxFailed: null,
  };
  return { ...unset, place: check.place, checks: [check], blanks: 'keep', informational: false, ...parts };
}

/** Every place where these rules apply a check. A shared condition is visited once. */
export function checkUses(rules: readonly Rule[]): CheckUse[] {
  const uses: CheckUse[] = [];
  const seen = new Set<Condition>();
  const visit = (condition: Condition): void => {
    if (seen.has(condition)) return;
    seen.add(condition);
    if (condition.kind === 'check') uses.push(condition);
    else if (condition.kind === 'not') visit(condition.part);
    else condition.parts.forEach(visit);
  };
  for (const { condition, checks, attribute } of rules) {
    if (condition !== null) visit(condition);
    for (const check of checks) uses.push({ check, attribute });
  }
  return uses;
}

export function judgesWholeSet({ checks }: Rule): boolean {
  return checks.some(({ logic }) => logic.kind === 'external' && logic.wholeSet);
}

export function selectRules(ruleSet: RuleSet, given: readonly string[] | undefined): readonly Rule[] {
  if (given === undefined) return ruleSet.rules;
  const namesOf = ({ id, binding }: Rule): string[] => (binding ? [id, binding.id, 'ALL'] : [id]);
  const only = splitAtSpaces(given, [...ruleSet.rules.flatMap(namesOf), ...ruleSet.disabledIds]);
  const ids = [...new Set(ruleSet.rules.map(({ id, binding }) => binding?.id ?? id))];
  const unknown = only.find((id) => !includesName(ruleSet.rules.flatMap(namesOf), id));
  if (unknown !== undefined) {
    const problem = includesName(ruleSet.disabledIds, unknown)
      ? 'which is disabled. Clear its Disable cell, or leave it out.'
      : `which ${ruleSet.name} does not have.${didYouMean(unknown, ids)} Its rules are ${quoteAll(ids)}.`;
    throw new EdqCheckError('unknown-rule', `--only names the rule ${quote(unknown)}, ${problem}`);
  }
  if (only.length === 0)
    throw new EdqCheckError('bad-option', '--only names no rule. Give it at least one rule id.');
  return ruleSet.rules.filter((rule) => namesOf(rule).some((name) => includesName(only, name)));
}

export function includesName(names: readonly string[], name: string): boolean {
  const key = nameKey(name);
  return names.some((other) => nameKey(other) === key);
}

/** The same wherever in the files the parts stand. */
export function definitionOf(parts: readonly unknown[]): string {
  return JSON.stringify(parts, (key, value: unknown) => (key === 'place' ? undefined : value));
}
