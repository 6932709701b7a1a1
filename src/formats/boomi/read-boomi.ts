import type { LoadedRules } from '../../engines/program.js';
import { RECORD_PROGRAM } from '../../engines/record-program.js';
import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import { didYouMean, nameKey, quote, quoteAll } from '../../model/names.js';
import type { Rule } from '../../model/rule-set.js';
import type { ByteWindow } from '../../sources/byte-window.js';
import { readXml } from '../../sources/xml/read-xml.js';
import { rejectOptions, type RulesOptions } from '../format.js';
import { faultyRules, Problems } from '../problems.js';
import { readBusinessRule } from './business-rule.js';
import { fieldRules } from './field-rules.js';
import { Fields } from './fields.js';
import { findSites } from './sites.js';

const ROOTS = ['CreateModelRequest', 'UpdateModelRequest', 'GetModelResponse', 'businessRule'];

export async function readBoomi(
  name: string,
  path: string,
  window: ByteWindow,
  options: RulesOptions,
): Promise<LoadedRules> {
  const problems = new Problems();
  const { root, warnings: guesses } = await readXml(window, path);
  if (!ROOTS.includes(root.name)) {
    const message = `${path} is XML, but not Boomi rules: it starts with ${quote(root.name)}, where they have one of ${quoteAll(ROOTS)}.`;
    throw new EdqCheckError(
      'not-rules',
      message + (didYouMean(root.name, ROOTS) || ' Check that it is the right file.'),
    );
  }
  problems.add({ warnings: guesses });
  rejectOptions(options, 'Boomi rules', problems);
  const fields = new Fields(root, problems);
  const rules = withUniqueIds(
    [
      ...fields.all.flatMap((field) => fieldRules(field, problems)),
      ...findSites(root, problems).flatMap((site) => readBusinessRule(site, fields, problems) ?? []),
    ],
    problems,
  );
  if (rules.length === 0 && !problems.faulty)
    problems.fault(
      'no-rules',
      root.place,
      'There is no rule to run. Add a business rule with a condition, or a constraint on a field.',
    );
  const { faults, warnings } = problems.settle();
  if (faults.length > 0) throw faultyRules(path, inLineOrder(faults));
  return {
    name,
    rules,
    disabledIds: [],
    attributes: fields.columns(),
    trim: false,
    lowerCaseTruths: true,
    program: RECORD_PROGRAM,
    files: [path],
    warnings: inLineOrder(warnings),
  };
}

/** The second rule with an id becomes `ID#2`. */
function withUniqueIds(rules: readonly Rule[], problems: Problems): Rule[] {
  const taken = new Set(rules.map(({ id }) => nameKey(id)));
  const counts = new Map<string, number>();
  return rules.map((rule) => {
    const key = nameKey(rule.id);
    let count = (counts.get(key) ?? 0) + 1;
    while (count > 1 && taken.has(`${key}#${count}`)) count++;
    counts.set(key, count);
    if (count === 1) return rule;
    const id = `${rule.id}#${count}`;
    // A source may well have a rule for each of several fields.
    if (rule.severity !== 'approval') {
      const message = `An earlier rule is also called ${quote(rule.id)}, so this one is reported as ${quote(id)}. Give each its own name.`;
      problems.warn('duplicate-rule-id', rule.place, message);
    }
    return { ...rule, id };
  });
}

function inLineOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const line = ({ place }: Diagnostic): number => Number(/:(\d+)$/.exec(place ?? '')?.[1] ?? 0);
  return diagnostics.toSorted((a, b) => line(a) - line(b));
}
