import { trimBlanks } from '../model/blank.js';
import { didYouMean, nameKey, quote } from '../model/names.js';
import type { Rule } from '../model/rule-set.js';
import { isJson, splitElements, valueText } from '../sources/json/members.js';
import type { Records } from '../sources/records.js';
import type { BoundRules } from './bound-rules.js';
import { add, allRecords, either, members, noRecords, type RecordSet, setOf, without } from './record-set.js';
import type { Reasons } from './verdicts.js';

interface RuleScopes {
  readonly faults: Reasons;
  readonly scopeOf: (rule: Rule) => RecordSet;
}

/** Ids between separators, or in a JSON list. What else a list holds is kept, to be reported as no id. */
function listedIds(text: string): string[] {
  const isList = text.startsWith('[') && isJson(text);
  const entries = isList ? splitElements(text).map(valueText) : [text];
  return entries.flatMap((entry) => entry.split(/[,;|\s]+/)).filter((id) => id !== '');
}

/** Which records each rule sees: those that can be read and, with a rule-ids column, that list it or nothing. */
export function ruleScopes({ ruleIds, columns, nulls }: BoundRules, batch: Records): RuleScopes {
  const all = allRecords(batch.count);
  const readable = without(all, setOf(batch.faults.keys(), all));
  if (ruleIds === null) return { faults: batch.faults, scopeOf: () => readable };

  const faults = new Map(batch.faults);
  const unlisted = noRecords(batch.count);
  const listed = new Map(ruleIds.known.map((id) => [nameKey(id), noRecords(batch.count)]));
  for (const record of members(readable)) {
    const text = trimBlanks(batch.value(record, ruleIds.column));
    const ids = nulls.includes(text) ? [] : listedIds(text);
    const sets = ids.map((id) => listed.get(nameKey(id)));
    if (sets.every((set) => set !== undefined)) {
      for (const set of ids.length === 0 ? [unlisted] : sets) add(set, record);
    } else {
      const id = ids[sets.indexOf(undefined)];
      const problem = `The column ${quote(columns[ruleIds.column])} lists ${quote(id)}, which is not the id of a rule.`;
      faults.set(record, problem + (didYouMean(id, ruleIds.known) || ' Correct it, or add the rule.'));
    }
  }
  return { faults, scopeOf: ({ id }) => either(unlisted, listed.get(nameKey(id)) ?? unlisted) };
}
