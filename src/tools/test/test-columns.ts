import { Binder, judgedTags } from '../../engines/binder.js';
import type { BoundRules } from '../../engines/bound-rules.js';
import type { Problems } from '../../formats/problems.js';
import { columnFinder } from '../../model/columns.js';
import { columnOfTag } from '../../model/expression.js';
import { nameKey, nearestName, quote } from '../../model/names.js';
import { checkUses, type RuleSet } from '../../model/rule-set.js';
import { cellPlace } from '../../sources/sheets/sheet.js';
import type { TestsSheet } from './tests-sheet.js';

/** Ties the tested rules to the sheet, where a header is an attribute's tag or the name of its column in the data. */
export function bindTests(
  ruleSet: RuleSet,
  sheet: TestsSheet,
  now: Date | undefined,
  problems: Problems,
): BoundRules {
  const find = columnFinder(sheet.headers);
  const placeOf = (column: number): string => cellPlace(sheet.name, column, sheet.headerLine);
  const namesOf = (tag: string): string[] => {
    const name = columnOfTag(tag);
    const same = (other: string): boolean => nameKey(other) === nameKey(name);
    const twins = ruleSet.attributes.flatMap((one) =>
      same(one.tag) ? one.column : same(one.column) ? one.tag : [],
    );
    return [name, ...twins].filter((one) => !/^#\d+$/.test(one));
  };
  const known = new Map<string, number>();
  const allTags = [...judgedTags(ruleSet.rules), ...ruleSet.attributes.map(({ tag }) => tag)];
  for (const tag of new Set(allTags)) {
    const [first, second] =
      namesOf(tag)
        .map(find)
        .find((columns) => columns.length > 0) ?? [];
    if (first !== undefined) known.set(nameKey(tag), first);
    if (second === undefined) continue;
    const message = `${quote(sheet.headers[second])} is already the header at ${placeOf(first)}. Rename or remove one of the two.`;
    problems.fault('duplicate-header', placeOf(second), message);
  }

  const rules = [...new Set(sheet.tests.map(({ rule }) => rule))];
  const taken = new Set(known.values());
  const spare = sheet.headers.filter((header, column) => header !== '' && !taken.has(column));
  const judged = new Set(checkUses(rules).map(({ attribute }) => nameKey(attribute ?? '')));
  const columns = [...sheet.headers];
  for (const tag of judgedTags(rules)) {
    if (known.has(nameKey(tag))) continue;
    known.set(nameKey(tag), columns.push(columnOfTag(tag)) - 1);
    const near = namesOf(tag)
      .flatMap((name) => nearestName(name, spare) ?? [])
      .at(0);
    const missing = `There is no column for ${quote(columnOfTag(tag))}, which a tested rule reads`;
    const end = placeOf(sheet.headers.length);
    if (near !== undefined) {
      const message = `${quote(near)} is not an attribute. Did you mean ${quote(columnOfTag(tag))}?`;
      problems.fault('misspelt-header', placeOf(sheet.headers.indexOf(near)), message);
    } else if (judged.has(nameKey(tag))) {
      problems.fault('missing-column', end, `${missing}. Add it, even if it is to stay empty.`);
    } else {
      problems.warn('missing-column', end, `${missing}, so it is blank in every test.`);
    }
  }

  const map = Object.fromEntries([...known].map(([tag, column]) => [tag, `#${column + 1}`]));
  const bound = new Binder({ ...ruleSet, rules }, { map, now }).bind(sheet.name, { columns });
  // A script may read an attribute by the name of its column in the data.
  const byColumn = ruleSet.attributes.flatMap(({ tag, column }) => {
    const position = known.get(nameKey(tag));
    return position === undefined ? [] : [[nameKey(column), position] as const];
  });
  return { ...bound, attributes: new Map([...byColumn, ...bound.attributes]) };
}
