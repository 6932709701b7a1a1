import type { LoadedRules } from '../../engines/program.js';
import { skipWhenBlank } from '../../language/checks/check-types.js';
import { tagsOf } from '../../model/expression.js';
import { nameKey, quote } from '../../model/names.js';
import { checkUses, includesName, type MessagePart, type Rule, selectRules } from '../../model/rule-set.js';
import { conditionMeaning } from '../../outputs/meaning.js';
import { type Rules, rulesOf } from '../../run/rules-handle.js';
import { type Both, type Change, checkChanges } from './check-changes.js';
import { Fingerprints } from './fingerprints.js';

interface RuleChange {
  readonly kind: 'added' | 'enabled' | 'removed' | 'disabled' | 'changed';
  readonly rule: Rule;
  readonly changes: readonly Change[];
}

export interface RulesDiff {
  /** Those that bear on every rule. */
  readonly settings: readonly Change[];
  readonly rules: readonly RuleChange[];
  readonly unchanged: number;
}

const BLANKS = { skip: 'skipped', check: 'judged as empty', keep: 'judged as they stand' } as const;

const FIELDS: Readonly<Record<string, (rule: Rule) => string | null>> = {
  Label: ({ label }) => label,
  Code: ({ code }) => code,
  Severity: ({ severity }) => severity,
  Dimension: ({ dimension }) => dimension,
  'Max Failed': ({ maxFailed }) => maxFailed?.text ?? null,
  'Makes a record invalid': ({ informational }) => (informational ? 'no' : 'yes'),
};

/** Rules are paired by their ids. */
export function diffRules(old: LoadedRules, now: LoadedRules): RulesDiff {
  const prints: Both<Fingerprints> = [new Fingerprints(old), new Fingerprints(now)];
  const unpaired = new Map(old.rules.map((rule) => [nameKey(rule.id), rule]));
  const rules = now.rules.flatMap((rule): RuleChange[] => {
    const before = unpaired.get(nameKey(rule.id));
    unpaired.delete(nameKey(rule.id));
    if (before === undefined)
      return [{ kind: includesName(old.disabledIds, rule.id) ? 'enabled' : 'added', rule, changes: [] }];
    const changes = changesOf([before, rule], prints);
    return changes.length === 0 ? [] : [{ kind: 'changed', rule, changes }];
  });
  const unchanged = now.rules.length - rules.length;
  for (const rule of unpaired.values())
    rules.push({ kind: includesName(now.disabledIds, rule.id) ? 'disabled' : 'removed', rule, changes: [] });
  const settings = compare('Values are trimmed before checks', [old, now], ({ trim }) =>
    trim ? 'yes' : 'no',
  );
  const [before, after] = [old, now].map(({ program }) => program.definitions?.() ?? {});
  for (const what of Object.keys(before))
    if (what in after && prints[0].of(before[what]) !== prints[0].of(after[what])) settings.push({ what });
  return { settings, rules, unchanged };
}

function changesOf(rules: Both<Rule>, prints: Both<Fingerprints>): Change[] {
  const differ = (print: (rule: Rule, prints: Fingerprints) => string | null): boolean =>
    print(rules[0], prints[0]) !== print(rules[1], prints[1]);
  const changes: Change[] = [];
  if (differ(({ attribute }, own) => own.of({ tag: attribute })))
    changes.push(
      ...compare('Column', rules, ({ attribute }, side) => attribute && prints[side].column(attribute)),
    );
  if (differ(({ condition }, own) => condition && own.condition(condition)))
    changes.push(...conditionChanges(rules, prints));
  changes.push(...checkChanges([rules[0].checks, rules[1].checks], prints));
  if (rules[1].checks.some(({ logic }) => skipWhenBlank(logic).length > 0))
    changes.push(...compare('Blank values', rules, ({ blanks }) => BLANKS[blanks]));
  for (const [what, read] of Object.entries(FIELDS)) changes.push(...compare(what, rules, read));
  if (differ(({ message }, own) => own.of(message))) {
    const [was, now] = rules.map(({ message }, side) =>
      message.map((part) => partText(part, prints[side])).join(''),
    );
    changes.push({ what: 'Message', was, now });
  }
  return changes;
}

function conditionChanges(rules: Both<Rule>, prints: Both<Fingerprints>): Change[] {
  const uses = rules.map((rule) => checkUses([{ ...rule, checks: [] }]));
  const worded = compare('Condition', rules, ({ condition }) => condition && conditionMeaning(condition));
  // The words name only the first entries of a list, and none of the lines of a script.
  const [before, after] = uses.map((own) => own.map(({ check }) => check));
  const edits = checkChanges([before, after], prints).filter(
    ({ was, now }) => worded.length === 0 || (was ?? now) === undefined,
  );
  const changes = [...worded, ...edits.map((edit) => ({ ...edit, what: `In the condition: ${edit.what}` }))];
  if (changes.length > 0) return changes;
  const columns = compare('Columns of the condition', rules, (_, side) => {
    const names = uses[side]
      .flatMap(({ attribute }) => attribute ?? [])
      .map((tag) => prints[side].column(tag));
    return [...new Set(names.map(quote))].join(', ');
  });
  return columns.length > 0 ? columns : [{ what: 'The parts of the condition are combined differently' }];
}

function compare<Item>(
  what: string,
  items: Both<Item>,
  read: (item: Item, side: number) => string | null,
): Change[] {
  const [was, now] = items.map((item, side) => read(item, side) ?? '(none)');
  return was === now ? [] : [{ what, was, now }];
}

function partText(part: MessagePart, prints: Fingerprints): string {
  if (part.kind === 'text') return part.text;
  if (part.kind === 'value') return '{value}';
  const tags = part.kind === 'attribute' ? [part.tag] : tagsOf(part.expression);
  return `{${tags.map((tag) => (tag === null ? 'value' : prints.column(tag))).join(', ')}}`;
}

/** `--only` may name a rule that just one of the versions has. */
export function narrowed(handles: readonly Rules[], only: readonly string[] | undefined): LoadedRules[] {
  const versions = handles.map(rulesOf);
  const chosen = new Set(
    selectRules({ ...versions[1], rules: versions.flatMap(({ rules }) => rules) }, only),
  );
  return versions.map((ruleSet) => ({
    ...ruleSet,
    rules: ruleSet.rules.filter((rule) => chosen.has(rule)),
    disabledIds: [
      ...ruleSet.disabledIds,
      ...ruleSet.rules.filter((rule) => !chosen.has(rule)).map(({ id }) => id),
    ],
  }));
}
